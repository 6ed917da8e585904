namespace Mcmc;

/// <summary>One section of a chain's saved state.</summary>
internal abstract class StoredSnapshot(Codecs codecs) : Snapshot
{
    public Codecs Codecs => codecs;

    public sealed override void Keep<T>(string name, ref T value) => value = Exchange(name, value);

    /// <summary>Saves the value and gives it back, or gives the saved one.</summary>
    public T Exchange<T>(string name, T value) => (T)ExchangeAs(name, typeof(T), value)!;

    public abstract object? ExchangeAs(string name, Type type, object? value);

    public abstract override StoredSnapshot Section(string name);
}
