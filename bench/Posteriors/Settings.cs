using System.Globalization;

namespace Mcmc.Benchmarks;

internal enum Subject
{
    Sampling,
    Gradient,
    ColdStart,
}

/// <summary>The command line.</summary>
internal sealed record Settings(string Model, string Data, long Seed, int Draws)
{
    private const int DrawsOfPumps = 200_000;

    public static Dictionary<string, Func<PosteriorData, Action<ModelBuilder>>> Definitions { get; } = new(PosteriorModels.All.Concat(AppliedModels.All));

    public static string Usage => $"""
        usage: Posteriors MODEL --data DIR [--seed N] [--draws N] [--no-sufficient-statistics] [--gradient | --cold]
               Posteriors references DIR SEEDS [MODEL...]
               Posteriors applied DIR RUN.R
               Posteriors compare DIR RUN.R [MODEL...]
          MODEL       {string.Join(", ", Definitions.Keys)}, {MixtureLabels.Name}
          --data      the folder with the model's data.json, or the folder above it
          --gradient  time the gradient alone, at draws from the posterior
          --cold      time a first run at the default options, from the definition to the summary, with the JIT
          references  count the default runs that miss their reference
          applied     add the applied models' data to DIR, and their Stan programs to the folder stan beside RUN.R
          compare     time every model beside its peers, which the R script runs, and print a table
        """;

    public bool SufficientStatistics { get; init; } = true;

    public Subject Subject { get; init; }

    public static Settings Parse(string[] args)
    {
        if (args is not [var model, ..] || !(Definitions.ContainsKey(model) || model == MixtureLabels.Name))
        {
            throw new FormatException(args.Length == 0 ? "Name a model." : $"There is no model \"{args[0]}\".");
        }

        var settings = new Settings(model, "", 1, model == "pumps" ? DrawsOfPumps : 1000);
        for (int i = 1; i < args.Length; i++)
        {
            string Value() => ++i < args.Length ? args[i] : throw new FormatException($"{args[i - 1]} needs a value.");
            long Whole(long least, long most) => long.TryParse(Value(), CultureInfo.InvariantCulture, out long number) && number >= least && number <= most
                ? number
                : throw new FormatException($"{args[i - 1]} cannot be \"{args[i]}\".");
            settings = args[i] switch
            {
                "--data" => settings with { Data = Value() },
                "--seed" => settings with { Seed = Whole(long.MinValue, long.MaxValue) },
                "--draws" => settings with { Draws = (int)Whole(10, int.MaxValue) },
                "--no-sufficient-statistics" => settings with { SufficientStatistics = false },
                "--gradient" => settings with { Subject = Subject.Gradient },
                "--cold" => settings with { Subject = Subject.ColdStart },
                _ => throw new FormatException($"There is no option \"{args[i]}\"."),
            };
        }

        return settings.Data.Length > 0 ? settings : throw new FormatException("--data is missing.");
    }
}
