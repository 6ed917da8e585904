namespace Mcmc;

/// <summary>The owner on loading is that of a value which this program has written: a chain is always saved once before it is loaded.</summary>
internal sealed class OwnedValueCodec(Type type) : Codec
{
    private static readonly ArrayCodec Numbers = new(typeof(double[]), new Codecs().For(typeof(double)), isRaw: true);
    private IOwnedValue? _example;

    public override void Write(object? value, BinaryWriter writer)
    {
        var owned = (IOwnedValue?)value;
        _example ??= owned;
        Numbers.Write(owned is null || owned.Owner == _example!.Owner ? owned?.ToNumbers() : throw Unknown(), writer);
    }

    public override object? Read(BinaryReader reader) => Numbers.Read(reader) is double[] numbers ? (_example ?? throw Unknown()).FromNumbers(numbers) : null;

    public override string Describe(List<Codec> met) => "point" + Numbers.Describe(met);

    private NotSupportedException Unknown() =>
        new($"Every '{type.Name}' of a run must belong to the model of its start. Otherwise give RunOptions.Serializers a serializer for it.");
}
