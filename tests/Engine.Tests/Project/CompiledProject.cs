using System.Text.RegularExpressions;
using Mono.Cecil;

namespace GotEval.Engine.Tests;

/// <summary>What a project of src really touches: the types in its compiled code, and the using lines, which show constants too.</summary>
internal static partial class CompiledProject
{
    private const string Product = "GotEval.";

    public static ModuleDefinition Load(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.dll"));

    public static string AssemblyOf(string project) => project == "Cli" ? "goteval" : Product + project;

    /// <summary>Each source file, with the namespace that its folder stands for.</summary>
    public static IEnumerable<(string Path, string Namespace)> Sources(string project) =>
        Directory
            .EnumerateFiles(Repository.PathOf("src", project), "*.cs", SearchOption.AllDirectories)
            .Select(path =>
                (
                    path,
                    Product
                        + Path.GetRelativePath(Repository.PathOf("src"), Path.GetDirectoryName(path)!)
                            .Replace(Path.DirectorySeparatorChar, '.')
                )
            );

    /// <summary>Pairs of the product's namespaces, without its name in front.</summary>
    public static List<(string From, string To, string Example)> Uses(string project)
    {
        using var module = Load(project);
        var compiled =
            from type in module.GetTypes()
            from used in TypesIn(type).SelectMany(WithArguments)
            select (From: Outermost(type).Namespace, To: Outermost(used).Namespace, Example: $"{Outermost(type).Name} uses {used.Name}");
        var written =
            from file in Sources(project)
            from line in UsingLine().Matches(File.ReadAllText(file.Path))
            select (From: file.Namespace, To: line.Groups[1].Value, Example: Path.GetFileName(file.Path));
        return
        [
            .. compiled
                .Concat(written)
                .Where(use =>
                    use.From.StartsWith(Product, StringComparison.Ordinal) && use.To.StartsWith(Product, StringComparison.Ordinal)
                )
                .Select(use => (use.From[Product.Length..], use.To[Product.Length..], use.Example)),
        ];
    }

    private static IEnumerable<TypeReference?> TypesIn(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(one => one.InterfaceType),
            .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(TypesIn),
        ];

    private static IEnumerable<TypeReference?> TypesIn(MethodDefinition method) =>
        [
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. method.Body?.Instructions.SelectMany(step => TypesIn(step.Operand)) ?? [],
        ];

    private static IEnumerable<TypeReference?> TypesIn(object? operand) =>
        operand switch
        {
            TypeReference type => [type],
            GenericInstanceMethod method => [method.DeclaringType, .. method.GenericArguments],
            MemberReference member => [member.DeclaringType],
            _ => [],
        };

    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) =>
        type switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
            TypeSpecification wrapped => WithArguments(wrapped.ElementType),
            _ => [type],
        };

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    [GeneratedRegex(@"^using (GotEval[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex UsingLine();
}
