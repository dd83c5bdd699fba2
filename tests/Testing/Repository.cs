namespace GotEval.Testing;

/// <summary>Finds files of the checkout, and the optional reference data beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A path in the public reference data. Skips the test when that data is absent.</summary>
    public static string ReferenceData(params string[] parts)
    {
        var folder = Environment.GetEnvironmentVariable("GOTEVAL_REFERENCE_DATA") ?? PathOf("..", "shared", "data");
        Assert.SkipUnless(Directory.Exists(folder), "The reference data is absent. Set GOTEVAL_REFERENCE_DATA to its folder.");
        return Path.GetFullPath(Path.Combine([folder, .. parts]));
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Evaluation.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside a checkout.");
        }

        return folder.FullName;
    }
}
