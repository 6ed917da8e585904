namespace Mcmc;

/// <summary>What the data say of each effect of a hierarchy: a precision, and the anchor at which they would put it.</summary>
internal sealed record Centring(Vec<double> Precisions, Vec<double> Anchors)
{
    /// <summary>The data say nothing, so every effect is non-centred.</summary>
    public static Centring None(int effects) => new(Vec.Init(effects, _ => 0.0), Vec.Init(effects, _ => 0.0));

    /// <summary>Saves this, or gives the saved one.</summary>
    public Centring Persist(Snapshot snapshot)
    {
        (Vec<double> precisions, Vec<double> anchors) = (Precisions, Anchors);
        snapshot.Keep("precisions", ref precisions);
        snapshot.Keep("anchors", ref anchors);
        return snapshot.IsLoading ? new(precisions, anchors) : this;
    }
}
