using System.Globalization;
using Mcmc.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["series"]: Costs.OfSeries(); break;
    case ["loop", "sum" or "observe" or "factor"]: Costs.OfPlainLoop(args[1]); break;
    case ["spellings"]: Costs.OfSpellings(); break;
    case ["cores"]: Costs.OfTwoCores(); break;
    case ["dense", var library] when File.Exists(library): new DenseAlgebra(library).Compare(); break;
    default:
        Console.Error.WriteLine("""
            usage: Gradients series                      time, memory and time to get ready, by length
                   Gradients loop sum|observe|factor     a plain loop of 100,000 terms, in a cold process
                   Gradients spellings                   one model by row sums and by columns
                   Gradients cores                       a million rows on one thread and on two
                   Gradients dense LIBOPENBLAS.SO        dense algebra beside OpenBLAS
            """);
        return 2;
}

return 0;
