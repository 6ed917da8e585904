using System.Text.Json;
using Mcmc.Benchmarks;

try
{
    var settings = Settings.Parse(args);
    var benchmark = new Benchmark(settings, PosteriorData.Find(settings.Data, settings.Model == MixtureLabels.Name ? MixtureLabels.Posterior : settings.Model));
    Console.WriteLine((settings.GradientOnly ? benchmark.TimeGradient() : benchmark.TimeSampling()).ToJsonString());
    return 0;
}
catch (Exception error) when (error is FormatException or IOException or InvalidDataException or JsonException)
{
    Console.Error.WriteLine($"{error.Message}\n{Settings.Usage}");
    return 2;
}
