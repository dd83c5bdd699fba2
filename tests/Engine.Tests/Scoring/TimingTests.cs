using GotEval.Input;

namespace GotEval.Engine.Tests;

public sealed class TimingTests : IAsyncDisposable
{
    private static readonly ScoreSettings Charges = new()
    {
        EarlyCost = 7,
        LateCost = 30,
        Lambda = 1e6,
    };
    private static readonly string[] Days = ["2025-01-06", "2025-01-07", "2025-01-08", "2025-01-09"];

    private readonly Workbench _bench = new();

    /// <summary>A quarter comes two days after its forecast, a quarter one day before it in the other town, and half as forecast.</summary>
    private InputSet Week =>
        Input(Days, ["2025-01-06,a,10", "2025-01-09,b,10", "2025-01-07,b,20"], ["2025-01-08,a,20", "2025-01-07,b,20"], PoolSpan.Week);

    [Fact]
    public async Task A_unit_costs_its_lane_and_each_period_early_or_late_and_the_plan_shows_both_periods()
    {
        var results = await _bench.ScoreAsync(Week, Charges with { NoiseDraws = 2 });

        var cell = await OnlyCellAsync(results);
        var lanes = (await results.ReadPlanAsync(cell.Key)).Lanes;
        Assert.Equal([36, 36, 25, 3.5, 7.5], Figures(cell, "got", "emd", "place_cost", "early_cost", "late_cost"));
        Assert.Equal(
            ["a 2025-01-06 a 2025-01-08 14", "b 2025-01-07 b 2025-01-07 0", "b 2025-01-09 a 2025-01-08 130"],
            lanes.Select(lane => $"{lane.From} {lane.FromPeriod} {lane.To} {lane.ToPeriod} {lane.Cost}")
        );
        Assert.Equal(100, results.Info.CostScale);
        Assert.Equal(2, results.Info.Locales);
    }

    [Fact]
    public async Task Energy_is_that_of_the_whole_table_with_the_two_charges_averaged()
    {
        double[] gaps = [0.25, 0, 0, 0, -0.5, 0, 0, 0.25];
        var places = Enumerable.Range(0, gaps.Length);
        var expected =
            -places.Sum(i =>
                places.Sum(j => gaps[i] * gaps[j] * ((100 * Math.Abs((i % 2) - (j % 2))) + (18.5 * Math.Abs((i / 2) - (j / 2)))))
            ) / 2;

        Assert.Equal(expected, (await OnlyCellAsync(await _bench.ScoreAsync(Week, Charges))).Energy!.Value, 9);
    }

    [Fact]
    public async Task One_charge_serves_for_both_and_a_reevaluation_may_change_them()
    {
        var parent = await _bench.ScoreAsync(
            Week,
            new()
            {
                LateCost = 8,
                AutoLambda = true,
                CostScale = 800,
                ShortfallCost = 1,
            }
        );

        var changed = await _bench.ReevaluateAsync(
            parent,
            new() { Settings = parent.Info.Settings with { EarlyCost = 0, Solver = "exact" } }
        );

        var (before, after) = (await OnlyCellAsync(parent), await OnlyCellAsync(changed));
        Assert.Equal(100, parent.Info.Settings.Lambda);
        Assert.Equal([31, 4, 2, 1240], Figures(before, "emd", "early_cost", "late_cost", "total_cost"));
        Assert.Equal([27, 0, 2, 1080], Figures(after, "emd", "early_cost", "late_cost", "total_cost"));
    }

    [Theory]
    [InlineData(PoolSpan.Month, "2025-04-01 2025-04-02 2025-04-30", 29)]
    [InlineData(PoolSpan.Quarter, "2025-07-01 2025-07-02 2025-09-30", 91)]
    [InlineData(PoolSpan.Month, "2025-03-01 2025-03-08 2025-03-29", 4)]
    [InlineData(PoolSpan.Quarter, "2025-W01 2025-W02 2025-W13", 12)]
    [InlineData(PoolSpan.Quarter, "2025-04 2025-05 2025-06", 2)]
    [InlineData(PoolSpan.Week, "2025-01-06T00:30:00 2025-01-06T06:30:00 2025-01-12T18:30:00", 27)]
    public async Task Any_length_of_period_is_counted_within_its_span(PoolSpan span, string labels, int apart)
    {
        var periods = labels.Split(' ');

        var results = await _bench.ScoreAsync(Input(periods, [$"{periods[0]},a,5"], [$"{periods[^1]},a,9"], span), Charges);

        var cell = await OnlyCellAsync(results);
        var lane = Assert.Single((await results.ReadPlanAsync(cell.Key)).Lanes);
        Assert.Equal((periods[0], periods[^1]), (lane.FromPeriod?.Label, lane.ToPeriod?.Label));
        Assert.Equal([7 * apart, 0, 0], Figures(cell, "got", "missing_locales", "unknown_locales"));
        Assert.Equal(14 / 6.0, cell.Mae);
    }

    [Fact]
    public async Task Charges_that_cannot_apply_are_refused_with_the_remedy()
    {
        var (timed, plain) = (await _bench.ScoreAsync(Week, Charges), await _bench.ScoreAsync(Week));
        var weekly = Input(["2025-W02", "2025-W03"], ["2025-W02,a,1"], ["2025-W02,a,1"], PoolSpan.Week);
        var towns = "locale,x,y\na,0,0\nb,1,0\n" + string.Concat(Enumerable.Range(0, 500).Select(town => $"t{town},{town},1\n"));
        var many = Week with { Locales = _bench.Source(towns) };

        (Func<Task> Act, string Message)[] refusals =
        [
            (() => _bench.ScoreAsync(Week, new() { LateCost = -1 }), "--late-cost cannot be -1"),
            (() => _bench.ScoreAsync(Week, new() { EarlyCost = double.NaN }), "--early-cost cannot be NaN"),
            (() => _bench.ScoreAsync(Week with { Options = new() }, Charges), "--early-cost needs --pool"),
            (() => _bench.ScoreAsync(Week with { Options = new() { Pool = PoolSpan.None } }, Charges), "needs --pool"),
            (() => _bench.ScoreAsync(weekly, Charges), "its periods are whole weeks"),
            (
                () => _bench.ScoreAsync(many with { Options = new() { Pool = PoolSpan.Quarter } }, Charges),
                "up to 40,000 locales times periods"
            ),
            (() => _bench.ScoreAsync(many, Charges with { Solver = "qp" }), "502 locales times 7 periods"),
            (
                () => _bench.ReevaluateAsync(timed, new() { Settings = Charges with { EarlyCost = null, LateCost = null } }),
                "score its files again"
            ),
            (() => _bench.ReevaluateAsync(plain, new() { Settings = Charges }), "score its files again"),
        ];
        foreach (var (act, message) in refusals)
        {
            Assert.Contains(message, (await Assert.ThrowsAnyAsync<BadInputException>(act)).Message);
        }
    }

    [Theory]
    [InlineData(BlendObjective.Got)]
    [InlineData(BlendObjective.Energy)]
    public async Task A_blend_learns_which_model_has_the_days_right_and_forecasts_each_day(BlendObjective objective)
    {
        var season = new Season(2);
        foreach (var day in Enumerable.Range(0, 21))
        {
            var period = Period.Of(new DateOnly(2025, 1, 6).AddDays(day)).Label;
            season.Sell(period, day % 7 == 5 ? [90, 90] : [10, 10]);
            season.Forecast("punctual", period, day % 7 == 5 ? [90, 90] : [10, 10]);
            season.Forecast("hasty", period, day % 7 == 2 ? [90, 90] : [10, 10]);
        }

        var run = await season.ScoreAsync(_bench, Charges, new() { Pool = PoolSpan.Week });
        var blend = await _bench.Client.BlendAsync(run.Info.Id, new() { Objective = objective });

        var rows = await blend.ReadForecastsAsync().ToListAsync();
        Assert.Equal(42, rows.Count);
        Assert.Equal(90, rows.Find(row => row.Period == "2025-01-25").Forecast, 1.0);
    }

    [Fact]
    public async Task The_command_line_writes_the_split_and_the_report_shows_it()
    {
        var (tool, week) = (new Tool(_bench.Files.Root), Week);
        string[] files = ["--forecasts", week.Forecasts[0].Name, "--actuals", week.Actuals[0].Name, "--locales", week.Locales[0].Name];

        await tool.SucceedAsync(["score", .. files, "--pool", "week", "--early-cost", "7", "--late-cost", "30", "--lambda", "1e6"]);
        await tool.SucceedAsync("report", "latest");
        var validated = await tool.SucceedAsync(["validate", .. files, "--pool", "month", "--early-cost", "7"]);
        var plan = await tool.SucceedAsync("plan", "latest", "--product", "tea", "--period", Days[0]);
        var features = await tool.SucceedAsync("plan", "latest", "--product", "tea", "--period", Days[0], "--geojson");

        var (model, page) = (
            CsvRow.ReadFile(_bench.Files.PathOf("results", "models.csv"))[0],
            await File.ReadAllTextAsync(_bench.Files.PathOf("results", "report.html"))
        );
        Assert.Equal(7.5, model.Number("late_cost_weighted"), 9);
        Assert.Equal(25, CsvRow.ReadFile(_bench.Files.PathOf("results", "locales.csv")).Sum(row => row.Number("got_added")), 9);
        Assert.Contains("25.0 cost units (69%) is for place, 3.50 cost units (10%) for demand forecast too early", page);
        Assert.Contains("<h2>Place and time</h2>", page);
        Assert.StartsWith("from,to,share,units,cost,from_period,to_period\na,a,0.25,10,14,2025-01-06,2025-01-08\n", plan.Output);
        Assert.DoesNotContain("absent", validated.Output);
        Assert.Contains("to_period", features.Output);
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    private static double[] Figures(CellScore cell, params string[] names) =>
        [.. names.Select(name => Math.Round(cell.Figures[name]!.Value, 8))];

    private static async Task<CellScore> OnlyCellAsync(RunResults results) => Assert.Single(await results.ReadSortedScoresAsync());

    /// <summary>Both sides have a row for each period and town, which is zero unless it is given as <c>period,town,units</c>.</summary>
    private InputSet Input(string[] periods, string[] forecasts, string[] actuals, PoolSpan span)
    {
        return _bench.Input(Rows(forecasts), Rows(actuals)) with { Options = new() { Pool = span } };

        string Rows(string[] given) =>
            string.Concat(
                periods
                    .SelectMany(period => "ab".Select(town => $"{period},{town},"))
                    .Select(key => $"tea,{Array.Find(given, row => row.StartsWith(key, StringComparison.Ordinal)) ?? key + "0"}\n")
            );
    }
}
