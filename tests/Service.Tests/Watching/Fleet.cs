using System.Globalization;
using System.Text;
using GotEval.Input;
using GotEval.Silo.Api.Settings;

namespace GotEval.Service.Tests;

/// <summary>
/// A server with a key and two scorecards over the two towns. On the last of the ten nights of <c>shops</c>, one model misplaces two
/// products. <c>broken</c> has one failed night. Tests must change neither.
/// </summary>
public sealed class Fleet : IAsyncLifetime
{
    public const string Key = "read key";
    public const string Model = "<script>console.log(1)</script>";
    public const string Product = "</svg><img src=x>&amp; a/b?c#d";
    public const string Group = "<u>toys</u>";
    public const int Nights = 10;

    public static string Wordy { get; } = new('w', 150);

    internal Site Site { get; private set; } = null!;

    internal Caller Api => Site.Caller(Key);

    public static string Day(int night) => new DateOnly(2025, 3, 1).AddDays(night).ToString("O", CultureInfo.InvariantCulture);

    public async ValueTask InitializeAsync()
    {
        Site = await Site.StartAsync(new ApiOptions { Keys = new("full key", Key) });
        for (var night = 0; night < Nights; night++)
        {
            await Site.FinishAsync(NightOf(night));
        }

        // The total stays, and so do the other figures.
        var rows = Towns.Source($"product,period,locale,actual\ntea,{Day(0)},a,99\ntea,{Day(0)},b,1\n");
        await Site.Client.WaitAsync((await Site.Client.Scorecards.CorrectAsync("shops", new Correction { Actuals = rows })).Id);
        await Site.Client.Schedules.AddAsync(Towns.Nightly("0 2 29 2 *") with { Name = "broken" });
        await Site.Client.Schedules.RunNowAsync("broken", new DateOnly(2025, 3, 10));
    }

    public ValueTask DisposeAsync() => Site.DisposeAsync();

    /// <summary>All demand is in town a, so a forecast that puts n% in b scores n.</summary>
    private static Submission NightOf(int night)
    {
        (string Id, string Group, int Units, int LastScore)[] products =
        [
            ("tea", "food", 100, 10),
            (Wordy, "food", 290, 5),
            (Product, Group, 600, 60),
            ("rare", Group, 10, 100),
        ];
        var (forecasts, actuals) = (
            new StringBuilder("model,product,period,locale,forecast\n"),
            new StringBuilder("product,period,locale,actual\n")
        );
        foreach (var (id, _, units, lastScore) in products)
        {
            actuals.Append(CultureInfo.InvariantCulture, $"{id},{Day(night)},a,{units}\n{id},{Day(night)},b,0\n");
            foreach (var (model, score) in new[] { (Model, night == Nights - 1 ? lastScore : 10), ("steady", 20) })
            {
                forecasts.Append(
                    CultureInfo.InvariantCulture,
                    $"{model},{id},{Day(night)},a,{100 - score}\n{model},{id},{Day(night)},b,{score}\n"
                );
            }
        }

        var input = new InputSet
        {
            Forecasts = Towns.Source(forecasts.ToString()),
            Actuals = Towns.Source(actuals.ToString()),
            Locales = Towns.Source(Towns.Locales),
            ProductTable = Towns.Source("product,aisle\n" + string.Concat(products.Select(product => $"{product.Id},{product.Group}\n"))),
        };
        return new Submission(input) { Scorecard = "shops", GroupBy = "aisle" };
    }
}

[CollectionDefinition]
public sealed class FleetTests : ICollectionFixture<Fleet>;
