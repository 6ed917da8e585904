using Mcmc;

namespace Gallery;

/// <summary>
/// Restores a square image of three colours, seen with normal noise. The prior weighs exp(-coupling D),
/// D being the number of neighbouring pairs that differ.
/// </summary>
internal sealed class Potts(int side, double coupling, Vec<double> noisy, double sd)
{
    private const int Side = 256, Colours = 3;

    public Target<Vec<int>> Posterior => Target.Of((Vec<int> x) => x.Select((colour, i) => LogLikelihood(i, colour) - coupling * Unlike(x, i, colour) / 2).Sum());

    /// <summary>A pixel depends only on its neighbours, so a sweep takes time in proportion to the image.</summary>
    public Transition<Vec<int>> Sweep => Kernel.Enumerate(0, 1, 2).EachSite((x, i, colour) => LogLikelihood(i, colour) - coupling * Unlike(x, i, colour));

    public Vec<int> Nearest => [.. noisy.Select(value => (int)Math.Clamp(Math.Round(value), 0, Colours - 1))];

    /// <summary>A disc and a bar on a plain ground.</summary>
    public static Vec<int> Picture(int side) => Vec.Init(side * side, i => ((double)(i % side) / side, (double)(i / side) / side) switch
    {
        var (x, y) when double.Hypot(x - 0.35, y - 0.4) < 0.25 => 2,
        ( > 0.5 and < 0.9, > 0.55 and < 0.85) => 1,
        _ => 0,
    });

    public static double ShareWrong(Vec<int> image, Vec<int> truth) => image.Zip(truth, (a, b) => a == b ? 0 : 1).Average();

    public static void Run(TextWriter output)
    {
        var rng = new Rng(1);
        Vec<int> truth = Picture(Side);
        var model = new Potts(Side, coupling: 1.2, [.. truth.Select(colour => rng.Normal(colour, 0.7))], sd: 0.7);
        Vec<int> nearest = model.Nearest, restored = model.Restore();

        for (int row = 0; row < Side; row += 16)
        {
            string Line(Vec<int> image) => string.Concat(Enumerable.Range(0, Side / 8).Select(column => ".o#"[image[row * Side + 8 * column]]));
            output.WriteLine($"{Line(nearest)}   {Line(restored)}");
        }

        output.WriteLine(FormattableString.Invariant($"Wrong pixels: {100 * ShareWrong(nearest, truth):F1}% as seen, {100 * ShareWrong(restored, truth):F1}% restored."));
    }

    /// <summary>The most probable colour of each pixel. The draws are streamed, so none is stored.</summary>
    public Vec<int> Restore()
    {
        int[] votes = new int[noisy.Length * Colours];
        foreach (Vec<int> image in Sampler.Stream(Posterior, Sweep, Nearest, new RunOptions { Warmup = 30, Draws = 50, Seed = 1 }))
        {
            for (int i = 0; i < image.Length; i++)
            {
                votes[i * Colours + image[i]]++;
            }
        }

        return Vec.Init(noisy.Length, i => Enumerable.Range(0, Colours).MaxBy(colour => votes[i * Colours + colour]));
    }

    private double LogLikelihood(int i, int colour) => -(noisy[i] - colour) * (noisy[i] - colour) / (2 * sd * sd);

    private int Unlike(Vec<int> x, int i, int colour) =>
        (i % side > 0 && x[i - 1] != colour ? 1 : 0) + (i % side < side - 1 && x[i + 1] != colour ? 1 : 0)
        + (i >= side && x[i - side] != colour ? 1 : 0) + (i + side < x.Length && x[i + side] != colour ? 1 : 0);
}
