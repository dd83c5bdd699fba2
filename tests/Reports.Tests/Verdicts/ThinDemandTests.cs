namespace GotEval.Reports.Tests;

public sealed class ThinDemandTests(Studio studio)
{
    private static readonly string[] Units = ["units", "packs", "mixed packs", "money", "whole money"];

    public static MatrixTheoryData<string, int> Maps => new(Units, [5, 50]);

    [Theory]
    [MemberData(nameof(Maps))]
    public async Task A_few_sales_are_thin_in_any_unit_and_many_are_not(string unit, int locales)
    {
        foreach (var (sales, isThin) in new[] { (1.5, true), (150, false) })
        {
            var market = new Market(locales, sales, Market.SizeIn(unit), products: 10, locales: locales);

            var warnings = await WarningsAsync(market, market.Actuals());

            Assert.Equal(isThin, warnings.Contains("--rank-by energy"));
        }
    }

    [Theory]
    [MemberData(nameof(Maps))]
    public async Task A_quiet_store_is_no_outage_in_any_unit_and_a_busy_one_that_falls_silent_is(string unit, int locales)
    {
        var quiet = new Market(locales, 0.4 * locales, Market.SizeIn(unit), products: 5, periods: 20, locales: locales);
        var busy = new Market(locales, 40 * locales, Market.SizeIn(unit), products: 2, locales: locales);
        var middling = busy.Sizes.Index().OrderBy(one => one.Item).ElementAt(locales / 2).Index;

        Assert.DoesNotContain("--absent", await WarningsAsync(quiet, quiet.Actuals()));
        Assert.Contains(
            $"sold nothing: 'L{middling}' in 7.",
            await WarningsAsync(busy, busy.Actuals((period, locale) => (period, locale) != (7, middling)))
        );
    }

    [Theory]
    [InlineData("packs")]
    [InlineData("money")]
    public async Task A_blend_of_thin_demand_goes_by_energy_in_any_unit(string unit)
    {
        var market = new Market(1, 1.5, Market.SizeIn(unit), products: 15, locales: 8);
        var results = await studio.ScoreAsync(
            market.Forecast("m") + market.Forecast("n", (_, _, locale) => 1 + locale),
            market.Actuals(),
            market.Places
        );

        var blend = await studio.Bench.Client.BlendAsync(results.Info.Id);

        Assert.Contains(blend.Warnings, note => note.Contains("The objective is therefore energy"));
    }

    private async Task<string> WarningsAsync(Market market, string actuals) =>
        string.Join(' ', await (await studio.ScoreAsync(market.Forecast("m"), actuals, market.Places)).ReadWarningsAsync());
}
