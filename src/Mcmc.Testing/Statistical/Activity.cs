namespace Mcmc.Testing;

/// <summary>How much each kernel at the foot of a composition accepted. One that never did has not been tested, whatever the others did.</summary>
internal sealed class Activity
{
    private readonly Dictionary<string, double> _accepted = [];

    public string? Idle => _accepted.FirstOrDefault(part => part.Value < 1).Key;

    public void Add(Stepper root)
    {
        if (root is IHasActivity own)
        {
            Add(own.Activity);
            return;
        }

        Visit(root, null);
    }

    public void Add(Activity other)
    {
        foreach ((string name, double accepted) in other._accepted)
        {
            _accepted[name] = _accepted.GetValueOrDefault(name) + accepted;
        }
    }

    private void Visit(Stepper node, Stepper? parent)
    {
        Statistic acceptance = node.Statistics[0];
        if (node.Parts.Count == 0 && acceptance.Count > 0 && parent is not null)
        {
            string name = parent.Parts.Count == 1 ? $"{parent.Source.Name} > {node.Source.Name}" : node.Source.Name;
            _accepted[name] = _accepted.GetValueOrDefault(name) + acceptance.Total;
        }

        foreach (Stepper part in node.Parts)
        {
            DeepStack.Guard(() => { Visit(part, node); return 0; });
        }
    }
}

/// <summary>A stepper that runs others which are not its parts.</summary>
internal interface IHasActivity
{
    Activity Activity { get; }
}
