namespace Mcmc;

/// <summary>A block's conditional in the coordinates z of a <see cref="CentringMap"/>. It belongs to one chain.</summary>
internal sealed class CentredTarget : Target<Vec<double>>, IOnBlock
{
    private readonly Conditional<ModelPoint, Vec<double>> _conditional;
    private readonly Lens<ModelPoint, Vec<double>> _lens;
    private readonly Machine? _toBlock;
    private ModelPoint _rest = null!;
    private bool _isBypassed;

    public CentredTarget(Target<ModelPoint> joint, CentringMap map)
    {
        (Map, _lens) = (map, Model.AsVector(map.Block));
        _conditional = joint.ConditionalOf(_lens);
        _toBlock = map.Levels.Length > 0 ? new(map.ToBlock) : null;
        Centring = Centring.None(map.Places.Length);
    }

    public CentringMap Map { get; }

    public Block Block => Map.Block;

    /// <summary>The block's own conditional.</summary>
    public Target<Vec<double>> Uncentred => _conditional;

    /// <summary>Setting it changes what z means.</summary>
    public Centring Centring
    {
        get;
        set
        {
            field = value;
            _isBypassed = !value.Precisions.Span.ContainsAnyExcept(0.0) && !Array.Exists(Map.Levels, level => level.IsWrittenCentred);
            value.Precisions.Span.CopyTo(_toBlock is null ? [] : _toBlock.Input(1));
            value.Anchors.Span.CopyTo(_toBlock is null ? [] : _toBlock.Input(2));
        }
    }

    public override bool HasGradient => _conditional.HasGradient;

    public override double? Power => _conditional.Power;

    public void Given(ModelPoint point)
    {
        _conditional.Given(_rest = point);
        if (_toBlock is not null)
        {
            Map.Block.Layout.ValuesOf(point).CopyTo(_toBlock.Input(0));
        }
    }

    /// <summary>The z of the point that was given.</summary>
    public Vec<double> Coordinates() => _isBypassed ? _lens.Get(_rest) : Vec.Own(Run(Map.FromBlock, _lens.Get(_rest))[0]);

    /// <summary>The point that was given, with the block at z.</summary>
    public ModelPoint PointAt(ReadOnlySpan<double> z) => Map.Block.Set(_rest, ToBlock(z));

    /// <summary>The outputs of one of the map's routines.</summary>
    public double[][] Run(Routine routine, ReadOnlySpan<double> vector)
    {
        Machine machine = routine.Rent();
        Map.Block.Layout.ValuesOf(_rest).CopyTo(machine.Input(0));
        Centring.Precisions.Span.CopyTo(machine.Input(1));
        Centring.Anchors.Span.CopyTo(machine.Input(2));
        vector.CopyTo(machine.Input(3));
        machine.Run();
        double[][] outputs = [.. routine.Outputs.Select((_, i) => machine.Output(i).ToArray())];
        machine.Return();
        return outputs;
    }

    public override double LogDensity(Vec<double> state) =>
        _conditional.LogDensity(Vec.Of(ToBlock(state))) + (_isBypassed ? 0 : _toBlock!.Output(1)[0]);

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (_isBypassed)
        {
            return _conditional.LogDensity(x, gradient);
        }

        double logDensity = _conditional.LogDensity(ToBlock(x), _toBlock!.Input(4));
        _toBlock.Resume();
        _toBlock.Output(2).CopyTo(gradient);
        return logDensity + _toBlock.Output(1)[0];
    }

    private ReadOnlySpan<double> ToBlock(ReadOnlySpan<double> z)
    {
        if (_isBypassed)
        {
            return z;
        }

        z.CopyTo(_toBlock!.Input(3));
        _toBlock.Prepare();
        return _toBlock.Output(0);
    }
}
