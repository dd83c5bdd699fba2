namespace GotEval.Cluster.Tests;

public sealed class CrashingShardTests(SharedStorage shared)
{
    private const int Products = 40;
    private const string Fatal = "p0017";

    [Fact]
    public async Task A_cell_that_kills_each_silo_in_turn_fails_alone_after_a_few()
    {
        await using var cluster = await TestCluster.CreateAsync(shared);
        using var files = new ScratchFolder();
        var products = Enumerable.Range(0, Products).Select(Catalogue.ProductAt);
        var rows = products.Select(product => $"{product},1,a,100,60\n{product},1,b,{(product == Fatal ? 0 : 100)},40\n");
        var data = files.Write("data.csv", "product,period,locale,forecast,actual\n" + string.Concat(rows));
        var locales = files.Write("locales.csv", "locale,x,y\na,0,0\nb,100,0\n");
        var crashing = cluster.Tool.With(Path.Combine(AppContext.BaseDirectory, "GotEval.CrashingSilo.dll"));
        List<ChildProcess> silos = [StartSilo(), StartSilo()];
        await Task.WhenAll(silos.Select(silo => silo.WaitForLineAsync("Serving")));

        var client = cluster.Own(new ChildProcess(cluster.Tool.Start("score", "--cluster", "--data", data, "--locales", locales)));
        await Eventually.TrueAsync("the run has ended", () =>
        {
            // As Kubernetes would.
            if (silos.Count(silo => !silo.Process.HasExited) < 2)
            {
                silos.Add(StartSilo());
            }

            return client.Process.HasExited;
        });

        var scores = CsvRow.ReadFile(Path.Combine(cluster.Out, "scores.csv"));
        var failed = Assert.Single(scores, row => row["status"] != "scored");
        Assert.Equal((1, Products, Fatal, "failed"), (await client.WaitForExitAsync(), scores.Count, failed["product"], failed["status"]));
        Assert.Contains("crashed", failed["reason"], StringComparison.Ordinal);
        Assert.InRange(silos.Count(silo => silo.Process is { HasExited: true, ExitCode: not 1 }), 3, 6);

        ChildProcess StartSilo() => cluster.Own(new ChildProcess(crashing.Start(cluster.Address.ToString())));
    }
}
