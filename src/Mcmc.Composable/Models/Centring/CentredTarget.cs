namespace Mcmc;

/// <summary>A block's conditional in the coordinates z of a <see cref="CentringMap"/>. It belongs to one chain.</summary>
internal sealed class CentredTarget : Target<Vec<double>>, IOnBlock
{
    private readonly Conditional<ModelPoint, Vec<double>> _conditional;

    // Null if the block has no levels, when z is its own vector.
    private Machine? _toBlock;
    private ModelPoint? _rest;
    private Bend[] _bends = [];
    private int _gradientInput;

    public CentredTarget(Target<ModelPoint> joint, CentringMap map)
    {
        (Map, _conditional) = (map, joint.ConditionalOf(Model.AsVector(map.Block)));
        Centring = Centring.None(map);
    }

    public CentringMap Map { get; private set; }

    public Block Block => Map.Block;

    /// <summary>The block's own conditional.</summary>
    public Target<Vec<double>> Uncentred => _conditional;

    /// <summary>Setting it changes what z means.</summary>
    public Centring Centring
    {
        get;
        set
        {
            (field, _bends) = (value, value.Bends.ToArray());
            if (Map.Levels.Length > 0)
            {
                CentringMap map = Map.For(value);
                (Map, _toBlock) = (map, map == Map && _toBlock is not null ? _toBlock : new(map.ToBlock));
                _gradientInput = Load(_toBlock);
            }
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
    public Vec<double> Coordinates()
    {
        double[] z = _toBlock is null ? Block.Get(_rest!) : Run(Map.FromBlock, Block.Get(_rest!))[0];
        foreach (Bend bend in _bends)
        {
            z[bend.Place] = bend.Invert(z[bend.Place]);
        }

        return Vec.Own(z);
    }

    /// <summary>The point that was given, with the block at z.</summary>
    public ModelPoint PointAt(ReadOnlySpan<double> z) => Map.Block.Set(_rest!, ToBlock(z));

    /// <summary>The outputs of <see cref="CentringMap.Effects"/>.</summary>
    public double[][] EffectsAt(ReadOnlySpan<double> z) => Run(Map.Effects, Straighten(z, new double[z.Length]));

    public override double LogDensity(Vec<double> state)
    {
        double logDensity = _conditional.LogDensity(Vec.Of(ToBlock(state))) + (_toBlock is null ? 0 : _toBlock.Output(1)[0]), unused = 0;
        foreach (Bend bend in _bends)
        {
            logDensity += bend.PullBack(state[bend.Place], ref unused);
        }

        return logDensity;
    }

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double logDensity = _conditional.LogDensity(ToBlock(x), _toBlock is null ? gradient : _toBlock.Input(_gradientInput));
        if (_toBlock is not null)
        {
            _toBlock.Resume();
            _toBlock.Output(2).CopyTo(gradient);
            logDensity += _toBlock.Output(1)[0];
        }

        foreach (Bend bend in _bends)
        {
            logDensity += bend.PullBack(x[bend.Place], ref gradient[bend.Place]);
        }

        return logDensity;
    }

    private double[][] Run(Routine routine, ReadOnlySpan<double> vector)
    {
        Machine machine = routine.Rent();
        Load(machine);
        vector.CopyTo(machine.Input(1));
        machine.Run();
        double[][] outputs = new double[routine.Outputs.Length][];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = machine.Output(i).ToArray();
        }

        machine.Return();
        return outputs;
    }

    /// <summary>Gives a machine the point and the centring, and returns the index of the input that follows them.</summary>
    private int Load(Machine machine)
    {
        if (_rest is not null)
        {
            Block.Layout.ValuesOf(_rest).CopyTo(machine.Input(0));
        }

        int input = 2;
        Centring.Precisions.Span.CopyTo(machine.Input(input++));
        Centring.Anchors.Span.CopyTo(machine.Input(input++));
        foreach (Rotation rotation in Centring.Rotations)
        {
            if (rotation.Rank > 0)
            {
                rotation.Mirrors.Span.CopyTo(machine.Input(input++));
                rotation.Images.Span.CopyTo(machine.Input(input++));
            }
        }

        return input;
    }

    private Span<double> Straighten(ReadOnlySpan<double> z, Span<double> destination)
    {
        z.CopyTo(destination);
        foreach (Bend bend in _bends)
        {
            destination[bend.Place] = bend.Straighten(z[bend.Place]);
        }

        return destination;
    }

    private ReadOnlySpan<double> ToBlock(ReadOnlySpan<double> z)
    {
        if (_toBlock is null)
        {
            return z;
        }

        Straighten(z, _toBlock.Input(1));
        _toBlock.Prepare();
        return _toBlock.Output(0);
    }
}
