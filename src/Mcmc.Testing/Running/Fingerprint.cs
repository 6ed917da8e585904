namespace Mcmc.Testing;

/// <summary>A copy of the numbers in a value, taken at one moment.</summary>
internal sealed class Fingerprint<T>(T value)
{
    private readonly ColumnTable _numbers = ColumnTable.Of([value]);

    public bool IsEmpty => !_numbers.Names.Any();

    /// <summary>The first number that is not the same in another value, to a relative tolerance, or null.</summary>
    public string? DifferenceFrom(T other, double tolerance)
    {
        ColumnTable others = ColumnTable.Of([other]);
        return (from name in _numbers.Names.Union(others.Names)
                let was = _numbers.Find(name)?[0] ?? double.NaN
                let now = others.Find(name)?[0] ?? double.NaN
                where !was.Equals(now) && !(Math.Abs(was - now) <= tolerance * (1 + Math.Abs(was)))
                select Text.Invariant($"{name} went from {was} to {now}")).FirstOrDefault();
    }

    public void RequireUnchanged(string who = "The kernel")
    {
        if (DifferenceFrom(value, 0) is { } change)
        {
            throw new FaultException($"{who} mutates a state that it was given or has returned: in that state, {change}. Copy it, and change the copy.");
        }
    }
}
