using System.Text;
using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

/// <summary>Input of some forty shards, with the files of an undisturbed run on a folder.</summary>
/// <remarks>Shards are cut by the number of locales, so demand in a few of many locales gives many shards for little CPU.</remarks>
internal sealed class Workload
{
    public const int Cells = 2000;
    private const int Locales = 1050;
    private const int LocalesPerCell = 12;

    private readonly string _folder;

    private Workload(string folder) => _folder = folder;

    public string[] Options =>
        ["--forecasts", PathOf("forecasts.csv"), "--actuals", PathOf("actuals.csv"), "--locales", PathOf("locales.csv")];

    public string Store => PathOf("store");

    /// <summary>The name of each shard's result.</summary>
    public string[] Results =>
        [.. Directory.GetFiles(Path.Combine(Store, Layout.Results)).Select(file => Layout.Results + Path.GetFileName(file))];

    public static async Task<Workload> CreateAsync(string folder, int products)
    {
        var workload = new Workload(Directory.CreateDirectory(folder).FullName);
        var random = new Random(products);
        await File.WriteAllLinesAsync(
            workload.PathOf("locales.csv"),
            Enumerable
                .Range(0, Locales)
                .Select(locale => $"{Catalogue.LocaleAt(locale)},{random.Next(1000)},{random.Next(1000)}")
                .Prepend("locale,x,y")
        );
        foreach (var column in new[] { "forecast", "actual" })
        {
            var rows = new StringBuilder($"product,period,locale,{column}\n");
            for (var cell = 0; cell < Cells; cell++)
            {
                foreach (var locale in Enumerable.Range(cell % (Locales - LocalesPerCell), LocalesPerCell))
                {
                    rows.AppendJoin(
                            ',',
                            Catalogue.ProductAt(cell % products),
                            Catalogue.PeriodAt(cell / products),
                            Catalogue.LocaleAt(locale),
                            random.Next(1, 50)
                        )
                        .Append('\n');
                }
            }

            await File.WriteAllTextAsync(workload.PathOf($"{column}s.csv"), rows.ToString());
        }

        await new Tool(folder).SucceedAsync(["score", .. workload.Options, "--store", workload.Store, "--out", "expected"]);
        Assert.Equal(Cells, CsvRow.ReadFile(workload.PathOf("expected/scores.csv")).Count(row => row["status"] == "scored"));
        Assert.InRange(workload.Results.Length, 30, 60);
        return workload;
    }

    /// <summary>The number of cells in some of <see cref="Results"/>.</summary>
    public async Task<int> CellsInAsync(IEnumerable<string> results)
    {
        var shards = new ShardStore(new FolderBlobStore(Store));
        return (await Task.WhenAll(results.Select(result => shards.ReadTableAsync(result, default)))).Sum(table => table.Scores.Count);
    }

    public void AssertSameFilesIn(string folder) => ResultFiles.AssertSame(PathOf("expected"), folder);

    private string PathOf(string name) => Path.Combine(_folder, name);
}
