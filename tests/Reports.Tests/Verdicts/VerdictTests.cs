using GotEval.Contracts.Demand;
using GotEval.Reports.Findings;
using GotEval.Scoring.Demand;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class VerdictTests(Studio studio)
{
    [Fact]
    public async Task A_plain_lead_on_clean_data_is_clear_and_brings_no_warning()
    {
        var results = await studio.ScoreAsync(Shops.Model("good", 10) + Shops.Model("poor", 60), Shops.Actuals);

        var rows = await results.CompareAsync("poor");

        Assert.Equal(
            ("good", 1, 1, Verdict.Better, Verdict.Better),
            (rows[0].Model, rows[0].Rank, rows[0].EnergyRank, rows[0].Verdict, rows[0].EnergyVerdict)
        );
        Assert.True(rows[0].Energy is { High: < 0 } energy && energy.Low < energy.Amount && energy.Amount < energy.High);
        Assert.Empty(rows[0].Caveats);
        Assert.Equal("good puts demand closest to where it occurred, and its lead is clear", await SentenceAsync(results));
        Assert.Empty(await results.ReadWarningsAsync());
        Assert.Empty(await (await studio.Sample).ReadWarningsAsync());
    }

    [Fact]
    public async Task A_model_that_leaves_its_hard_locale_unknown_gains_nothing()
    {
        var forecasts = Shops.Model("whole", 60) + Shops.Model("picky", 60, sale => sale is { Town: "c", Week: 3 });

        var apart = await studio.ScoreAsync(forecasts, Shops.Actuals);
        var alike = await studio.Bench.ReevaluateAsync(apart, new() { Settings = new() { CommonLocales = true } });

        var picky = (await apart.CompareAsync("whole")).Single(row => row.Model == "picky");
        Assert.Equal((70, Verdict.Tied, Caveat.LocalesDiffer), (picky.SharedCells, picky.Verdict, Assert.Single(picky.Caveats)));
        Assert.Matches("'picky' leaves 'c' unknown for 'p0' in 3.*--common-locales", Assert.Single(await apart.ReadWarningsAsync()));
        Assert.Equal(alike.Models[0], alike.Models[1] with { Series = alike.Models[0].Series });
        Assert.Equal(Shops.Sales.Where(sale => sale is { Town: "c", Week: 3 }).Sum(sale => sale.Units), alike.Models[1].ActualUnscored);
        Assert.Empty(await alike.ReadWarningsAsync());
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(3, "coverage_differs")]
    public async Task A_lead_on_much_less_of_the_demand_is_unclear(int skipped, string? caveat)
    {
        var forecasts = Shops.Model("whole", 60) + Shops.Model("part", 10, sale => sale.Product[1] - '0' < skipped && sale.Week > 2);

        var results = await studio.ScoreAsync(forecasts, Shops.Actuals);

        var row = Rows((await ReportAsync(results, "whole")).ComparisonTable())[0];
        var expected = caveat is null ? "better" : "unclear";
        Assert.Equal(("part", expected, expected, caveat ?? ""), (row["model"], row["verdict"], row["energy_verdict"], row["caveat"]));
        Assert.Equal(
            caveat is not null,
            (await SentenceAsync(results)).EndsWith("not clear: it was scored on less of the demand than whole", StringComparison.Ordinal)
        );
        Assert.Equal(
            caveat is not null,
            (await results.ReadWarningsAsync()).Any(warning => warning.Contains("'part' (", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task On_thin_demand_energy_overrules_a_forecast_of_the_middle()
    {
        var cells = Enumerable.Range(0, 300).Select(cell => (Key: $"p{cell % 30},{cell / 30}", Town: "aabcc"[cell % 5])).ToList();
        var results = await studio.ScoreAsync(
            Lines(cells, cell => $"middle,0,{cell.Key},b,1\ntrue,0,{cell.Key},a,0.4\ntrue,0,{cell.Key},b,0.2\ntrue,0,{cell.Key},c,0.4"),
            Lines(cells, cell => $"{cell.Key},{cell.Town},1")
        );

        var middle = (await results.CompareAsync("true"))[0];
        var byEnergy = await RunVerdict.ReadAsync(results, new ReportOptions { RankBy = RankMeasure.Energy }, default);

        Assert.Equal(
            ("middle", 1, 2, Verdict.Unclear, Verdict.Worse),
            (middle.Model, middle.Rank, middle.EnergyRank, middle.Verdict, middle.EnergyVerdict)
        );
        Assert.Equal([Caveat.MeasuresDisagree], middle.Caveats);
        Assert.Equal("middle ranks first, but its lead is not clear: energy prefers true", await SentenceAsync(results));
        Assert.Matches("^100% of the demand .* --rank-by energy.* --pool", Assert.Single(await results.ReadWarningsAsync()));
        Assert.Equal(("true is best by energy, and its lead is clear", "true"), (byEnergy.Sentence, byEnergy.Judgement.Baseline));
        Assert.Empty(byEnergy.Cautions);
    }

    [Fact]
    public async Task Where_lambda_charges_a_perfect_forecast_auto_lambda_does_not()
    {
        const string Neighbours = "locale,x,y\na,0,0\nb,5000,0\nc,5002,0\n";
        var usual = await studio.ScoreAsync(
            Shops.Model("perfect", 0) + Shops.Model("off", 0).Replace(",b,1", ",b,1.", StringComparison.Ordinal),
            Shops.Actuals,
            Neighbours
        );
        var alone = await studio.ScoreAsync(Shops.Model("perfect", 0), Shops.Actuals, Neighbours);

        var auto = await studio.Bench.ReevaluateAsync(alone, new() { Settings = new() { AutoLambda = true } });

        Assert.Empty(await usual.ReadWarningsAsync());
        Assert.Contains("--lambda auto", Assert.Single(await alone.ReadWarningsAsync()), StringComparison.Ordinal);
        Assert.InRange(alone.Models[0].GotWeighted!.Value, 0.5, 1);
        Assert.Equal(new ScoreSettings { Lambda = 2501 }, auto.Info.Settings);
        Assert.Equal(0, auto.Models[0].GotWeighted!.Value, 1e-9 * 5002);
        Assert.Empty(await auto.ReadWarningsAsync());
    }

    [Fact]
    public void Auto_lambda_looks_at_every_pair_of_a_long_list_of_locales()
    {
        var line = Enumerable.Range(0, 1100).Select(index => new Locale($"{index}", X: index == 1099 ? 30.5 : 10 * index));

        Assert.Equal(
            10_980 / 0.5,
            AutoLambda.Resolve(new() { AutoLambda = true }, new Geography(GeographyKind.Euclidean, [.. line])).Lambda
        );
    }

    [Fact]
    public async Task A_store_that_did_not_report_is_named_until_its_rows_come_or_the_user_says_what_it_means()
    {
        var reported = Lines(Shops.Sales.Where(sale => sale is not { Town: "b", Week: 8 }), sale =>
            $"{sale.Product},{sale.Week},{sale.Town},{sale.Units}"
        );
        var silent = await studio.ScoreAsync(Shops.Model("m", 0), reported);

        var unknown = await studio.Bench.ReevaluateAsync(silent, new() { Settings = new() { AbsentActuals = AbsentRule.Unknown } });
        var closed = await studio.Bench.ReevaluateAsync(silent, new() { Settings = new() { AbsentActuals = AbsentRule.Zero } });
        var late = await studio.Bench.ReevaluateAsync(
            silent,
            new() { Actuals = studio.Bench.Source("product,period,locale,actual\n" + Shops.Actuals) }
        );

        Assert.Matches("'b' in 8.*--absent actuals=unknown", Assert.Single(await silent.ReadWarningsAsync()));
        Assert.Equal(1, (await silent.FindCellAsync("p0", new("8"))).MissingActuals);
        Assert.Equal(0, unknown.Models[0].EmdWeighted!.Value, 1e-9);
        Assert.Equal(silent.Models, closed.Models);
        Assert.All(await Task.WhenAll(new[] { unknown, closed, late }.Select(run => run.ReadWarningsAsync())), Assert.Empty);
    }

    [Theory]
    [InlineData("12345678", "5678", true, true)]
    [InlineData("12", "2", true, true)]
    [InlineData("12345678", "5678", false, false)]
    [InlineData("12345678", "2468", true, false)]
    public async Task A_long_outage_is_named_but_not_a_planned_closure_or_lumpy_demand(
        string weeks,
        string silent,
        bool isForecast,
        bool warns
    )
    {
        var sales = Shops.Sales.Where(sale => weeks.Contains((char)('0' + sale.Week))).ToList();
        var reported = sales.FindAll(sale => sale.Town != "b" || !silent.Contains((char)('0' + sale.Week)));

        var results = await studio.ScoreAsync(
            Lines(isForecast ? sales : reported, sale => $"m,0,{sale.Product},{sale.Week},{sale.Town},{sale.Units}"),
            Lines(reported, sale => $"{sale.Product},{sale.Week},{sale.Town},{sale.Units}")
        );

        Assert.Equal(warns, (await results.ReadWarningsAsync()).Any(warning => warning.Contains("'b' in", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(3, false)]
    public async Task In_a_single_night_the_forecasts_say_which_store_should_have_sold(int products, bool warns)
    {
        var results = await studio.ScoreAsync(
            Lines(Enumerable.Range(0, products), product => $"m,0,p{product},1,a,30\nm,0,p{product},1,b,30\nm,0,p{product},1,c,30"),
            Lines(Enumerable.Range(0, products), product => $"p{product},1,a,30\np{product},1,c,30")
        );

        Assert.Equal(warns, (await results.ReadWarningsAsync()).Any(warning => warning.Contains("'b' in 1", StringComparison.Ordinal)));
    }

    private static async Task<string> SentenceAsync(RunResults results) =>
        (await RunVerdict.ReadAsync(results, new ReportOptions(), default)).Sentence;
}
