using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Outcomes 0 or 1, by the log odds of 1.</summary>
    public static Dist BernoulliLogit(Expr logit) =>
        new DistFamily(nameof(BernoulliLogit), DistParameter.Link(nameof(logit)))
        {
            Support = _ => DistSupport.Integers(0, 1),
            LogDensity = DensityTerm.LogDensity<BernoulliLogitDensity>,
            Draw = (p, rng) => rng.Bernoulli(Special.Sigmoid(p[0])) ? 1 : 0,
            LogTail = (_, p) => -Log1pExp(-p[0]),
            LogLikelihood = (y, p, _) => p[0].Shape == y.Shape && y.Size > 1 ? LogisticLikelihood.Of(y, LinearForm.Fuse(p[0])) : null,
            LogCdf = (_, p) => -Log1pExp(p[0]),
        }.Of(logit);
}
