using GotEval.Reports.Findings;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class UnsoldTests(Studio studio)
{
    /// <summary>Each product sells one unit every other day. Day 20 is still to come.</summary>
    private static readonly string Actuals = Lines(Cells(20).Where(cell => (cell.Product + cell.Day) % 2 == 0), cell =>
        $"p{cell.Product},{cell.Day},a,1"
    );

    [Theory]
    [InlineData(null, -0.5, true)]
    [InlineData(AbsentRule.Unknown, -0.5, false)]
    [InlineData(AbsentRule.Zero, 0, false)]
    public async Task An_exact_forecast_of_slow_sellers_has_no_bias_once_the_days_without_a_sale_count(
        AbsentRule? unsold,
        double bias,
        bool warns
    )
    {
        var results = await studio.ScoreAsync(Model("exact", 0.5), Actuals, settings: new() { Unsold = unsold, SurplusCost = 2 });

        Assert.Equal((bias, unsold == AbsentRule.Zero ? 60 : 0), (results.Models[0].Bias, results.Models[0].TotalCost));
        Assert.Equal(
            unsold == AbsentRule.Zero ? (6, 60) : (66, 0),
            (results.Info.Statuses[CellStatus.NoActuals], results.Info.Statuses[CellStatus.ZeroActual])
        );
        Assert.Equal(
            warns,
            (await results.ReadWarningsAsync()).Any(text => text.Contains("50% of what 'exact' forecast") && text.Contains("--unsold zero"))
        );
    }

    [Fact]
    public async Task A_model_that_wape_prefers_only_on_the_days_with_a_sale_is_not_called_better()
    {
        var unsaid = await studio.ScoreAsync(
            Model("high", 1) + Model("knowing", 0.9, 0) + Model("knowing", 0.1, 0).Replace(",a,", ",b,"),
            Actuals
        );
        var unknown = await studio.Bench.ReevaluateAsync(unsaid, new() { Settings = new() { Unsold = AbsentRule.Unknown } });
        var zero = await studio.Bench.ReevaluateAsync(unsaid, new() { Settings = new() { Unsold = AbsentRule.Zero } });

        var (before, after) = (
            (await unsaid.CompareAsync("knowing", RankMeasure.Wape))[0],
            (await zero.CompareAsync("high", RankMeasure.Wape))[0]
        );

        Assert.Equal(("high", Verdict.Unclear, Caveat.UnsoldCells), (before.Model, before.WapeVerdict, Assert.Single(before.Caveats)));
        Assert.EndsWith(
            "WAPE leaves out the products that have no actuals",
            (await RunVerdict.ReadAsync(unsaid, new() { RankBy = RankMeasure.Wape }, default)).Sentence
        );
        Assert.Equal(Verdict.Better, (await unknown.CompareAsync("knowing", RankMeasure.Wape))[0].WapeVerdict);
        Assert.Equal("knowing", after.Model);
        Assert.Equal(0.2, after.Wape.Model!.Value, 1e-12);
        Assert.Equal(zero.Models[1].Wape!.Value, after.Wape.Model!.Value, 1e-12);
        Assert.Equal(2 * 60, zero.Info.Solved);
    }

    [Fact]
    public async Task One_sale_anywhere_in_a_period_counts_for_all_its_shards_and_a_late_one_too()
    {
        const int Products = 40_000;
        var forecasts = Lines(Enumerable.Range(0, Products), product => $"m,0,p{product},1,a,1\nm,0,p{product},2,a,1");
        var settings = new ScoreSettings { Unsold = AbsentRule.Zero, AbsentActuals = AbsentRule.Unknown };

        var first = await studio.ScoreAsync(forecasts, "p9999,1,a,1\n", settings: settings);
        var second = await studio.Bench.ReevaluateAsync(
            first,
            new() { Actuals = studio.Bench.Source("product,period,locale,actual\np0,2,a,1\n") }
        );

        Assert.InRange(first.Stored.Manifest.Shards.Count, 4, 1000);
        Assert.Equal((Products - 1, Products), (first.Info.Statuses[CellStatus.ZeroActual], first.Info.Statuses[CellStatus.NoActuals]));
        Assert.Equal((2 * (Products - 1), 0), (second.Info.Statuses[CellStatus.ZeroActual], second.Info.Statuses[CellStatus.NoActuals]));
    }

    private static IEnumerable<(int Product, int Day)> Cells(int days) =>
        Enumerable.Range(0, 6).SelectMany(_ => Enumerable.Range(0, days), (product, day) => (product, day));

    private static string Model(string name, double onSale, double? otherwise = null) =>
        Lines(Cells(21), cell =>
            $"{name},0,p{cell.Product},{cell.Day},a,{((cell.Product + cell.Day) % 2 == 0 ? onSale : otherwise ?? onSale)}"
        );
}
