using System.Globalization;
using System.Text.Json;

namespace Mcmc.Plots;

/// <summary>The attributes of a plotly.js object. Values are text, numbers, flags, arrays or further attributes.</summary>
internal sealed class Attributes
{
    private const int Digits = 4;

    public OrderedDictionary<string, object> Values { get; } = new();

    /// <summary>Sets an attribute by its path, such as "line.color".</summary>
    public object this[string path]
    {
        set
        {
            if (path.Split('.', 2) is [string head, string rest])
            {
                Values.TryAdd(head, new Attributes());
                ((Attributes)Values[head])[rest] = value;
            }
            else
            {
                Values[path] = value;
            }
        }
    }

    /// <summary>Plotly.NET's own JSON needs reflection and keeps 17 digits, which would triple a report's data.</summary>
    public static void Write(object value, Utf8JsonWriter json)
    {
        switch (value)
        {
            case Attributes attributes:
                json.WriteStartObject();
                foreach ((string name, object inner) in attributes.Values)
                {
                    json.WritePropertyName(name);
                    Write(inner, json);
                }

                json.WriteEndObject();
                break;
            case double[] numbers:
                WriteRounded(numbers, json);
                break;
            case IEnumerable<object> items:
                json.WriteStartArray();
                foreach (object item in items)
                {
                    Write(item, json);
                }

                json.WriteEndArray();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            default:
                json.WriteRawValue(Number(Convert.ToDouble(value, CultureInfo.InvariantCulture), "R"));
                break;
        }
    }

    /// <summary>Digits count from the spread, so that 1000000.52 and 1000000.53 stay apart.</summary>
    private static void WriteRounded(double[] numbers, Utf8JsonWriter json)
    {
        double[] finite = [.. numbers.Where(double.IsFinite).DefaultIfEmpty()];
        double low = finite.Min(), high = finite.Max();
        double sharedDigits = Math.Ceiling(Math.Log10(Math.Max(-low, high) / (high - low)));
        string format = sharedDigits < 12 ? "G" + Text.Of(Digits + (int)Math.Max(0, sharedDigits)) : "R";
        json.WriteRawValue($"[{string.Join(',', numbers.Select(x => Number(x, double.IsInteger(x) ? "R" : format)))}]");
    }

    private static string Number(double value, string format) => double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "null";
}
