namespace Gallery;

/// <summary>The list of examples, and the command line that picks one.</summary>
internal static class Examples
{
    public static readonly Example[] All =
    [
        new("pumps", "Gibbs and Metropolis-within-Gibbs on pump failures (the default)", Pumps.Run),
        new("logistic", "FILE.csv --response COLUMN", "logistic regression on your own data", Logistic.Run),
        new("scales", "how the size of a proposal decides acceptance and mixing", ProposalScales.Run),
        new("hmc", "HMC against the random walk, for equal work", HmcAgainstWalk.Run),
        new("censored", "data augmentation for censored values", Censored.Run),
        new("mixture", "a Gaussian mixture in three dimensions", Mixture.Run),
        new("semi-supervised", "the same mixture with some labels known", Mixture.RunSemiSupervised),
        new("imputation", "missing entries under a full covariance", Imputation.Run),
        new("low-rank", "missing entries under a low-rank covariance", LowRank.Run),
        new("potts", "restoring a noisy image with a Potts prior", Potts.Run),
        new("model-choice", "a polynomial's degree, by reversible jump and Carlin-Chib", ModelChoice.Run),
        new("rejection", "rejection and importance sampling of a density with two humps", Rejection.Run),
        new("multimodal", "parallel tempering and SMC on modes that NUTS alone cannot cross", Multimodal.Run),
        new("pmmh", "particle marginal Metropolis-Hastings, against the Kalman filter", ParticleMarginal.Run),
        new("particle-gibbs", "particle Gibbs with ancestor sampling", output => output.WriteLine(AncestorSampling.Sample())),
        new("ensemble", "the stretch move and differential evolution", output => output.WriteLine(AffineEnsemble.Sample())),
        new("collapsed", "a partially collapsed Gibbs sampler", output => output.WriteLine(PartiallyCollapsed.Sample())),
        new("delayed-acceptance", "a walk that is screened by a surrogate", output => output.WriteLine(Delayed.Acceptance())),
        new("delayed-rejection", "ever more timid tries after a rejection", output => output.WriteLine(Delayed.Rejection())),
        new("guided-walk", "a walk that keeps its direction", output => output.WriteLine(GuidedWalk.Sample())),
        new("persistent-momentum", "HMC whose momentum is partly refreshed", output => output.WriteLine(PersistentMomentum.Sample())),
        new("pcn", "tempered Crank-Nicolson on a Brownian path", output => output.WriteLine(TemperedCrankNicolson.Sample())),
        new("nuts-in-jump", "NUTS inside a reversible jump", output => output.WriteLine(NutsInJump.Sample())),
        new("cluster", "chains on three Orleans silo processes, of which one is killed in mid-run", LocalCluster.Run),
    ];

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        string name = args.Length == 0 ? All[0].Name : args[0];
        if (name is "list" or "--help" or "-h")
        {
            List(output);
            return 0;
        }

        if (Array.Find(All, each => each.Name == name) is not { } example)
        {
            error.WriteLine($"There is no example '{name}'. These are the examples:");
            List(error);
            return 2;
        }

        try
        {
            example.Run([.. args.Skip(1)], output);
            return 0;
        }
        catch (Exception problem) when (problem is ArgumentException or IOException or InvalidDataException or FormatException or KeyNotFoundException or UnauthorizedAccessException)
        {
            error.WriteLine(problem.Message);
            return 1;
        }
    }

    private static void List(TextWriter output)
    {
        int width = All.Max(example => example.Usage.Length);
        foreach (Example example in All)
        {
            output.WriteLine($"{example.Usage.PadRight(width)}  {example.Description}");
        }
    }
}

internal sealed record Example(string Name, string Arguments, string Description, Action<string[], TextWriter> Run)
{
    public Example(string name, string description, Action<TextWriter> run)
        : this(name, "", description, (args, output) => run(args.Length == 0 ? output : throw new ArgumentException($"{name} takes no arguments.")))
    {
    }

    public string Usage => $"{Name} {Arguments}".TrimEnd();
}
