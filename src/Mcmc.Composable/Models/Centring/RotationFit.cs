namespace Mcmc;

/// <summary>
/// Finds the principal axes of what the data say of a level. Along those, effects that the data tie together, such as the steps of a
/// random walk or of a spline, are independent given the spread. Each can then have the centring that suits it.
/// </summary>
internal static class RotationFit
{
    // Each axis costs four products with the level's effects in every gradient.
    private const int MostAxes = 64;

    // Each rank has routines of its own to compile, so ranks are rounded up.
    private const int RankStep = 8;

    // Below this p s^2 the data say too little to need an axis.
    private const double Weak = 0.1;

    // A step for differences, in the least sd of an effect.
    private const double Nudge = 1e-3;

    /// <summary>Gives the level new axes at the target's given point, and the precisions along them for a first centring.</summary>
    public static bool TryApply(CentredTarget target, int level, Rng rng)
    {
        Vec<double> z = target.Coordinates();
        if (Sight.At(target, z) is not { } here)
        {
            return false;
        }

        int[] effects = target.Map.EffectsOf(level);
        double length = Nudge * effects.Min(i => here.Widths[i]), spread = here.Spreads[effects[0]];
        double[] CurvatureAlong(double[] direction)
        {
            double[] moved = z.ToArray();
            for (int j = 0; j < effects.Length; j++)
            {
                moved[target.Map.Places[effects[j]]] += length * direction[j] / here.Widths[effects[j]];
            }

            Sight there = Sight.At(target, moved) ?? here;
            return Padded.Copy(Array.ConvertAll(effects, i => (here.Slopes[i] - there.Slopes[i]) / length));
        }

        (double[] Axis, double Size)[] axes = Subspace.PrincipalAxes(CurvatureAlong, effects.Length, Math.Min(effects.Length, MostAxes), rng);
        int strong = axes.Count(each => each.Size * spread * spread > Weak);
        axes = [.. axes.Take((strong + RankStep - 1) / RankStep * RankStep)];

        Centring before = target.Centring;
        (double[] precisions, Rotation[] rotations) = (before.Precisions.ToArray(), before.Rotations.ToArray());
        rotations[level] = Rotation.Onto([.. axes.Select(each => before.Rotations[level].Apply(each.Axis))], effects.Length);
        for (int j = 0; j < effects.Length; j++)
        {
            precisions[effects[j]] = j < axes.Length ? axes[j].Size : 0;
        }

        target.Centring = before with { Precisions = Vec.Own(precisions), Rotations = Vec.Own(rotations) };
        return true;
    }
}
