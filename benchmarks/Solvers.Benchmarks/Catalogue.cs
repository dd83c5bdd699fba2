namespace GotEval.Benchmarks;

/// <summary>The benchmark problems, by name.</summary>
internal static class Catalogue
{
    private static readonly Dictionary<string, Func<ReferenceProblems?, Workload?>> Loaders = new()
    {
        ["flu"] = reference => reference?.Flu(),
        ["traffic"] = reference => reference?.Traffic(),
        ["gaussians"] = _ => PaperProblems.Gaussians(),
        ["uniform"] = _ => PaperProblems.Uniform(cells: 10),
        ["logit-normal"] = _ => PaperProblems.LogitNormal(cells: 10),
        ["zip3-5"] = reference => reference?.Zip3(unitsSold: 5, cells: 200),
        ["zip3-100"] = reference => reference?.Zip3(unitsSold: 100, cells: 10),
        ["zip3-50000"] = reference => reference?.Zip3(unitsSold: 50_000, cells: 5),
        ["counties"] = reference => reference?.Counties(cells: 1),
    };

    public static string[] Names => [.. Loaders.Keys];

    public static string DefaultFolder =>
        Environment.GetEnvironmentVariable("GOTEVAL_REFERENCE_DATA") ?? Path.Combine("..", "shared", "data");

    /// <summary>The problem, or null when it needs the reference data and the folder is absent.</summary>
    public static Workload? Load(string name, string folder) =>
        Loaders[name](Directory.Exists(folder) ? new ReferenceProblems(folder) : null);
}
