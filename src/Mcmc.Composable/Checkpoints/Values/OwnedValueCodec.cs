namespace Mcmc;

/// <summary>A value that is some numbers and a reference to what they belong to, as a point belongs to its model. Only the numbers are saved.</summary>
internal interface IOwnedValue
{
    /// <summary>What gives the numbers their meaning, compared by reference.</summary>
    object Owner { get; }

    /// <summary>The leading numbers, which alone make an equal value. Any others are a cache.</summary>
    ReadOnlySpan<double> Values { get; }

    double[] ToNumbers();

    /// <summary>A value with the same owner.</summary>
    IOwnedValue FromNumbers(double[] numbers);
}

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
