namespace Mcmc;

/// <summary>The state of a model: an immutable value for each parameter, on its natural scale. Recorded quantities can be read from it too.</summary>
public sealed class ModelPoint : IEquatable<ModelPoint>, IHasColumns, IOwnedValue
{
    private const int MostPrinted = 20;

    private static readonly string[] Readers = [nameof(Scalar), nameof(Vector), nameof(Matrix)];

    internal ModelPoint(Layout layout, double[] numbers) => (Layout, Numbers) = (layout, numbers);

    IReadOnlyList<string> IHasColumns.ColumnNames => Layout.ColumnNames;

    object IOwnedValue.Owner => Layout;

    ReadOnlySpan<double> IOwnedValue.Values => Layout.ValuesOf(this);

    internal Layout Layout { get; }

    /// <summary>
    /// All that there is to save: the values and then, once a block has set any, the coordinates, with NaN first for those that
    /// are not known. Keeping them makes a block's lens exact, where a round trip through the transform would round.
    /// </summary>
    internal double[] Numbers { get; }

    /// <summary>Whether two points have the same values.</summary>
    public static bool operator ==(ModelPoint? left, ModelPoint? right) => Equals(left, right);

    /// <summary>Whether two points differ in a value.</summary>
    public static bool operator !=(ModelPoint? left, ModelPoint? right) => !Equals(left, right);

    /// <summary>The number with this name.</summary>
    /// <exception cref="KeyNotFoundException">Nothing has the name.</exception>
    public double Scalar(string name) => Layout.Read(Find(Layout, name, 0), this)[0];

    /// <summary>The vector with this name.</summary>
    /// <exception cref="KeyNotFoundException">Nothing has the name.</exception>
    public Vec<double> Vector(string name) => Vec.Of(Layout.Read(Find(Layout, name, 1), this));

    /// <summary>The matrix with this name.</summary>
    /// <exception cref="KeyNotFoundException">Nothing has the name.</exception>
    public Mat Matrix(string name)
    {
        Quantity matrix = Find(Layout, name, 2);
        return new(matrix.Shape.Rows, matrix.Shape.Columns, Layout.Read(matrix, this));
    }

    /// <summary>Whether the other is a point of the same model with the same values.</summary>
    public bool Equals(ModelPoint? other) => other?.Layout == Layout && Layout.ValuesOf(this).SequenceEqual(Layout.ValuesOf(other));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ModelPoint);

    /// <inheritdoc/>
    public override int GetHashCode() => Vec.Of(Layout.ValuesOf(this)).GetHashCode();

    /// <summary>The first parameters and their values.</summary>
    public override string ToString()
    {
        IEnumerable<string> values = Layout.Variables.Take(MostPrinted).Select(variable => $"{variable.Name} = " + variable.Shape.Rank switch
        {
            0 => Text.Of(Scalar(variable.Name)),
            1 => Vector(variable.Name).ToString(),
            _ => Matrix(variable.Name).ToString(),
        });
        return $"{{ {string.Join(", ", values)}{(Layout.Variables.Length > MostPrinted ? ", ..." : "")} }}";
    }

    void IHasColumns.WriteColumns(Span<double> values) => Layout.WriteColumns(this, values);

    double[] IOwnedValue.ToNumbers() => Numbers;

    IOwnedValue IOwnedValue.FromNumbers(double[] numbers) => numbers.Length == Layout.Length || numbers.Length == Layout.Values.Size
        ? new ModelPoint(Layout, numbers)
        : throw new InvalidDataException(Text.Invariant($"It is of another model: its points hold {numbers.Length} numbers, and this model's hold {Layout.Length}."));

    private static Quantity Find(Layout layout, string name, int rank) => layout.Find(name) is var quantity && quantity.Shape.Rank == rank
        ? quantity
        : throw new ArgumentException($"{name} is {quantity.Shape}, so read it with {Readers[quantity.Shape.Rank]}.", nameof(name));
}
