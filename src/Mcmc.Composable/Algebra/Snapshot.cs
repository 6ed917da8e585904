namespace Mcmc;

/// <summary>The named values of one stepper in a checkpoint. The same calls save them and load them.</summary>
public abstract class Snapshot
{
    internal Snapshot()
    {
    }

    /// <summary>Whether <see cref="Keep"/> overwrites its value with the saved one.</summary>
    public abstract bool IsLoading { get; }

    /// <summary>Saves or loads one value: a number, an array, or anything that can be a saved state.</summary>
    public abstract void Keep<T>(string name, ref T value);

    /// <summary>A group of values with names of their own, for an object that a stepper owns.</summary>
    public abstract Snapshot Section(string name);

    /// <summary>On loading, whether the name was saved; always true on saving. Ask before keeping a name that older checkpoints lack.</summary>
    public virtual bool Has(string name) => true;
}
