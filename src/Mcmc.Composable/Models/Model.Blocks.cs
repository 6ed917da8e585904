namespace Mcmc;

public sealed partial class Model
{
    /// <summary>
    /// Continuous parameters as one vector of unconstrained coordinates, for gradient and random-walk kernels; all of them if
    /// none is named. Its conditional has the Jacobian and the gradient. A Gibbs draw, which is written on the natural scale,
    /// refuses a block that has a transform: use <see cref="Scalar"/>, <see cref="Vector"/> or <see cref="Matrix"/>.
    /// </summary>
    /// <exception cref="KeyNotFoundException">No parameter has one of the names.</exception>
    public Lens<ModelPoint, Vec<double>> Block(params string[] names)
    {
        Quantity[] variables = Array.FindAll(Variables(names), variable => names.Length > 0 || !variable.IsDiscrete);
        if (Array.Find(variables.Length > 0 ? variables : Layout.Variables, variable => variable.IsDiscrete) is { } discrete)
        {
            throw new ArgumentException(
                $"A block holds continuous parameters, and {discrete.Name} is discrete. Use KernelFor, Integer or Integers.", nameof(names));
        }

        return AsVector(Layout.BlockOf(variables, isUnconstrained: true));
    }

    /// <summary>A continuous parameter that is one number, on its natural scale.</summary>
    /// <exception cref="KeyNotFoundException">No parameter has the name.</exception>
    public Lens<ModelPoint, double> Scalar(string name)
    {
        Block block = Natural(name, nameof(Scalar));
        return new BlockLens<double>(block, point => Layout.Read(block.Variables[0], point)[0], (in x) => new(in x));
    }

    /// <summary>A continuous parameter that is a vector, on its natural scale.</summary>
    /// <exception cref="KeyNotFoundException">No parameter has the name.</exception>
    public Lens<ModelPoint, Vec<double>> Vector(string name) => AsVector(Natural(name, nameof(Vector)));

    /// <summary>A continuous parameter that is a matrix, on its natural scale.</summary>
    /// <exception cref="KeyNotFoundException">No parameter has the name.</exception>
    public Lens<ModelPoint, Mat> Matrix(string name)
    {
        Block block = Natural(name, nameof(Matrix));
        Shape shape = block.Variables[0].Shape;
        return new BlockLens<Mat>(block, point => new(shape.Rows, shape.Columns, block.Get(point)), (in x) => x.Rows == shape.Rows
            ? x.Span
            : throw new ArgumentException(Text.Invariant($"{name} is {shape}, but is given {x.Rows} rows.")));
    }

    /// <summary>A discrete parameter that is one number.</summary>
    /// <exception cref="KeyNotFoundException">No parameter has the name.</exception>
    public Lens<ModelPoint, int> Integer(string name)
    {
        Block block = Natural(name, nameof(Integer));
        return new BlockLens<int>(block, point => (int)block.Get(point)[0], (in x) => new double[] { x });
    }

    /// <summary>A discrete parameter that is a vector, or a matrix row by row.</summary>
    /// <exception cref="KeyNotFoundException">No parameter has the name.</exception>
    public Lens<ModelPoint, Vec<int>> Integers(string name)
    {
        Block block = Natural(name, nameof(Integers));
        return new BlockLens<Vec<int>>(
            block, point => Vec.Own(Array.ConvertAll(block.Get(point), value => (int)value)), (in x) => Array.ConvertAll(x.ToArray(), value => (double)value));
    }

    /// <summary>
    /// The library's own kernel for these parameters, or for all if none is named. It is NUTS on the smooth ones together, in coordinates
    /// that take the funnel out of a hierarchy; slices on any along which the density jumps; and then for each discrete one Gibbs if its
    /// values are worth listing, and a tuned walk if not.
    /// </summary>
    /// <exception cref="KeyNotFoundException">No parameter has one of the names.</exception>
    public Transition<ModelPoint> KernelFor(params string[] names) => DefaultKernel.For(this, Variables(names));

    internal static BlockLens<Vec<double>> AsVector(Block block) => new(block, point => Vec.Own(block.Get(point)), (in x) => x.Span);

    private Quantity[] Variables(string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        HashSet<string> seen = [];
        Quantity Parameter(string name) => Layout.Find(name) switch
        {
            { Prior: null } => throw new ArgumentException($"{name} is a recorded quantity, not a parameter.", nameof(names)),
            var variable when seen.Add(name) => variable,
            _ => throw new ArgumentException($"The name '{name}' is given twice.", nameof(names)),
        };
        return names.Length == 0 ? Layout.Variables : Array.ConvertAll(names, Parameter);
    }

    private Block Natural(string name, string lens)
    {
        Quantity variable = Variables([name])[0];
        string kind = variable.IsDiscrete ? $"discrete, and {variable.Shape}" : variable.Shape.ToString();
        string right = (variable.IsDiscrete, variable.Shape.Rank) switch
        {
            (true, 0) => nameof(Integer),
            (true, _) => nameof(Integers),
            (_, 0) => nameof(Scalar),
            (_, 1) => nameof(Vector),
            _ => nameof(Matrix),
        };
        return lens == right
            ? Layout.BlockOf([variable], isUnconstrained: false)
            : throw new ArgumentException($"{name} is {kind}, so its lens is {right}, not {lens}.", nameof(name));
    }
}
