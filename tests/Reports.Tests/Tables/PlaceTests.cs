using GotEval.Input.Periods;
using GotEval.Scoring.Plans;
using GotEval.Storage;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class PlaceTests(Studio studio)
{
    [Fact]
    public async Task A_locale_that_only_passes_demand_on_bears_no_cost()
    {
        // The forecast is twice too high, and a can reach c only by way of b.
        var results = await studio.ScoreAsync("m,0,p,1,a,8\nm,0,p,1,b,8\n", "p,1,b,4\np,1,c,4\n", "from,to,cost\na,b,10\nb,c,30\n");

        var report = await ReportAsync(results);

        Assert.Equal(
            [("a", 4, 0, 80, 0.5), ("c", 0, 4, 80, 0.5), ("b", 0, 0, 0, 0)],
            Rows(report.LocaleTable())
                .Select(row => (row["locale"], Near(row, "surplus"), Near(row, "deficit"), Near(row, "cost"), Near(row, "cost_share")))
        );
        Assert.Equal(
            [("a", "c", 4, 40, 1)],
            Rows(report.LaneTable())
                .Select(row => (row["from"], row["to"], Near(row, "units"), Near(row, "unit_cost"), Near(row, "cost_share")))
        );
    }

    [Fact]
    public async Task Locales_and_lanes_add_up_to_each_models_score()
    {
        var results = await studio.Sample;

        var report = await ReportAsync(results);

        Assert.Contains(Rows(report.LaneTable()), row => row["from"] == "" && row.Number("lanes") > 1);
        foreach (var model in results.Models)
        {
            var locales = Rows(report.LocaleTable(series => series == model.Series));
            Assert.Equal(model.ActualTotal, locales.Sum(row => row.Number("actual")), 1e-3);
            Assert.Equal(locales.Sum(row => row.Number("surplus")), locales.Sum(row => row.Number("deficit")), 1e-3);
            var (lanes, unowned) = (
                Rows(report.LaneTable(series => series == model.Series)),
                report.Digest.FlowsOf(model.Series).Unowned.Cost
            );
            Assert.Equal(1, lanes.Sum(row => row.Number("cost_share")), 1e-12);
            Assert.Equal(1, lanes.Sum(row => row.Number("got_added")) / model.GotWeighted!.Value, 1e-9);
            Assert.Equal(1, (locales.Sum(row => row.Number("cost")) + unowned) / lanes.Sum(row => row.Number("cost")), 1e-12);
        }
    }

    [Fact]
    public async Task The_sums_that_silos_store_are_those_of_the_plans()
    {
        var catalogue = new Catalogue(Products: 1500, Periods: 1, Locales: 7, Models: 2);
        var plain = await studio.Bench.ScoreAsync(studio.Bench.Input(catalogue));
        var weights = "product,weight\n" + Lines(Enumerable.Range(0, catalogue.Products), product => $"{Catalogue.ProductAt(product)},2");

        // Weights make the reader add up the plans itself.
        var doubled = await studio.Bench.ReevaluateAsync(plain, new() { ProductTable = studio.Bench.Source(weights) });

        var (stored, read) = (Rows((await ReportAsync(plain)).LocaleTable()), Rows((await ReportAsync(doubled)).LocaleTable()));
        Assert.NotNull(
            (await new ShardStore(studio.Bench.Client.Backend.Blobs).ReadTableAsync(plain.Stored.Summary.Results[0], default)).Flows
        );
        Assert.Equal(14, stored.Count);
        foreach (var column in new[] { "actual", "surplus", "deficit", "cost_out", "cost_in" })
        {
            Assert.All(stored.Zip(read), rows => Assert.Equal(2, rows.Second.Number(column) / rows.First.Number(column), 1e-12));
        }
    }

    [Fact]
    public async Task Dense_and_hashed_tallies_agree()
    {
        var results = await studio.Sample;
        var geography = await results.ReadGeographyAsync();
        var planned = new PlannedCell(geography, new(geography));
        FlowTally dense = new(52, dense: true),
            hashed = new(52, dense: false);

        await foreach (var score in results.ReadScoresAsync())
        {
            var cell = await results.ReadCellAsync(score.Key, default);
            planned.Load(cell.Plan, new(score.Status, score.Figures));
            dense.Add(planned, score.Key.Period);
            hashed.Add(planned, score.Key.Period);
        }

        var lanes = dense.ToSums(default).Lanes;
        Assert.NotEmpty(lanes);
        Assert.Equal(lanes, hashed.ToSums(default).Lanes);
    }

    [Fact]
    public async Task Products_rank_by_what_they_add_to_their_period()
    {
        var results = await studio.ScoreAsync(
            "m,0,rare,9,c,1\nm,0,staple,9,b,1\nm,0,rare,10,c,1\n",
            "rare,9,a,1\nstaple,9,a,9\nrare,10,a,1\n"
        );

        var rows = Rows((await ReportAsync(results)).ProductTable());

        Assert.Equal(
            [("9", "staple", 100, 90, 0.75), ("9", "rare", 300, 30, 0.25), ("10", "rare", 300, 300, 1)],
            rows.Select(row => (row["period"], row["product"], Near(row, "got"), Near(row, "got_added"), Near(row, "cost_share")))
        );
    }

    [Fact]
    public async Task Formulas_stay_text_and_negative_numbers_stay_numbers()
    {
        var results = await studio.ScoreAsync(
            "=m,-1,=1+2,@t,=a,1\n+n,-1,=1+2,@t,=b,1\n",
            "=1+2,@t,=b,1\n",
            "locale,name,x,y\n=a,-x,0,0\n=b,-y,5,0\n"
        );

        var report = await ReportAsync(results, "=m");

        var (best, locale, lane, product) = (
            Rows(report.ComparisonTable())[0],
            Rows(report.LocaleTable())[0],
            Rows(report.LaneTable())[0],
            Rows(report.ProductTable())[0]
        );
        Assert.Equal(
            ["'+n", "'=m", "-1", "-5", "'=a", "'-x", "'=a", "'=b", "'=1+2", "'@t"],
            [
                best["model"],
                best["baseline"],
                best["horizon"],
                best["difference"],
                locale["locale"],
                locale["name"],
                lane["from"],
                lane["to"],
                product["product"],
                product["period"],
            ]
        );
    }

    private static double Near(CsvRow row, string column) => Math.Round(row.Number(column), 6);
}
