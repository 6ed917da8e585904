namespace Mcmc;

/// <summary>Draws a model's parameters from their prior, and its data given the parameters.</summary>
internal sealed class Simulator
{
    private readonly Layout _layout;
    private readonly Lazy<Routine> _prior;
    private readonly Lazy<(Layout Layout, Routine Routine)> _data;

    public Simulator(ModelDensity density)
    {
        _layout = density.Layout;
        _prior = new(() => CompilePrior(_layout));
        _data = new(() =>
        {
            Quantity[] observed = [.. density.Terms.Where(term => term.Observation is not null).Select(DataOf)];
            return observed.Length == 0
                ? throw new InvalidOperationException("The model observes no data, so there are none to simulate.")
                : (new(observed, hasCoordinates: false), _layout.Compile(Expr.Concat(Array.ConvertAll(observed, Draw))));
        });
    }

    /// <summary>A routine without inputs that gives all values, each from an expression of those before it.</summary>
    public static Routine CompileDraw(Layout layout, Func<Quantity, Expr> value) =>
        Compiler.Compile([], [], layout.Bind([Expr.Concat(Array.ConvertAll(layout.Variables, variable => variable.Node))], value));

    public static ModelPoint RunDraw(Layout layout, Routine routine, Rng rng)
    {
        Machine machine = routine.Rent();
        machine.Run(rng);
        ModelPoint point = layout.PointAt(machine.Output(0));
        machine.Return();
        return point;
    }

    public ModelPoint DrawPrior(Rng rng) => RunDraw(_layout, _prior.Value, rng);

    public ModelPoint Simulate(ModelPoint point, Rng rng) => new(_data.Value.Layout, _layout.Evaluate(_data.Value.Routine, point, rng));

    /// <summary>One observation of a simulated data set.</summary>
    public Expr Read(ModelPoint data, string name)
    {
        Quantity observed = _data.Value.Layout.Find(name);
        return Expr.Constant(_data.Value.Layout.Read(observed, data), observed.Shape);
    }

    /// <summary>The values and then the coordinates. Where a prior draws those, they tell how near a value is to a bound that it rounds onto.</summary>
    private static Routine CompilePrior(Layout layout)
    {
        Dictionary<Quantity, Expr> values = [];
        List<Expr> coordinates = [];
        foreach (Quantity variable in layout.Variables.Where(variable => variable.CoordinateOffset >= 0))
        {
            Support support = variable.Support!;
            var shape = Shape.Vector(support.Dimension(variable.Shape));
            Expr? drawn = variable.Prior!.DrawCoordinates(variable.Shape)?.View(0, shape);
            coordinates.Add(drawn ?? ((Expr)double.NaN).Fill(shape));
            values[variable] = drawn is null ? Draw(variable) : support.Interior(support.Constrain(drawn, variable.Shape).Value);
        }

        Expr numbers = Expr.Concat([.. layout.Variables.Select(variable => variable.Node), .. coordinates]);
        return Compiler.Compile([], [], layout.Bind([numbers], variable => values.GetValueOrDefault(variable) ?? Draw(variable)));
    }

    /// <summary>The data of an observation, as a variable with their distribution.</summary>
    public static Quantity DataOf(Term term) => new(term.Name, term.Observation!.Value.Data, term.Observation.Value.Distribution);

    public static Expr Draw(Quantity quantity)
    {
        try
        {
            return quantity.Prior!.Draw(quantity.Shape);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidOperationException($"{quantity.Name} cannot be drawn: {error.Message}", error);
        }
    }
}
