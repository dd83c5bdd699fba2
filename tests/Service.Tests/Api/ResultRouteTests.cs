using System.Text.RegularExpressions;
using GotEval.Input.Periods;

namespace GotEval.Service.Tests;

public sealed class ResultRouteTests(ScoredSite site) : IClassFixture<ScoredSite>
{
    [Fact]
    public async Task Pages_of_json_and_one_csv_hold_the_same_rows_under_the_same_names()
    {
        var csv = await site.Api.GetAsync("runs/latest/scores?period=2025-01-11", ("Accept", "text/csv"));
        var pages = new List<Reply> { await site.Api.GetAsync("runs/latest/scores?period=2025-01-11") };
        while (pages[^1].Headers.TryGetValues("Link", out var link))
        {
            Assert.StartsWith($"</api/v1/runs/{site.Run}/scores?", link.Single());
            pages.Add(await site.Api.GetAsync(link.Single().Split('<', '>')[1]));
        }

        var rows = CsvRow.Parse(csv.Text);
        Assert.Equal(("text/csv", ScoredSite.Products, 3), (csv.MediaType, rows.Count, pages.Count));
        Assert.Equal(rows.Select(row => row["product"]), pages.SelectMany(page => page.Column("product")));
        Assert.Equal(
            rows.Select(row => (double)(int.Parse(row["product"][1..], null) % 50)),
            pages.SelectMany(page => page.Numbers("got"))
        );
        Assert.Equal(csv.Text.Split('\n')[0].Split(','), pages[0].Json["items"]![0]!.AsObject().Select(field => field.Key));
    }

    [Theory]
    [InlineData("periods", "got_weighted", new[] { 24.5, 11000.0 / 1010 })]
    [InlineData("periods?period=18 January 2025", "cells", new[] { 3.0 })]
    [InlineData("models", "scored", new[] { 2502.0 })]
    [InlineData("scores?status=no_actuals", "forecast_total", new[] { 1.0 })]
    [InlineData("worst?period=2025-01-11&limit=2", "got", new[] { 49.0, 49 })]
    [InlineData("worst?period=2025-01-18", "got", new[] { 100.0, 10 })]
    [InlineData("worst?period=2025-01-18&by=contribution", "got", new[] { 10.0, 100 })]
    [InlineData("history?product=p7", "got", new[] { 7.0, 10 })]
    [InlineData("plan?product=p7&period=2025-01-18", "units", new[] { 900.0, 100 })]
    public async Task Each_table_has_its_figures_in_json_and_in_csv(string query, string column, double[] figures)
    {
        var json = await site.Api.GetAsync($"runs/{site.Run}/{query}");
        var csv = await site.Api.GetAsync($"runs/{site.Run}/{query}{(query.Contains('?') ? '&' : '?')}format=csv");

        Assert.Equal(figures.Select(figure => Math.Round(figure, 6)), json.Numbers(column));
        Assert.Equal(json.Numbers(column), CsvRow.Parse(csv.Text).Select(row => Math.Round(row.Number(column), 6)));
    }

    [Fact]
    public async Task An_awkward_id_can_be_asked_for_and_stays_text()
    {
        var query = $"runs/latest/history?product={Uri.EscapeDataString(ScoredSite.OddProduct)}";

        Assert.Equal([ScoredSite.OddProduct], (await site.Api.GetAsync(query)).Column("product"));
        Assert.Equal(
            "'" + ScoredSite.OddProduct,
            Assert.Single(CsvRow.Parse((await site.Api.GetAsync(query + "&format=csv")).Text))["product"]
        );
    }

    [Fact]
    public async Task A_csv_with_no_rows_has_its_header() =>
        Assert.Matches(
            @"^model,horizon,product,[a-z_,]+\n\z",
            (await site.Api.GetAsync("runs/latest/scores?status=failed&format=csv")).Text
        );

    [Theory]
    [InlineData("nothing", 404, "no route")]
    [InlineData("runs/yesterday", 404, "not a run id")]
    [InlineData("runs/20200101-000000-00000000/scores", 404, "no run")]
    [InlineData("runs/latest/cancel", 405, "no route")]
    [InlineData("runs/latest?wait=-1", 400, "wait cannot be")]
    [InlineData("runs?state=done", 400, "running, completed")]
    [InlineData("runs/latest/scores?perod=2025-01-11", 400, "'perod' is not a parameter")]
    [InlineData("runs/latest/scores?product=p1&product=p2", 400, "given 2 times")]
    [InlineData("runs/latest/scores?limit=many", 400, "limit")]
    [InlineData("runs/latest/scores?limit=0", 400, "from 1 to 10000")]
    [InlineData("runs/latest/scores?cursor=20200101-000000-00000000.0.1", 400, "not a cursor")]
    [InlineData("runs/latest/scores?format=xml", 400, "json, csv or parquet")]
    [InlineData("runs/latest/scores?model=other", 404, "no such model")]
    [InlineData("runs/latest/periods?period=1999-01-01", 404, "no period")]
    [InlineData("runs/latest/history", 400, "product")]
    [InlineData("runs/latest/history?product=tea", 404, "no forecast")]
    [InlineData("runs/latest/plan?product=p8&period=2025-01-18", 409, "no_actuals")]
    [InlineData("runs/latest/diff", 400, "no parent")]
    [InlineData("inbox?prefix=../runs/", 400, "not a path inside")]
    public async Task A_bad_query_is_a_problem_that_says_what_is_wrong(string path, int status, string detail) =>
        (await site.Api.GetAsync(path)).ExpectProblem(status, detail);

    [Theory]
    [InlineData("{", "cannot be read")]
    [InlineData("[]", "JSON object")]
    [InlineData("{}", "`forecasts`")]
    [InlineData("""{"data": [], "data": []}""", "cannot be read")]
    [InlineData("""{"lambda": 5}""", "'lambda' is not a field")]
    [InlineData("""{"settings": {"lamda": 5}}""", "'settings.lamda' is not a field")]
    [InlineData("""{"settings": {"lambda": "five"}}""", "settings.lambda")]
    [InlineData("""{"settings": {"lambda": -1}}""", "`settings.lambda` cannot be -1")]
    [InlineData("""{"settings": null}""", "settings")]
    [InlineData("""{"input_options": {"negative": "keep"}}""", "input_options.negative")]
    [InlineData("""{"actuals": [null]}""", "holds a null")]
    [InlineData("""{"actuals": ["\ud800"]}""", "cannot be read")]
    [InlineData("""{"actuals": ["late.csv"]}""", "no file at 'late.csv'")]
    public async Task A_bad_body_is_a_problem_that_names_the_field(string body, string detail) =>
        (await site.Api.PostAsync("runs", Caller.Json(body))).ExpectProblem(400, detail);

    [Theory]
    [InlineData("lambda", "0,5", "Give a number")]
    [InlineData("lamda", "5", "not a field")]
    [InlineData("sales", "a\nb", "cannot be uploaded")]
    [InlineData("actuals", "product,period,locale,actual\np9,2025-01-11,a,lots\n", "lots")]
    public async Task A_bad_form_is_a_problem_and_makes_no_run(string name, string value, string detail)
    {
        (await site.Api.PostAsync("runs", Caller.Files([1], (name, value)))).ExpectProblem(400, detail);

        Assert.Equal([site.Run], (await site.Api.GetAsync("runs")).Column("id"));
    }

    [Fact]
    public async Task A_reevaluation_cannot_change_the_unit() =>
        (await site.Api.PostAsync("runs/latest/reevaluate", Caller.Form(("unit", "mi")))).ExpectProblem(400, "keeps its unit");

    [Fact]
    public async Task A_body_of_another_type_gets_415() =>
        (await site.Api.PostAsync("runs", new StringContent("a,b"))).ExpectProblem(415, "multipart/form-data");

    [Fact]
    public async Task A_request_can_name_no_file_outside_the_inbox_and_no_url()
    {
        var beside = Path.Combine(site.Site.Store, "beside.csv");
        await File.WriteAllTextAsync(beside, Towns.Actuals([1]));

        foreach (
            var path in new[]
            {
                beside,
                "../beside.csv",
                "a/../../beside.csv",
                "..\\beside.csv",
                "../*.csv",
                $"file://{beside}",
                $"{site.Site.Url}/health/live",
                "-",
                "",
            }
        )
        {
            (await site.Api.PostAsync("runs/latest/reevaluate", Caller.Form(("actuals", path)))).ExpectProblem(
                400,
                "not a path inside the inbox"
            );
        }

        Directory.CreateSymbolicLink(
            Path.Combine(Directory.CreateDirectory(Path.Combine(site.Site.Store, "inbox")).FullName, "link"),
            Directory.CreateDirectory(beside + ".d").FullName
        );
        File.CreateSymbolicLink(Path.Combine(site.Site.Store, "inbox", "linked.csv"), beside);
        (await site.Api.PostAsync("runs/latest/reevaluate", Caller.Form(("actuals", "link*.csv")))).ExpectProblem(400, "symbolic link");
        (await site.Api.SendAsync(HttpMethod.Put, "inbox/link/new.csv", new StringContent("x"))).ExpectProblem(400, "symbolic link");
        (await site.Api.SendAsync(HttpMethod.Put, "inbox/..%2Fbeside.csv", new StringContent("x"))).ExpectProblem(
            400,
            "not a path inside the inbox"
        );
        (await site.Api.SendAsync(HttpMethod.Delete, "inbox/..%2Fbeside.csv")).ExpectProblem(400, "not a path inside the inbox");
        Assert.Equal(Towns.Actuals([1]), await File.ReadAllTextAsync(beside));
    }

    [Fact]
    public async Task The_openapi_document_is_the_one_in_the_docs()
    {
        var (served, path) = (
            (await site.Api.GetAsync("openapi.json")).Expect(200).Text.ReplaceLineEndings("\n") + "\n",
            Repository.PathOf("docs", "openapi.json")
        );
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            await File.WriteAllTextAsync(path, served);
        }

        Assert.True(
            WithoutProse(served) == WithoutProse(await File.ReadAllTextAsync(path)),
            "The API has changed. Run this test with UPDATE_SNAPSHOTS=1, and check that the diff of docs/openapi.json only adds."
        );

        // Descriptions come from doc comments, whose wording is no part of the promise.
        static string WithoutProse(string document) => Regex.Replace(document, "\"description\": \".*\"", "");
    }
}
