using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace GotEval.Engine.Tests;

/// <summary>Holds the projects of src, and the folders of each, to the files in the folder Layers.</summary>
public sealed class LayeringTests
{
    private static readonly LayerMap Projects = LayerMap.Read("Projects");

    /// <summary>The solvers are a library of their own, whose one namespace was released.</summary>
    public static TheoryData<string> Layered => [.. Projects.Parts.Where(project => project != "Solvers")];

    [Fact]
    public void Projects_use_only_the_layer_below_or_give_a_reason()
    {
        var present = Directory
            .GetDirectories(Repository.PathOf("src"))
            .Select(folder => Path.GetFileName(folder))
            .Where(name => name != "api");
        var uses = Projects
            .Parts.SelectMany(CompiledProject.Uses)
            .Select(use => new Use(ProjectOf(use.From), ProjectOf(use.To), use.To, use.Example));

        Assert.Equal(present.Order(), Projects.Parts.Order());
        AssertNone(Projects.Faults(uses));
    }

    [Theory]
    [MemberData(nameof(Layered))]
    public void Folders_use_only_the_layer_below_or_give_a_reason(string project)
    {
        var folders = LayerMap.Read(project);
        var present = CompiledProject.Sources(project).Select(file => FolderOf(file.Namespace["GotEval.".Length..])).Distinct();
        var uses = CompiledProject
            .Uses(project)
            .Where(use => ProjectOf(use.To) == project)
            .Select(use => new Use(FolderOf(use.From), FolderOf(use.To), FolderOf(use.To), use.Example));

        Assert.Equal(present.Order(), folders.Parts.Order());
        AssertNone(folders.Faults(uses));
    }

    [Theory]
    [MemberData(nameof(Layered))]
    public void A_folder_is_a_namespace(string project) =>
        AssertNone(
            CompiledProject
                .Sources(project)
                .Where(file =>
                    Path.GetFileName(file.Path) != "Program.cs" && !File.ReadLines(file.Path).Contains($"namespace {file.Namespace};")
                )
                .Select(file => file.Path)
        );

    [Fact]
    public void Internals_are_shared_only_with_projects_that_may_use_them()
    {
        var users = Projects.Parts.SelectMany(CompiledProject.Uses).ToLookup(use => ProjectOf(use.To), use => ProjectOf(use.From));

        AssertNone(
            from project in Projects.Parts
            from friend in Projects.Parts.IntersectBy(FriendsOf(project), CompiledProject.AssemblyOf)
            where !users[project].Contains(friend)
            select $"{project} shares its internals with {friend}, which does not use it"
        );
    }

    [Fact]
    public void A_use_that_points_up_or_lacks_a_reason_is_found_and_so_is_a_stale_reason()
    {
        var map = new LayerMap("A\nB C\nD\nE\n\nA -> D: a reason that holds\nB -> E: a reason that is stale");
        Use[] uses = [.. "AB AD AE BC DA".Split(' ').Select(pair => new Use(pair[..1], pair[1..], pair[1..], "x"))];

        Assert.Equal(
            [
                "A -> E has no reason: x",
                "B -> C does not point down: x",
                "D -> A does not point down: x",
                "B -> E has a reason, and needs none",
            ],
            map.Faults(uses)
        );
    }

    [Fact]
    public void Scoring_has_no_Orleans_and_no_input_or_output()
    {
        using var scoring = CompiledProject.Load("Scoring");

        AssertNone(
            scoring
                .GetTypeReferences()
                .Where(type =>
                    type.Namespace.Split('.') is ["Orleans", ..] or ["System", "IO"] or ["System", "Net", ..]
                    || type.Name == nameof(Console)
                )
                .Select(type => type.FullName)
        );
    }

    [Fact]
    public void The_solvers_need_only_numerical_packages() =>
        Assert.All(XDocument.Load(Repository.PathOf("src", "Solvers", "Solvers.csproj")).Descendants("PackageReference"), package =>
            Assert.Contains("Numerics", package.Attribute("Include")!.Value, StringComparison.Ordinal)
        );

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(string.Join('\n', faults) is var all && all.Length == 0, all);

    private static string ProjectOf(string space) => space.Split('.')[0];

    private static string FolderOf(string space) => space.Split('.', 2) is [_, var folder] ? folder : ".";

    private static List<string> FriendsOf(string project)
    {
        using var module = CompiledProject.Load(project);
        return
        [
            .. module
                .Assembly.CustomAttributes.Where(attribute => attribute.AttributeType.Name == nameof(InternalsVisibleToAttribute))
                .Select(attribute => (string)attribute.ConstructorArguments[0].Value),
        ];
    }
}
