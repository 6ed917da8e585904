namespace Mcmc;

/// <summary>
/// What a checkpoint calls each built-in kernel and its settings. The quoted words are part of the format and never change,
/// so that types, properties and printed names can. A new setting may be added.
/// </summary>
internal static class BuiltInKernels
{
    private static readonly Dictionary<Type, Row> Rows = new()
    {
        [typeof(Identity<>)] = new("identity"),
        [typeof(Cycle<>)] = new("cycle"),
        [typeof(Mix<>)] = new("mix", ("weights", nameof(Mix<>.Probabilities))),
        [typeof(MixByState<>)] = new("mix by state"),
        [typeof(Repeat<>)] = new("repeat", ("times", nameof(Repeat<>.Times))),
        [typeof(Within<,>)] = new("within"),
        [typeof(WithinCase<,>)] = new("within case"),
        [typeof(Through<,>)] = new("through"),
        [typeof(Augment<,>)] = new("augment"),
        [typeof(EachSite<,>)] = new("each site", ("scan", nameof(EachSite<,>.Scan)), ("backward", nameof(EachSite<,>.IsBackward)), ("tuned sites", nameof(EachSite<,>.TunedSites))),
        [typeof(ParallelTempering<>)] = new("tempered", ("options", nameof(ParallelTempering<>.Options)), ("tuned rungs", nameof(ParallelTempering<>.TunedRungs))),
        [typeof(FunctionKernel<>)] = new("function", ("name", nameof(FunctionKernel<>.Label))),
        [typeof(StepperKernel<>)] = new("stepper", ("name", nameof(StepperKernel<>.Label))),
        [typeof(MetropolisHastings<>)] = new("metropolis-hastings", ("barker", nameof(MetropolisHastings<>.UsesBarkerRule))),
        [typeof(RandomWalk)] = new("random walk", ("scale", nameof(RandomWalk.Scale)), ("increment", nameof(RandomWalk.Increment))),
        [typeof(VectorRandomWalk)] = new(
            "vector random walk", ("scale", nameof(VectorRandomWalk.Scale)), ("factor", nameof(VectorRandomWalk.Factor)), ("increment", nameof(VectorRandomWalk.Increment))),
        [typeof(Slice)] = new("slice", ("width", nameof(Slice.Width)), ("expansion", nameof(Slice.Expansion))),
        [typeof(EllipticalSlice<>)] = new("elliptical slice", ("factor", nameof(EllipticalSlice<>.FixedFactor))),
        [typeof(HitAndRun)] = new("hit and run", ("region", nameof(HitAndRun.Region))),
        [typeof(Griddy<>)] = new("griddy", ("cells", nameof(Griddy<>.Cells))),
        [typeof(Enumerate<>)] = new("enumerate", ("values", nameof(Enumerate<>.Values))),
        [typeof(Gibbs<,>)] = new("gibbs"),
        [typeof(SiteGibbs<,>)] = new("site gibbs"),
        [typeof(SiteSweep)] = new("site sweep"),
        [typeof(Nuts)] = new("nuts", ("options", nameof(Nuts.Options))),
        [typeof(Hmc)] = new("hmc", ("options", nameof(Hmc.Options))),
        [typeof(Mala)] = new("mala", ("options", nameof(Mala.Options))),
        [typeof(Involutive<,>)] = new("involutive", ("moves", nameof(Involutive<,>.Kinds))) { IsPrinted = true },
        [typeof(CarlinChib<>)] = new("carlin-chib", ("metropolised", nameof(CarlinChib<>.IsMetropolised))),
        [typeof(FiniteChain.MatrixKernel)] = new("matrix", ("matrix", nameof(FiniteChain.MatrixKernel.Chain)), ("backward", nameof(FiniteChain.MatrixKernel.IsBackward))),
    };

    /// <summary>Null for a user's kernel.</summary>
    public static Row? Find(Type type) => Rows.GetValueOrDefault(type.IsGenericType ? type.GetGenericTypeDefinition() : type);

    internal sealed record Row(string Kind, params (string Name, string Property)[] Settings)
    {
        /// <summary>Whether the settings are text that the library composes, and that another release may word otherwise.</summary>
        public bool IsPrinted { get; init; }

        public IEnumerable<(string Name, object? Value)> SettingsOf(Transition kernel) =>
            Settings.Select(setting => (setting.Name, kernel.GetType().GetProperty(setting.Property)!.GetValue(kernel)));
    }
}
