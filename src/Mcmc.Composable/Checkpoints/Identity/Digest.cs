using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// A weighted sum of all the numbers in a value, and the same sum of their sizes. Unlike a hash it can be compared
/// with room for the last digits, which differ between processors. Functions and objects with identity add nothing.
/// </summary>
/// <param name="Sum">The weighted sum.</param>
/// <param name="Size">The sum of the sizes of its terms.</param>
/// <param name="IsPortable">False if it took in private fields of this library or of .NET, which another release may lay out otherwise.</param>
internal readonly record struct Digest(double Sum, double Size, bool IsPortable)
{
    private const int Deepest = 24;

    /// <summary>Its form in a checkpoint.</summary>
    public (double, double, bool) Saved => (Sum, Size, IsPortable);

    public static Digest From((double Sum, double Size, bool IsPortable) saved) => new(saved.Sum, saved.Size, saved.IsPortable);

    /// <summary>A digest that is saved must pass over F# maps and sets, as those of 0.1.0 do.</summary>
    public static Digest Of(object? value, bool readsMaps = false)
    {
        var sums = new Sums(readsMaps);
        sums.Add(value, Deepest);
        return new(sums.Sum, sums.Size, sums.IsPortable);
    }

    /// <summary>The fields that are fixed when a value is made. The others are caches, or what a kernel has replaced.</summary>
    public static IEnumerable<FieldInfo> SettingsOf(Type type) => Members.FieldsOf(type).Where(field =>
        (field.IsInitOnly || type.IsValueType || TypeTraits.MayBeFixed(field)) && !Members.IsGeneric(field.DeclaringType!, typeof(Transition<>)));

    /// <summary>Whether this saved digest shows that its value was another than that of <paramref name="now"/>.</summary>
    public bool Contradicts(Digest now, Origin origin)
    {
        bool isComparable = origin.IsHere || (IsPortable && now.IsPortable);
        bool isClose = Sum.Equals(now.Sum) || Math.Abs(Sum - now.Sum) <= origin.Tolerance * Math.Min(Size, now.Size);
        return isComparable && !isClose;
    }

    private sealed class Sums(bool readsMaps)
    {
        private const double GoldenRatio = 0.6180339887498949;
        private double _weight;

        public double Sum { get; private set; }

        public double Size { get; private set; }

        public bool IsPortable { get; private set; } = true;

        public void Add(object? value, int depth)
        {
            switch (value)
            {
                case null:
                    Add(-GoldenRatio);
                    break;
                case string text:
                    Add(Bytes.Checksum(MemoryMarshal.AsBytes(text.AsSpan())) / (double)uint.MaxValue);
                    break;
                case IConvertible number when NumberColumn.Holds(value.GetType()):
                    Add(value is char letter ? letter : number.ToDouble(null));
                    break;
                case IHasColumns point:
                    // What a model records is on disk with the draws, so it must not change either. The order of columns may.
                    double[] values = new double[point.ColumnNames.Count];
                    point.WriteColumns(values);
                    foreach ((string name, double number) in point.ColumnNames.Zip(values).OrderBy(column => column.First, StringComparer.Ordinal))
                    {
                        Add(name, depth);
                        Add(number);
                    }

                    break;
                case FiniteChain chain:
                    Add(chain.Matrix, depth);
                    break;
                case Mat matrix:
                    Add(matrix.Rows);
                    Add(matrix.Span.ToArray(), depth);
                    break;
                case double[] numbers:
                    Add(numbers.Length);
                    Array.ForEach(numbers, Add);
                    break;
                case IEnumerable items when depth > 0 && IsSequence(value.GetType()):
                    Add(items.Cast<object?>().Count());
                    foreach (object? item in items)
                    {
                        Add(item, depth - 1);
                    }

                    break;
                case not null when depth > 0 && !value.GetType().IsPrimitive && TypeTraits.IsData(value.GetType()):
                    // The library's own records may gain a field, which would shift the weights of all that follow.
                    IsPortable &= !TypeTraits.IsOurs(value.GetType()) && SettingsOf(value.GetType()).All(TypeTraits.IsLasting);
                    foreach (FieldInfo field in SettingsOf(value.GetType()))
                    {
                        Add(field.GetValue(value), depth - 1);
                    }

                    break;
            }
        }

        private bool IsSequence(Type type) =>
            type.IsArray || Members.IsGeneric(type, typeof(Vec<>)) || (readsMaps && (FSharpMetadata.IsMap(type) || FSharpMetadata.IsSet(type)));

        private void Add(double number)
        {
            _weight = (_weight + GoldenRatio) % 1;
            double finite = double.IsFinite(number) ? number : double.IsNaN(number) ? GoldenRatio : Math.CopySign(Math.PI, number);
            double term = (1 + _weight) * finite;
            (Sum, Size) = (Sum + term, Size + Math.Abs(term));
        }
    }
}
