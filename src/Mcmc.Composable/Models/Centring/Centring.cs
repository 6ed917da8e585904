namespace Mcmc;

/// <summary>What the data say of the effects of a hierarchy.</summary>
/// <param name="Precisions">How much they say of each.</param>
/// <param name="Anchors">Where they would put each.</param>
/// <param name="Rotations">For each level, the axes along which its effects are taken.</param>
/// <param name="Bends">New coordinates for some of the spreads.</param>
internal sealed record Centring(Vec<double> Precisions, Vec<double> Anchors, Vec<Rotation> Rotations, Vec<Bend> Bends = default)
{
    /// <summary>The data say nothing, so every effect is non-centred.</summary>
    public static Centring None(CentringMap map) =>
        new(Vec.Own(new double[map.Places.Length]), Vec.Own(new double[map.Places.Length]), Vec.Init(map.Levels.Length, _ => Rotation.None));

    /// <summary>Saves this, or gives the saved one.</summary>
    public Centring Persist(Snapshot snapshot)
    {
        (Vec<double> precisions, Vec<double> anchors, Vec<Rotation> rotations, Vec<Bend> bends) = this;
        snapshot.Keep("precisions", ref precisions);
        snapshot.Keep("anchors", ref anchors);
        if (snapshot.Has("rotations"))
        {
            snapshot.Keep("rotations", ref rotations);
            snapshot.Keep("bends", ref bends);
        }

        return snapshot.IsLoading ? new(precisions, anchors, rotations, bends) : this;
    }
}
