namespace GotEval.Service.Tests;

public sealed class ReportRouteTests
{
    [Fact]
    public async Task The_api_serves_the_page_and_its_tables()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        const string Forecasts = "model,product,period,locale,forecast\nhere,p,1,a,100\nthere,p,1,b,100\n";
        await api.FinishAsync(
            await api.PostAsync(
                "runs",
                Caller.Form(("forecasts", Forecasts), ("actuals", Towns.Actuals([20], "1").Replace("p0", "p")), ("locales", Towns.Locales))
            )
        );

        var page = (await api.GetAsync("runs/latest/report?baseline=there")).Expect(200);

        Assert.Equal("text/html", page.MediaType);
        Assert.Contains("<strong>there</strong>", page.Text);
        Assert.Equal([0.75, 0], (await api.GetAsync("runs/latest/report/comparison?baseline=there")).Numbers("skill"));
        Assert.Equal([0, 80], (await api.GetAsync("runs/latest/report/locales?model=there")).Numbers("surplus"));
        Assert.Equal([20, 80], (await api.GetAsync("runs/latest/report/products")).Numbers("got_added"));
        Assert.Equal(["a", "b"], CsvRow.Parse((await api.GetAsync("runs/latest/report/lanes?format=csv")).Text).Select(row => row["from"]));
        (await api.GetAsync("runs/latest/report?baseline=nobody")).ExpectProblem(400, "Give one of: here, there.");
    }
}
