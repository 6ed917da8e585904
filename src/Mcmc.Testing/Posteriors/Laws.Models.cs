namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>The two-sample test, on a model's own prior and simulator.</summary>
    public static Verdict TwoSample(Transition<ModelPoint> kernel, Model model, LawOptions? options = null) =>
        TwoSample(kernel, Generative.Of(model), options);

    /// <summary>The two-sample test on a model, for a kernel that is made from a simulated data set.</summary>
    public static Verdict TwoSample(Func<ModelPoint, Transition<ModelPoint>> kernel, Model model, LawOptions? options = null) =>
        TwoSample(kernel, Generative.Of(model), options);

    /// <summary>Geweke's joint test, on a model's own prior and simulator.</summary>
    public static Verdict Geweke(Transition<ModelPoint> kernel, Model model, LawOptions? options = null) =>
        Geweke(kernel, Generative.Of(model), options);

    /// <summary>Geweke's joint test on a model, for a kernel that is made from a simulated data set.</summary>
    public static Verdict Geweke(Func<ModelPoint, Transition<ModelPoint>> kernel, Model model, LawOptions? options = null) =>
        Geweke(kernel, Generative.Of(model), options);

    /// <summary>The rank test, on a model's own prior and simulator.</summary>
    public static Verdict Ranks(Transition<ModelPoint> kernel, Model model, LawOptions? options = null) =>
        Ranks(kernel, Generative.Of(model), options);

    /// <summary>The rank test on a model, for a kernel that is made from a simulated data set.</summary>
    public static Verdict Ranks(Func<ModelPoint, Transition<ModelPoint>> kernel, Model model, LawOptions? options = null) =>
        Ranks(kernel, Generative.Of(model), options);

    /// <summary>Simulation-based calibration, on a model's own prior and simulator.</summary>
    public static Verdict Calibration(Transition<ModelPoint> kernel, Model model, LawOptions? options = null) =>
        Calibration(kernel, Generative.Of(model), options);

    /// <summary>Simulation-based calibration on a model, for a kernel that is made from a simulated data set.</summary>
    public static Verdict Calibration(Func<ModelPoint, Transition<ModelPoint>> kernel, Model model, LawOptions? options = null) =>
        Calibration(kernel, Generative.Of(model), options);
}
