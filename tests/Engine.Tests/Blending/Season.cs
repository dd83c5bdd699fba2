using System.Globalization;

namespace GotEval.Engine.Tests;

/// <summary>Made-up forecasts and actuals for towns that lie 100 apart on a line, one vector at a time.</summary>
internal sealed class Season(int towns, int idleTowns = 0)
{
    private readonly List<string> _forecasts = ["model,horizon,product,period,locale,forecast"];
    private readonly List<string> _actuals = ["product,period,locale,actual"];

    public string Locales =>
        "locale,x,y\n" + string.Concat(Enumerable.Range(0, towns + idleTowns).Select(town => $"t{town},{100 * town},0\n"));

    public string Forecasts => string.Join('\n', _forecasts);

    public string Actuals => string.Join('\n', _actuals);

    public static string Week(int week) => Period.Of(new DateOnly(2025, 1, 4).AddDays(7 * week)).Label;

    /// <summary>A hundred to three hundred units in each town.</summary>
    public double[] Draw(Random random) => [.. Enumerable.Range(0, towns).Select(_ => (double)random.Next(100, 300))];

    public void Forecast(string model, string period, double[] values, string horizon = "1", string product = "tea") =>
        _forecasts.AddRange(values.Select((value, town) => $"{model},{horizon},{product},{period},t{town},{Text(value)}"));

    public void Sell(string period, double[] values, string product = "tea") =>
        _actuals.AddRange(values.Select((value, town) => $"{product},{period},t{town},{Text(value)}"));

    public Task<RunResults> ScoreAsync(Workbench bench, ScoreSettings? settings = null, InputOptions? options = null) =>
        bench.ScoreAsync(
            new()
            {
                Forecasts = bench.Source(Forecasts),
                Actuals = bench.Source(Actuals),
                Locales = bench.Source(Locales),
                Options = options ?? new(),
            },
            settings
        );

    public async Task<Blend> BlendAsync(Workbench bench, BlendOptions? options = null, ScoreSettings? settings = null) =>
        await bench.Client.BlendAsync((await ScoreAsync(bench, settings)).Info.Id, options);

    private static string Text(double value) => double.IsNaN(value) ? "NA" : value.ToString(CultureInfo.InvariantCulture);
}
