using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Mcmc.Tests;

/// <summary>One use of a symbol of Mcmc.Composable: the file and the type that it is in, and the files that declare the symbol.</summary>
internal sealed record Use(string File, INamedTypeSymbol? Within, ISymbol Symbol, string[] DeclaredIn)
{
    public override string ToString() => $"{File} uses {Symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)} of {DeclaredIn[0]}";
}

/// <summary>Mcmc.Composable as the compiler sees it. Its entry classes are partial, so only the source can tell in which file a member lies.</summary>
internal static class Source
{
    private const string Project = "Mcmc.Composable";

    private static readonly string Folder = Path.Combine(Repository.Root, "src", Project);

    public static CSharpCompilation Compilation { get; } = Compile();

    public static Use[] Uses { get; } = [.. Compilation.SyntaxTrees.SelectMany(UsesIn)];

    /// <summary>The types that are written in the source, the nested ones too.</summary>
    public static IEnumerable<INamedTypeSymbol> Types => Compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).OfType<INamedTypeSymbol>();

    public static IEnumerable<INamedTypeSymbol> Lineage(this INamedTypeSymbol? type) => type is null ? [] : type.BaseType.Lineage().Prepend(type);

    private static CSharpCompilation Compile()
    {
        string[] implicitUsings = ["System", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks", "System.Collections.Generic"];
        IEnumerable<SyntaxTree> trees =
            from path in Directory.EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories)
            let file = Path.GetRelativePath(Folder, path).Replace('\\', '/')
            where file.Split('/')[0] is not ("bin" or "obj")
            select CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: file);
        SyntaxTree usings = CSharpSyntaxTree.ParseText(string.Concat(implicitUsings.Select(name => $"global using {name};")));
        IEnumerable<MetadataReference> references =
            from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            where Path.GetFileNameWithoutExtension(path) is not (Project or "Mcmc.Testing" or "Outside")
            select MetadataReference.CreateFromFile(path);
        return CSharpCompilation.Create(Project, trees.Append(usings), references, new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
    }

    private static IEnumerable<Use> UsesIn(SyntaxTree tree)
    {
        SemanticModel model = Compilation.GetSemanticModel(tree);
        return
            from node in tree.GetRoot().DescendantNodes()
            where node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax or ElementAccessExpressionSyntax
            let symbol = model.GetSymbolInfo(node).Symbol?.OriginalDefinition
            where symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol && symbol.Locations.Any(location => location.IsInSource)
            let outermost = node.Ancestors().OfType<TypeDeclarationSyntax>().LastOrDefault()
            let files = symbol.Locations.Select(location => location.SourceTree!.FilePath)
            select new Use(tree.FilePath, outermost is null ? null : model.GetDeclaredSymbol(outermost), symbol, [.. files]);
    }
}
