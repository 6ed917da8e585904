using Gallery;

namespace Mcmc.Tests;

public class ResearchGalleryTests
{
    [Fact]
    public void Particle_marginal_Metropolis_matches_the_Kalman_posterior()
    {
        Trace<Seeded<double>> trace = ParticleMarginal.Sample();
        Chains.AssertMean(Autoregression.Exactly(phi => phi), trace, s => s.Value);
        Chains.AssertMean(Autoregression.Exactly(phi => phi * phi), trace, s => s.Value * s.Value);
        Assert.Equal(["Value"], trace.ColumnNames);
    }

    [Fact]
    public void Particle_Gibbs_matches_the_Kalman_posterior() => Chains.AssertMean(Autoregression.Exactly(phi => phi), AncestorSampling.Sample(), phi => phi);

    [Fact]
    public void The_ensemble_finds_the_length_of_the_ridge()
    {
        ColumnSummary x = AffineEnsemble.Sample().Summary()["x[0]"];
        MonteCarlo.AssertClose(0, x.Mean, x.McseMean);
        MonteCarlo.AssertClose(Math.Sqrt(1 + 1e-4 / 4), x.Sd, x.McseSd);
    }

    [Fact]
    public void The_samplers_of_known_targets_find_their_moments()
    {
        Chains.AssertMean(1, PartiallyCollapsed.Sample(), s => s.X * s.Y);
        Chains.AssertMean(3, Delayed.Acceptance(), x => x);
        Chains.AssertMean(3, Delayed.Rejection(), x => x);
        Chains.AssertMean(1, GuidedWalk.Sample(), x => x * x);
        Chains.AssertMean(1, PersistentMomentum.Sample(), x => x[0] * x[0]);
    }

    [Fact]
    public void Tempered_Crank_Nicolson_finds_the_evidence()
    {
        // The end is N(0, 1), and each of its two signs gives N(2 | 0, 1.04).
        Estimate evidence = TemperedCrankNicolson.Sample().Tempering().LogEvidence;
        MonteCarlo.AssertClose(Math.Log(2) + Autoregression.LogNormal(2, 1.04), evidence.Value, evidence.StandardError);
        Assert.Null(evidence.Warning);
    }

    [Fact]
    public void Nuts_inside_a_jump_finds_the_odds()
    {
        static double Evidence(int total, int counts) => 0.1 * Math.Exp(Special.LogGamma(total + 1)) / Math.Pow(counts + 0.1, total + 1);
        double two = Evidence(4, 1) * Evidence(11, 1);
        Chains.AssertMean(two / (two + Evidence(15, 2)), NutsInJump.Sample(), isTwo => isTwo ? 1 : 0);
    }
}
