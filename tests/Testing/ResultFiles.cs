namespace GotEval.Testing;

/// <summary>The three CSV files that the same input must always give.</summary>
public static class ResultFiles
{
    public static void AssertSame(string expectedFolder, string actualFolder)
    {
        foreach (var name in new[] { "scores.csv", "periods.csv", "models.csv" })
        {
            Assert.Equal(File.ReadAllText(Path.Combine(expectedFolder, name)), File.ReadAllText(Path.Combine(actualFolder, name)));
        }
    }
}
