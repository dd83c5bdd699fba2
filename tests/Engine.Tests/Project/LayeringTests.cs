using System.Xml.Linq;

namespace GotEval.Engine.Tests;

public sealed class LayeringTests
{
    /// <summary>What each project may reference, directly or not.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Solvers"] = [],
        ["Contracts"] = ["Solvers"],
        ["Input"] = ["Solvers", "Contracts"],
        ["Storage"] = ["Solvers", "Contracts"],
        ["Grains"] = ["Solvers", "Contracts", "Storage"],
        ["Client"] = ["Solvers", "Contracts", "Storage", "Input"],
        ["Reports"] = ["Solvers", "Contracts", "Storage", "Input", "Client"],
        ["Silo"] = ["Solvers", "Contracts", "Storage", "Input", "Client", "Reports", "Grains"],
        ["Cli"] = ["Solvers", "Contracts", "Storage", "Input", "Client", "Reports", "Grains", "Silo"],
    };

    [Fact]
    public void Project_references_point_one_way()
    {
        var projects = Directory
            .GetDirectories(Repository.PathOf("src"))
            .Select(folder => Path.GetFileName(folder))
            .Where(name => name != "api")
            .ToList();

        Assert.Equal(Allowed.Keys.Order(), projects.Order());
        Assert.All(projects, project =>
            Assert.Empty(References(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension).Except(Allowed[project]))
        );
    }

    [Fact]
    public void The_solvers_need_only_numerical_packages() =>
        Assert.All(References("Solvers", "PackageReference"), package => Assert.Contains("Numerics", package, StringComparison.Ordinal));

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument
            .Load(Repository.PathOf("src", project, $"{project}.csproj"))
            .Descendants(kind)
            .Select(reference => reference.Attribute("Include")!.Value);
}
