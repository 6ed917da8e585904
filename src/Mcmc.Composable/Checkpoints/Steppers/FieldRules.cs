using System.Reflection;

namespace Mcmc;

/// <summary>Which types may stand in the fields of a user's stepper that is saved without a Persist of its own.</summary>
internal sealed class FieldRules(Stepper stepper, Codecs codecs)
{
    /// <summary>A collection of .NET that can be saved field by field. Only numbers have the same hash codes in every process.</summary>
    public static bool IsCollection(Type type)
    {
        if (type.Namespace != typeof(List<>).Namespace || type.IsInterface || type.GenericTypeArguments is not [Type key, ..])
        {
            return false;
        }

        return key.IsPrimitive || key.IsEnum || Members.NameOf(type) is "List" or "Queue" or "Stack";
    }

    /// <summary>Whether an object of this type can be saved by walking through its fields.</summary>
    public static bool CanWalk(Type type)
    {
        bool isUsers = !TypeTraits.IsOfDotNet(type) && !type.IsPointer && !TypeTraits.IsBuffer(type);
        return type == typeof(object) || isUsers || IsCollection(type) || TypeTraits.IsTuple(type) || FSharpMetadata.IsRecordOrUnion(type);
    }

    /// <summary>Functions, kernels, parts and the library's own objects, which come back by starting the stepper again and are never copied.</summary>
    public bool IsEquipment(Type type)
    {
        if (codecs.HasSerializer(type))
        {
            return false;
        }

        bool isOurObject = TypeTraits.IsOurs(type) && !type.IsValueType && !type.IsArray && !codecs.CanSave(type);
        return isOurObject || Members.IsFunction(type) || type.IsAssignableTo(typeof(Transition)) || type.IsAssignableTo(typeof(Stepper));
    }

    /// <summary>Refuses, before the run starts, a field that is not read-only and could be given something that cannot be saved.</summary>
    public void CheckAssignable(string path, FieldInfo field, object? value)
    {
        // A field that only seems assignable gets the benefit of the doubt. If it does change, that is refused when it is saved.
        bool isUnsafe = value is null
            ? !CanSaveEvery(field.FieldType, []) && !TypeTraits.IsCapturedParameter(field)
            : IsOtherKernelOrFunction(value) && !TypeTraits.MayBeFixed(field);
        if (isUnsafe)
        {
            throw Refusal(path, field.FieldType, ", and it is not readonly");
        }
    }

    public NotSupportedException Refusal(string path, Type type, string reason = "") => new(
        $"The field '{path}' of its stepper '{Members.NameOf(stepper.GetType())}' is of the type '{Members.NameOf(type)}', which cannot be saved{reason}. " +
        "Override Persist and keep there what the stepper remembers, or give RunOptions.Serializers a serializer for the type.");

    private bool IsOtherKernelOrFunction(object value) => value is Transition ? !ReferenceEquals(value, stepper.Source) : Members.IsFunction(value.GetType());

    /// <summary>Whether every value of a declared type can be saved.</summary>
    private bool CanSaveEvery(Type type, HashSet<Type> met)
    {
        if (!met.Add(type) || codecs.CanSave(type))
        {
            return true;
        }

        if (type.IsArray || IsCollection(type))
        {
            Type[] contents = type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments;
            return contents.All(content => CanSaveEvery(content, met));
        }

        bool isConcrete = !type.IsAbstract && type != typeof(object);
        return isConcrete && !IsEquipment(type) && CanWalk(type) && Members.FieldsOf(type).All(field => CanSaveEvery(field.FieldType, met));
    }
}
