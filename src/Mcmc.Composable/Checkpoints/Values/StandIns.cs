using System.Numerics;

namespace Mcmc;

/// <summary>Types of this library and of .NET that are saved by their public value, since a later release may change their private fields.</summary>
internal static class StandIns
{
    private static readonly Dictionary<Type, StandIn> Known = new(
    [
        Of<Mat, double[,]>("", matrix => matrix.ToArray(), Mat.From),
        Of<RngState, (ulong, ulong, ulong, ulong)>("generator", state => (state.S0, state.S1, state.S2, state.S3), StateOf),
        Of<Rng?, RngState?>("", rng => rng?.State, saved => saved is { } state ? new Rng(state) : null),
        Of<Half, ushort>("half", BitConverter.HalfToUInt16Bits, BitConverter.UInt16BitsToHalf),
        Of<Complex, (double, double)>("complex", z => (z.Real, z.Imaginary), parts => new(parts.Item1, parts.Item2)),
        Of<BigInteger, byte[]>("integer", n => n.ToByteArray(), bytes => new(bytes)),
        Of<Guid, byte[]>("guid", id => id.ToByteArray(), bytes => new(bytes)),
        Of<TimeSpan, long>("duration", span => span.Ticks, TimeSpan.FromTicks),
        Of<DateOnly, int>("date", date => date.DayNumber, DateOnly.FromDayNumber),
        Of<TimeOnly, long>("time", time => time.Ticks, ticks => new(ticks)),
        Of<DateTime, (long, int)>("instant", time => (time.Ticks, (int)time.Kind), saved => new(saved.Item1, (DateTimeKind)saved.Item2)),
        Of<DateTimeOffset, (long, TimeSpan)>("instant", time => (time.Ticks, time.Offset), saved => new(saved.Item1, saved.Item2)),
    ]);

    public static StandIn? Find(Type type) => Known.GetValueOrDefault(type);

    private static RngState StateOf((ulong S0, ulong S1, ulong S2, ulong S3) words) => new(words.S0, words.S1, words.S2, words.S3);

    private static KeyValuePair<Type, StandIn> Of<T, TSaved>(string label, Func<T, TSaved> toSaved, Func<TSaved, T> fromSaved) =>
        new(typeof(T), new(label, typeof(TSaved), value => toSaved((T)value!), saved => fromSaved((TSaved)saved!)));

    internal sealed record StandIn(string Label, Type Saved, Func<object?, object?> ToSaved, Func<object?, object?> FromSaved);
}
