using System.ComponentModel;
using System.Reflection;
using PublicApiGenerator;

namespace GotEval.Engine.Tests;

/// <summary>
/// The libraries' public API is recorded in src/api, so that no change to it goes unseen. Lines may be added, never changed or removed.
/// </summary>
public sealed class PublicApiTests
{
    private static readonly ApiGeneratorOptions Options = new()
    {
        IncludeAssemblyAttributes = false,
        ExcludeAttributes =
        [
            "Orleans.IdAttribute",
            "Orleans.GenerateSerializerAttribute",
            "Orleans.ImmutableAttribute",
            "System.Runtime.CompilerServices.AsyncIteratorStateMachineAttribute",
            "System.Runtime.CompilerServices.EnumeratorCancellationAttribute",
        ],
    };

    [Theory]
    [InlineData("Solvers")]
    [InlineData("Contracts")]
    [InlineData("Input")]
    [InlineData("Scoring")]
    [InlineData("Storage")]
    [InlineData("Running")]
    [InlineData("Grains")]
    [InlineData("Client")]
    [InlineData("Reports")]
    [InlineData("Silo")]
    public void The_public_api_is_as_recorded(string library)
    {
        var types = Assembly.Load($"GotEval.{library}").GetExportedTypes().Where(type => IsForUsers(type)).ToArray();
        var current = types.Length == 0 ? "" : types.GeneratePublicApi(Options).ReplaceLineEndings("\n") + "\n";
        var path = Repository.PathOf("src", "api", $"GotEval.{library}.txt");
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1" && current.Length > 0)
        {
            File.WriteAllText(path, current);
        }

        Assert.Equal(File.Exists(path) ? File.ReadAllText(path) : "", current);
    }

    /// <summary>Orleans' generator and Razor make their classes public, though no user can have a use for them.</summary>
    private static bool IsForUsers(Type type) =>
        type.Namespace?.StartsWith("OrleansCodeGen", StringComparison.Ordinal) != true
        && type.GetCustomAttribute<EditorBrowsableAttribute>()?.State != EditorBrowsableState.Never;
}
