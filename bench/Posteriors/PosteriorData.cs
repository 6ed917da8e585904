using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Mcmc.Benchmarks;

/// <summary>A parameter's reference estimates, under its name in a trace.</summary>
internal sealed record ReferenceValue(string Name, double Mean, double McseMean, double Sd, double McseSd);

/// <summary>The data and reference estimates in a posterior's folder. Indices in the files start at 1.</summary>
internal sealed partial class PosteriorData(string folder)
{
    private readonly JsonElement _data = Read(folder, "data.json");

    /// <summary>Takes the posterior's own folder, or the one that holds it.</summary>
    public static PosteriorData Find(string folder, string name) => new(Directory.Exists(Path.Combine(folder, name)) ? Path.Combine(folder, name) : folder);

    public int Count(string name) => Field(name).GetInt32();

    public double Number(string name) => Field(name).GetDouble();

    public double[] Vector(string name) => [.. Field(name).EnumerateArray().Select(value => value.GetDouble())];

    public int[] Indices(string name) => [.. Field(name).EnumerateArray().Select(value => value.GetInt32() - 1)];

    public double[,] Matrix(string name)
    {
        JsonElement[] rows = [.. Field(name).EnumerateArray()];
        return Mat.Init(rows.Length, rows[0].GetArrayLength(), (i, j) => rows[i][j].GetDouble()).ToArray();
    }

    /// <summary>Empty if the folder has no reference.</summary>
    public ReferenceValue[] Reference() => !File.Exists(Path.Combine(folder, "reference.json")) ? [] :
    [
        .. from parameter in Read(folder, "reference.json").GetProperty("parameters").EnumerateObject()
           let name = Index().Replace(parameter.Name, match => (int.Parse(match.Value, CultureInfo.InvariantCulture) - 1).ToString(CultureInfo.InvariantCulture))
           let number = (Func<string, double>)(key => parameter.Value.GetProperty(key).GetDouble())
           select new ReferenceValue(name, number("mean"), number("mcse_mean"), number("sd"), number("mcse_sd")),
    ];

    [GeneratedRegex(@"(?<=[\[,])\d+(?=[\],])")]
    private static partial Regex Index();

    private static JsonElement Read(string folder, string file) => JsonElement.Parse(File.ReadAllText(Path.Combine(folder, file)));

    private JsonElement Field(string name) =>
        _data.TryGetProperty(name, out JsonElement field) ? field : throw new InvalidDataException($"The data in {folder} have no field \"{name}\".");
}
