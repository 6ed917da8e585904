using static Mcmc.Expr;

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
            LogCdf = (x, p) => StudentTLogCdf(p[0], x - p[1], p[2]),
            LogTail = (x, p) => StudentTLogCdf(p[0], p[1] - x, p[2]),
            LocationAndScale = p => (p[1], p[2]),
        }.Of(degrees, location, scale);

    /// <summary>The absolute value of a Student's t with location 0.</summary>
    public static Dist HalfStudentT(Expr degrees, Expr scale) =>
        Half(StudentT(degrees, 0, scale), (x, p) => StudentTLogInside(p[0], x - p[1], p[2]), (x, p) => StudentTLogBeyond(p[0], x - p[1], p[2]));

    /// <summary>At the centre, the slope is lost in the log of the distance, so a tangent stands there.</summary>
    private static Expr StudentTLogCdf(Expr degrees, Expr distance, Expr scale)
    {
        Expr logSide = StudentTLogBeyond(degrees, distance, scale) + Logs.Half;
        Expr tangent = Logs.Half + 2 * distance * Exp(DensityTerm.LogDensity<StudentTDensity>(0, [degrees, 0, 1])) / scale;
        return Where(distance < 0, logSide, Where(distance > 0, Log1p(-Exp(logSide)), tangent));
    }

    /// <summary>The log probability of being within this distance of the location, on either side.</summary>
    private static Expr StudentTLogInside(Expr degrees, Expr distance, Expr scale) =>
        Incomplete.LogBeta(StudentTShare(degrees, distance, scale), 0.5, 0.5 * degrees);

    private static Expr StudentTLogBeyond(Expr degrees, Expr distance, Expr scale) =>
        Incomplete.LogBeta(StudentTShare(degrees, distance, scale).Complement, 0.5 * degrees, 0.5);

    /// <summary>t^2 / (t^2 + degrees), which is beta.</summary>
    private static Chance StudentTShare(Expr degrees, Expr distance, Expr scale) => Chance.OfLogit(2 * (Log(Abs(distance)) - Log(scale)) - Log(degrees));
}
