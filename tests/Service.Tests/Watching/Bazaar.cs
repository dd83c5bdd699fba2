namespace GotEval.Service.Tests;

/// <summary>A server with planted faults, each on the last day of its scorecard. Tests must change none of them.</summary>
public sealed class Bazaar : IAsyncLifetime
{
    /// <summary>The worst of nine models, and the last by name.</summary>
    public const string Alerted = "z/9 <b>é</b>";
    public const string Group = "toys & <u>games</u>";
    public const string Accented = "Crème/Brûlée";
    public const int LastDay = 9;

    internal Site Site { get; private set; } = null!;

    /// <summary>Nine models at two horizons, and 40 products. One model triples its score on 30 of them, at its better horizon.</summary>
    private static Market Many =>
        new(
            _ => Enumerable.Range(0, 40).Select(product => new Sale($"p{product:00}", product < 30 ? Group : "food")),
            (day, series, product) =>
                series switch
                {
                    (Alerted, "1") => 90,
                    (Alerted, _) => day == LastDay && product[1] < '3' ? 60 : 20,
                    _ => series.Model[1] - '0',
                }
        )
        {
            Series =
            [
                .. from model in Enumerable.Range(1, 8).Select(number => $"m{number}").Append(Alerted)
                from horizon in new[] { "1", "2" }
                select new Series(model, horizon),
            ],
        };

    /// <summary>Model m loses products in every way that there is, and gains one that it forecasts badly.</summary>
    private static Market Churn =>
        new(
            day =>
                [
                    new("steady", "food"),
                    new("rising", "food"),
                    new("zeroed", "toys", 200),
                    new("dropped", "tools", 300),
                    new("orphan", "garden", 400),
                    new("unsold", "food", day == LastDay ? null : 100),
                    .. day == LastDay ? [new Sale("novel", "food", 200)] : Array.Empty<Sale>(),
                ],
            (day, series, product) =>
                (day == LastDay, series.Model, product) switch
                {
                    (true, _, "orphan") or (true, "m", "dropped") => null,
                    (true, "m", "zeroed") => Market.Zero,
                    (true, "m", "rising") => 14,
                    (true, "m", "novel") => 90,
                    (_, _, "dropped") => 4,
                    _ => 10,
                }
        )
        {
            Series = [new("m", "1"), new("other", "1")],
        };

    /// <summary>Some products end on the third of 70 days.</summary>
    private static Market Old =>
        new(
            day =>
                (day < 3 ? new[] { Accented, "crème fraîche", "STRASSE", "tea", "teapot" } : ["tea", "unforecast"]).Select(id => new Sale(
                    id,
                    "food"
                )),
            (_, _, product) => product == "unforecast" ? null : 10
        );

    public async ValueTask InitializeAsync()
    {
        Site = await Site.StartAsync();
        foreach (var (name, market) in new[] { ("many", Many), ("churn", Churn) })
        {
            await Site.FinishAsync(market.On(name, Enumerable.Range(0, LastDay).Where(day => day != 4)));
            await Site.FinishAsync(market.On(name, LastDay));
        }

        await Site.FinishAsync(Old.On("old", Enumerable.Range(0, 70)));
    }

    public ValueTask DisposeAsync() => Site.DisposeAsync();

    internal Task<Shown> OpenAsync(string path, int status = 200) => Shown.OpenAsync(Site.Caller(), path, status);
}

[CollectionDefinition]
public sealed class BazaarTests : ICollectionFixture<Bazaar>;
