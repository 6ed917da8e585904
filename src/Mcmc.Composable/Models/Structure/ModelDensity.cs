namespace Mcmc;

/// <summary>A target whose terms a model's lenses can read: the model itself, or a tempered form of it.</summary>
internal interface IModelTarget
{
    ModelDensity Density { get; }
}

/// <summary>The terms of a model, and all that has been compiled from them.</summary>
internal sealed class ModelDensity
{
    private readonly Dictionary<Block, Blanket> _blankets = [];
    private readonly Dictionary<Block, CentringMap> _centrings = [];
    private readonly Lazy<HashSet<Quantity>> _jumping;
    private readonly Dictionary<Quantity, SiteDensities[]?> _sites = [];

    // What is compiled for sampling. Terms stays as the user wrote it, for names, errors and predictions.
    private readonly Term[] _joined;

    public ModelDensity(Layout layout, Term[] terms, ModelOptions options)
    {
        (Layout, Terms, Options, _joined) = (layout, terms, options, LikeTerms.Join(terms, options));
        Whole = new(layout.BlockOf([], isUnconstrained: false), _joined);
        _jumping = new(() => Discontinuities.Find(layout, _joined));
    }

    public Layout Layout { get; }

    public Term[] Terms { get; }

    public ModelOptions Options { get; }

    /// <summary>All terms, on the natural scale.</summary>
    public Blanket Whole { get; }

    /// <summary>The density behind a target, if it has this layout.</summary>
    public static ModelDensity? Of(Target<ModelPoint> target, Layout layout) => target is IModelTarget model && model.Density.Layout == layout ? model.Density : null;

    /// <summary>Whether a gradient can guide a variable: it is continuous, and the density does not jump as it moves.</summary>
    public bool IsSmooth(Quantity variable) => !variable.IsDiscrete && !_jumping.Value.Contains(variable);

    public Blanket BlanketOf(Block block)
    {
        lock (_blankets)
        {
            return _blankets.GetValueOrDefault(block) ?? (_blankets[block] = new(block, Touching(_joined, block.Variables)));
        }
    }

    /// <summary>The map that takes the funnels out of a block. It has no levels if the block has none.</summary>
    public CentringMap CentringOf(Block block)
    {
        lock (_centrings)
        {
            return _centrings.GetValueOrDefault(block) ?? (_centrings[block] = new(block, LevelFinder.In(block, _joined)));
        }
    }

    /// <summary>The groups of sites that can move together, or null if the terms tie too many to one another.</summary>
    public SiteDensities[]? SitesOf(Quantity variable)
    {
        lock (_sites)
        {
            return _sites.TryGetValue(variable, out SiteDensities[]? known) ? known : _sites[variable] = SiteDensities.TryFind(Layout, variable, Touching([variable]));
        }
    }

    public Term[] Touching(Quantity[] variables) => Touching(Terms, variables);

    private static Term[] Touching(Term[] terms, Quantity[] variables)
    {
        List<Expr> order = Graph.Order(terms.SelectMany(term => new[] { term.Total, term.Outside }));
        HashSet<Expr> touched = Graph.Dependents(order, variables.Select(variable => variable.Node));
        return Array.FindAll(terms, term => touched.Contains(term.Total) || touched.Contains(term.Outside));
    }
}
