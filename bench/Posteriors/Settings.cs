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
    public static string Usage => $"""
        usage: Posteriors MODEL --data DIR [--seed N] [--draws N] [--no-sufficient-statistics] [--gradient | --cold]
               Posteriors compare DIR RUN.R [MODEL...]
          MODEL       {string.Join(", ", PosteriorModels.All.Keys)}, {MixtureLabels.Name}
          --data      the folder with the model's data.json, or the folder above it
          --gradient  time the gradient alone, at draws from the posterior
          --cold      time a first run at the default options, from the definition to the summary, with the JIT
          compare     time every model beside Stan or JAGS, which the R script runs, and print a table
        """;

    public bool SufficientStatistics { get; init; } = true;

    public Subject Subject { get; init; }

    public static Settings Parse(string[] args)
    {
        if (args is not [var model, ..] || !(PosteriorModels.All.TryGetValue(model, out var known) || model == MixtureLabels.Name))
        {
            throw new FormatException(args.Length == 0 ? "Name a model." : $"There is no model \"{args[0]}\".");
        }

        var settings = new Settings(model, "", 1, model == MixtureLabels.Name ? MixtureLabels.Draws : known.Draws);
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
