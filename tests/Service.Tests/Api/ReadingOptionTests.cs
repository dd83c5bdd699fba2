using System.Text.Json.Nodes;

namespace GotEval.Service.Tests;

/// <summary>The options that shape and pool the input mean the same through every way in.</summary>
public class ReadingOptionTests
{
    private const string Forecasts =
        "product,period,locale,forecast,cutoff\np,2025-01-11T23:00Z,a,50,2025-01-08\np,2025-01-12T23:00Z,a,50,2025-01-08\n";

    /// <summary>Of what counts, 20 of 100 units are in the second town.</summary>
    private const string Actuals = """
        p,2025-01-12,a,80,sold,2025-01-14
        p,2025-01-13,b,99,sold,2025-01-14
        p,2025-01-13,b,20,sold,2025-01-14
        p,2025-01-13,b,70,sold,2025-02-01
        p,2025-01-13,b,500,stock,2025-01-14
        Total,2025-01-13,nowhere,1,sold,2025-01-14
        """;

    private static readonly (string Name, string Value)[] Fields =
    [
        ("headers", "actuals=product,period,locale,actual,kind,as_of"),
        ("where", "kind=sold"),
        ("ignored_products", "Total"),
        ("as_of", "2025-01-20"),
        ("duplicates", "last"),
        ("period_zone", "Europe/Berlin"),
        ("horizon_step", "week"),
        ("pool", "week"),
        ("week_start", "sunday"),
    ];

    private static readonly InputOptions Options = new()
    {
        Headers = [Fields[0].Value],
        Where = ["kind=sold"],
        IgnoredProducts = ["Total"],
        AsOf = "2025-01-20",
        Duplicates = DuplicateRule.Last,
        PeriodZone = "Europe/Berlin",
        HorizonStep = HorizonStep.Week,
        Pool = PoolSpan.Week,
        WeekStart = Weekday.Sunday,
    };

    [Fact]
    public async Task A_form_and_json_take_them()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        (string Name, string Text)[] tables = [("forecasts", Forecasts), ("actuals", Actuals), ("locales", Towns.Locales)];
        var body = new JsonObject { ["input_options"] = new JsonObject(Fields.Select(OptionOf)) };
        foreach (var (name, text) in tables)
        {
            await api.SendAsync(HttpMethod.Put, $"inbox/{name}.csv", new StringContent(text));
            body[name] = $"{name}.csv";
        }

        foreach (var request in new HttpContent[] { Caller.Form([.. tables, .. Fields]), Caller.Json(body.ToJsonString()) })
        {
            var run = await api.FinishAsync(await api.PostAsync("runs", request));

            Assert.Equal([20], (await api.GetAsync($"runs/{run["id"]}/scores?period=2025-01-12&horizon=1")).Numbers("got"));
        }

        static KeyValuePair<string, JsonNode?> OptionOf((string Name, string Value) option, int index) =>
            new(option.Name, index < 3 ? new JsonArray(option.Value) : option.Value);
    }

    [Theory]
    [InlineData("lake/t", 3)]
    [InlineData("lake/t/model=c", 2)]
    [InlineData("lake/*/model=a*/*.parquet", 1)]
    public async Task A_delta_table_in_the_inbox_gives_its_current_files(string path, int rows)
    {
        await using var office = new Office();
        var (client, table) = (office.Client, Testing.Repository.PathOf("tests", "Input.Tests", "Fixtures", "delta"));
        foreach (var file in Directory.EnumerateFiles(table, "*", SearchOption.AllDirectories))
        {
            await using var content = File.OpenRead(file);
            await client.Inbox.PutAsync("lake/t" + file[table.Length..].Replace('\\', '/'), content);
        }

        var run = await client.SubmitAsync(
            new(
                new()
                {
                    Forecasts = await client.Inbox.Files.FindAsync(path, default),
                    Actuals = Towns.Source("period,locale,actual\n1,A,1\n"),
                    Locales = Towns.Source("locale,x,y\nA,0,0\nB,1,0\n"),
                }
            )
        );

        Assert.Equal(rows, run.Input.Files.Where(file => file.Table == "forecasts").Sum(file => file.Rows));
    }

    [Fact]
    public async Task The_client_and_a_schedule_take_them()
    {
        await using var office = new Office();
        var client = office.Client;
        await client.Inbox.PutAsync("f.csv", Towns.StreamOf(Forecasts));
        await client.Inbox.PutAsync("a.csv", Towns.StreamOf(Actuals));
        await client.Inbox.PutAsync("locales.csv", Towns.StreamOf(Towns.Locales));
        await client.Schedules.AddAsync(Towns.Nightly() with { Forecasts = ["f.csv"], Actuals = ["a.csv"], InputOptions = Options });
        var input = Towns.Input([]) with { Forecasts = Towns.Source(Forecasts), Actuals = Towns.Source(Actuals), Options = Options };

        foreach (var run in new[] { await client.Schedules.RunNowAsync("nightly"), await client.SubmitAsync(new(input)) })
        {
            await client.WaitAsync(run.Id);
            var score = Assert.Single(await (await client.OpenAsync(run.Id)).ReadScoresAsync().ToListAsync());

            Assert.Equal(("2025-01-12", "1", 20), (score.Key.Period.Label, score.Key.Series.Horizon, Math.Round(score.Got!.Value, 6)));
        }
    }
}
