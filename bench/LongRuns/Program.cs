using System.Globalization;
using Mcmc.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
double Argument(int index, double usual) => args.Length > index ? double.Parse(args[index], CultureInfo.InvariantCulture) : usual;

switch (args.FirstOrDefault())
{
    case "checkpoints":
        Figures.Checkpoints(Workload.Named(args.ElementAtOrDefault(3)), Argument(1, 30), (int)Argument(2, 3));
        return 0;
    case "threads":
        Figures.Threads(Workload.Named(args.ElementAtOrDefault(3)), Argument(1, 10), (int)Argument(2, 3));
        return 0;
    case "stream":
        Figures.Stream((long)Argument(1, 1e8));
        return 0;
    case "silos":
        await Silos.CompareAsync(Workload.Named(args.ElementAtOrDefault(3)), Argument(1, 60), (int)Argument(2, 1));
        return 0;
    case "silo":
        await Silos.ServeAsync((int)Argument(1, 0));
        return 0;
    default:
        string workloads = string.Join(", ", Workload.All.Select(workload => workload.Name));
        Console.Error.WriteLine($"""
            checkpoints [SECONDS=30] [PAIRS=3] [WORKLOAD]  a run with checkpoints at the default interval against one without
            threads [SECONDS=10] [PAIRS=3] [WORKLOAD]      two threads against one
            stream [DRAWS=1e8]                             the peak memory of a run with its draws on disk
            silos [SECONDS=60] [PAIRS=1] [WORKLOAD]        two silo processes against two local threads
            SECONDS is about the length of each run. The workloads are {workloads}; the first is the default.
            """);
        return 2;
}
