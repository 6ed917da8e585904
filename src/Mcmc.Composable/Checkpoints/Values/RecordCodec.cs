using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// A struct, a record or a union, field by field. A class begins with the number of its case, counted from 1 among the
/// cases that the declared type has in this program, or 0 for null. No constructor or setter runs on loading.
/// </summary>
internal sealed class RecordCodec(Type declared) : Codec
{
    // A value whose recursion fills this many large stacks is taken to refer to itself.
    private const int MostStacks = 4;

    [ThreadStatic]
    private static int _stacks;

    /// <summary>Filled after the codec is made, since a field may be of the declared type itself.</summary>
    public List<(Type Type, (FieldInfo Field, Codec Codec)[] Fields)> Cases { get; } = [];

    public override void Write(object? value, BinaryWriter writer)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            WriteOnNewStack(value, writer);
            return;
        }

        int number = value is null ? 0 : CaseOf(value.GetType()) + 1;
        if (HasCaseNumber)
        {
            writer.Write7BitEncodedInt(number);
        }

        foreach ((FieldInfo field, Codec codec) in number == 0 ? [] : Cases[number - 1].Fields)
        {
            codec.Write(field.GetValue(value), writer);
        }
    }

    public override object? Read(BinaryReader reader)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return ReadOnNewStack(reader);
        }

        int number = HasCaseNumber ? reader.Read7BitEncodedInt() : 1;
        if (number < 0 || number > Cases.Count)
        {
            throw new InvalidDataException(Text.Invariant($"It is damaged: '{declared.Name}' has no case {number}."));
        }

        if (number == 0)
        {
            return null;
        }

        object value = RuntimeHelpers.GetUninitializedObject(Cases[number - 1].Type);
        foreach ((FieldInfo field, Codec codec) in Cases[number - 1].Fields)
        {
            field.SetValue(value, codec.Read(reader));
        }

        return value;
    }

    public override string Describe(List<Codec> met)
    {
        if (met.IndexOf(this) is >= 0 and int place)
        {
            return Text.Invariant($"#{place}");
        }

        met.Add(this);
        string cases = string.Join('|', Cases.Select(each => DescribeCase(each.Type, each.Fields, met)));
        return TypeCases.TagsOf(declared) + (HasCaseNumber ? $"({cases})" : cases);
    }

    // A struct without fields writes its number too, so that every value takes a byte.
    private bool HasCaseNumber => !declared.IsValueType || Cases[0].Fields.Length == 0;

    private string DescribeCase(Type type, (FieldInfo Field, Codec Codec)[] fields, List<Codec> met)
    {
        string name = type == declared ? "" : Members.NameOf(type);
        string contents = string.Join(',', fields.Select(each => $"{Members.NameOf(each.Field)}:{each.Codec.Describe(met)}"));
        return name + "{" + contents + "}";
    }

    private int CaseOf(Type type)
    {
        for (int i = 0; i < Cases.Count; i++)
        {
            if (Cases[i].Type == type)
            {
                return i;
            }
        }

        (string name, string parent) = (Members.NameOf(type), Members.NameOf(declared));
        throw new NotSupportedException(
            $"'{name}' is not among the cases found beside '{parent}' in its assembly. Give RunOptions.Serializers a serializer for '{parent}'.");
    }

    private void WriteOnNewStack(object? value, BinaryWriter writer) => OnNewStack(() =>
    {
        Write(value, writer);
        return null;
    });

    private object? ReadOnNewStack(BinaryReader reader) => OnNewStack(() => Read(reader));

    private object? OnNewStack(Func<object?> work)
    {
        int stacks = _stacks + 1;
        return stacks > MostStacks
            ? throw new NotSupportedException($"A value of '{Members.NameOf(declared)}' refers to itself, or is nested too deeply.")
            : DeepStack.Run(() =>
            {
                _stacks = stacks;
                return work();
            });
    }
}
