namespace GotEval.Service.Tests;

/// <summary>A server with one completed run, for tests that make no other. Product <c>pN</c> scores N modulo 50.</summary>
public sealed class ScoredSite : IAsyncLifetime
{
    public const int Products = 2500;
    public const string OddProduct = "=a/b & <c>";

    internal Site Site { get; private set; } = null!;

    internal Caller Api => Site.Caller();

    internal string Run { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Site = await Site.StartAsync();
        var form = Caller.Form(
            ("forecasts", Towns.Forecasts(Products) + $"{OddProduct},2025-01-18,a,10\np7,2025-01-18,a,1000\np8,2025-01-18,a,1\n"),
            ("actuals", Towns.Actuals([.. Enumerable.Range(0, Products).Select(product => product % 50)])),
            ("actuals", $"product,period,locale,actual\n{OddProduct},2025-01-18,b,10\np7,2025-01-18,a,900\np7,2025-01-18,b,100\n"),
            ("locales", Towns.Locales)
        );
        Run = (await Api.FinishAsync(await Api.PostAsync("runs", form)))["id"]!.ToString();
    }

    public ValueTask DisposeAsync() => Site.DisposeAsync();
}
