namespace GotEval.Service.Tests;

public sealed class BlendRouteTests
{
    [Fact]
    public async Task The_routes_give_a_blends_finding_weights_and_forecasts()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        var forecasts = string.Concat(
            Enumerable.Range(1, 2).Select(day => $"east,tea,{day},b,100\nwest,tea,{day},a,100\nnone,tea,{day},a,0\n")
        );
        var form = Caller.Form(
            ("forecasts", "model,product,period,locale,forecast\n" + forecasts),
            ("actuals", "product,period,locale,actual\ntea,1,a,20\ntea,1,b,80\n"),
            ("locales", Towns.Locales)
        );
        await api.FinishAsync(await api.PostAsync("runs", form));
        const string Query = "?model=east&model=west&objective=energy&name=mix&window=4&lag=0";

        var finding = (await api.GetAsync($"runs/latest/blend{Query}")).Json;
        var (weights, rows) = (
            await api.GetAsync($"runs/latest/blend/weights{Query}"),
            await api.GetAsync($"runs/latest/blend/forecasts{Query}")
        );

        Assert.Equal(("energy", "east"), ((string?)finding["objective"], (string?)finding["against_best"]!["baseline"]));
        Assert.Equal(30, (double)finding["against_best"]!["score"]!["model"]!, 6);
        Assert.Equal([0.5, 0.5, 0.8, 0.2], weights.Numbers("weight").Select(weight => Math.Round(weight, 2)));
        Assert.Equal([50, 50, 20, 80], rows.Numbers("forecast").Select(units => Math.Round(units)));
        Assert.StartsWith(
            "model,product,period,locale,forecast\nmix,tea,1,a,50\n",
            (await api.GetAsync($"runs/latest/blend/forecasts{Query}&format=csv")).Text
        );
        (await api.GetAsync("runs/latest/blend?model=east")).ExpectProblem(400, "at least two models");
        (await api.GetAsync("runs/latest/blend?window=0")).ExpectProblem(400, "`window` cannot be 0");
        (await api.GetAsync("runs/latest/blend?name=a&name=b")).ExpectProblem(400, "given 2 times");
    }
}
