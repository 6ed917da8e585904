using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using Mcmc.Benchmarks;

try
{
    CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
    switch (args)
    {
        case ["compare", var folder, var peers, .. var models]:
            new Comparison(folder, peers).Print(models.Length > 0 ? models : [.. Settings.Definitions.Keys, MixtureLabels.Name]);
            return 0;
        case ["references", var folder, var seeds, .. var models]:
            int misses = ReferenceSweep.Print(folder, int.Parse(seeds, CultureInfo.InvariantCulture), models.Length > 0 ? models : PosteriorModels.All.Keys);
            return Math.Sign(misses);
        case ["applied", var folder, var peers]:
            AppliedData.Write(folder, Path.Combine(Path.GetDirectoryName(peers)!, "stan"));
            return 0;
    }

    var settings = Settings.Parse(args);
    var benchmark = new Benchmark(settings, PosteriorData.Find(settings.Data, settings.Model == MixtureLabels.Name ? MixtureLabels.Posterior : settings.Model));
    Console.WriteLine((settings.Subject switch
    {
        Subject.Gradient => benchmark.TimeGradient(),
        Subject.ColdStart => benchmark.TimeColdStart(),
        _ => benchmark.TimeSampling(),
    }).ToJsonString());
    return 0;
}
catch (Exception error) when (error is FormatException or IOException or InvalidDataException or JsonException or Win32Exception)
{
    Console.Error.WriteLine($"{error.Message}\n{Settings.Usage}");
    return 2;
}
