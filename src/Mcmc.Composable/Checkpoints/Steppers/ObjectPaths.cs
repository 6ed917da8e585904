namespace Mcmc;

/// <summary>Objects by the path of fields that first led to them, and paths by object. A second reference to an object is saved as that path.</summary>
internal sealed class ObjectPaths
{
    private readonly Dictionary<object, string> _paths = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, object> _objects = [];

    public bool TryAdd(string path, object value) => _paths.TryAdd(value, path) && _objects.TryAdd(path, value);

    public string? PathOf(object value) => _paths.GetValueOrDefault(value);

    public object? At(string path) => _objects.GetValueOrDefault(path);
}
