namespace Mcmc;

/// <summary>A model's prior times a power of its likelihood, with the same blocks and gradients.</summary>
internal sealed class TemperedModel(Model model, ModelDensity density) : Target<ModelPoint>, ITempered<ModelPoint>, IModelTarget
{
    private double _power = 1;

    public override double? Power => _power;

    public ModelDensity Density => density;

    public Target<ModelPoint> Target => this;

    public bool HasPrior { get; } = Array.TrueForAll(density.Layout.Variables, variable => variable.Prior!.IsProper);

    public Func<Rng, ModelPoint>? DrawPrior => HasPrior ? model.DrawPrior : null;

    public void SetPower(double power) => _power = power;

    public double LogLikelihood(ModelPoint state) => model.LogLikelihood(state);

    public override double LogDensity(ModelPoint state) => density.Whole.Evaluate(Blanket.At(_power), state, power: _power);
}
