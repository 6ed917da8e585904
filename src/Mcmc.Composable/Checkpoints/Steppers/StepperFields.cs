using System.Reflection;

namespace Mcmc;

/// <summary>The fields of a user's stepper that no Persist covers, and what they held when it started.</summary>
internal sealed class StepperFields
{
    // How many fields deep a kernel's settings are searched for objects that its stepper may share.
    private const int SettingsDepth = 3;

    private readonly FieldInfo[] _fields;
    private readonly int _partsAtStart;
    private readonly bool _hasPersist;

    public StepperFields(Stepper stepper, Codecs codecs)
    {
        Type[] usersTypes = [.. Members.Lineage(stepper.GetType()).TakeWhile(type => !TypeTraits.IsOurs(type))];
        (Stepper, Rules) = (stepper, new(stepper, codecs));
        (_partsAtStart, _hasPersist) = (stepper.Parts.Count, usersTypes.Any(OverridesPersist));
        _fields = [.. usersTypes.TakeWhile(type => !OverridesPersist(type)).SelectMany(type => type.GetFields(Members.Declared))];
        Given.TryAdd("the stepper", stepper);
        AddGiven("the kernel", stepper.Source, SettingsDepth);

        // The bytes of this first walk are thrown away. It fills Given and TypesAtStart, and refuses what cannot be saved.
        SnapshotWriter.Save(codecs, snapshot => new FieldWalk(this, snapshot, isFirst: true).VisitFields("", stepper, _fields));
    }

    public Stepper Stepper { get; }

    public FieldRules Rules { get; }

    /// <summary>What the stepper has from its start, such as its kernel, functions, parts and statistics. These are saved as links.</summary>
    public ObjectPaths Given { get; } = new();

    /// <summary>The type of the object at each path, which may be narrower than the declared one.</summary>
    public Dictionary<string, Type> TypesAtStart { get; } = [];

    public void Persist(StoredSnapshot snapshot)
    {
        if (!_hasPersist && Stepper.Parts.Count != _partsAtStart)
        {
            throw new NotSupportedException("Its stepper starts parts as it runs. Override Persist, and start them again there when it loads.");
        }

        new FieldWalk(this, snapshot, isFirst: false).VisitFields("", Stepper, _fields);
    }

    private static bool OverridesPersist(Type type) => type.GetMethod("Persist", Members.Declared, [typeof(Snapshot)]) is { IsVirtual: true };

    private void AddGiven(string path, object? value, int depth)
    {
        if (value is null or string || !Given.TryAdd(path, value))
        {
            return;
        }

        bool isInnerKernel = value is Transition && depth < SettingsDepth;
        if (depth > 0 && !isInnerKernel && TypeTraits.IsData(value.GetType()))
        {
            foreach (FieldInfo field in Members.FieldsOf(value.GetType()).Where(field => !field.FieldType.IsPrimitive))
            {
                AddGiven($"{path}.{Members.NameOf(field)}", field.GetValue(value), depth - 1);
            }
        }
    }
}
