namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Student's t, by degrees of freedom, location and scale.</summary>
    public static Dist StudentT(Expr degrees, Expr location, Expr scale) =>
        new DistFamily(
            nameof(StudentT), DistParameter.Positive(nameof(degrees)), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)))
        {
            LogDensity = DensityTerm.LogDensity<StudentTDensity>,
            Draw = (p, rng) => rng.StudentT(p[0], p[1], p[2]),
            LogCdf = Standardised((z, p) => Incomplete.LogStudentT(z, p[0])),
            LogTail = Mirrored((z, p) => Incomplete.LogStudentT(z, p[0])),
            LocationAndScale = p => (p[1], p[2]),
        }.Of(degrees, location, scale);

    /// <summary>The absolute value of a Student's t with location 0.</summary>
    public static Dist HalfStudentT(Expr degrees, Expr scale) => Half(StudentT(degrees, 0, scale));
}
