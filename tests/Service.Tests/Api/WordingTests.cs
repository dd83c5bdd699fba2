using System.Text.Json.Nodes;
using GotEval.Cli;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using GotEval.Storage.Formats;

namespace GotEval.Service.Tests;

public sealed class WordingTests
{
    [Theory]
    [InlineData("Add them up with --duplicates sum.", "Add them up with `duplicates=sum`.")]
    [InlineData("Give --locales or --costs, not both", "Give `locales` or `costs`, not both")]
    [InlineData("Give it with --locales instead of --costs.", "Give it with `locales` instead of `costs`.")]
    [InlineData("Give --column product=NAME, or see --date-format.", "Give `columns=product=NAME`, or see `date_format`.")]
    [InlineData("Drop it with --ignore-locale total.", "Drop it with `ignored_locales=total`.")]
    [InlineData("--ignore-locale a --ignore-locale \"b c\"", "`ignored_locales=a` `ignored_locales=\"b c\"`")]
    [InlineData("Give --absent actuals=unknown. If not", "Give `absent_actuals=unknown`. If not")]
    [InlineData("--common-locales scores all alike", "`common_locales=true` scores all alike")]
    [InlineData("as --as-of says; `--noise-draws 20` measures", "as `as_of` says; `noise_draws=20` measures")]
    [InlineData("`goteval wait 1-2` waits", "`GET /api/v1/runs/1-2?wait=300` waits")]
    [InlineData("The run's \"x --pool week\" and ' --pool' in a--b.csv and --c.csv", null)]
    [InlineData("Raise the server's --max-upload-mb.", null)]
    public void Options_become_fields_and_users_text_stays(string message, string? expected) =>
        Assert.Equal(expected ?? message, RequestWording.Of(message, isNested: false));

    [Fact]
    public void Every_option_that_a_schedule_takes_becomes_a_field_that_a_request_has()
    {
        var fields = FormFields
            .Of(Json.Options.GetTypeInfo(typeof(ScheduleBody)))
            .Select(place => $"{place.Group}.{place.Field.Name}".TrimStart('.'));
        var add = CommandTree
            .Create()
            .Subcommands.Single(command => command.Name == "schedule")
            .Subcommands.Single(command => command.Name == "add");
        var options = add.Options.Select(option => option.Name).Except(["--store", "--cluster", "--replace"]);

        var named = options.Select(option => RequestWording.Of(option == "--absent" ? "--absent actuals=zero" : option, isNested: true));

        Assert.Empty(named.Select(text => text.Trim('`').Split('=')[0]).Except(fields));
    }

    [Fact]
    public async Task An_error_names_the_field_as_the_request_would_give_it_and_that_settles_it()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        var twice = Towns.Actuals([10]) + $"p0,{Towns.Day},b,5\n";
        foreach (var (name, text) in new[] { ("f", Towns.Forecasts(1)), ("a", twice), ("l", Towns.Locales) })
        {
            (await api.SendAsync(HttpMethod.Put, $"inbox/{name}.csv", new StringContent(text))).Expect(204);
        }

        (string, string)[] form = [("forecasts", "f.csv"), ("actuals", "a.csv"), ("locales", "l.csv")];
        var json = new JsonObject(form.Select(part => KeyValuePair.Create(part.Item1, (JsonNode?)new JsonArray(part.Item2))));

        (await api.PostAsync("runs", Caller.Form(form))).ExpectProblem(400, "`duplicates=sum`");
        (await api.PostAsync("runs", Caller.Json(json.ToJsonString()))).ExpectProblem(400, "`input_options.duplicates=sum`");
        (await api.GetAsync("runs/latest")).ExpectProblem(404, "`POST /api/v1/runs`");
        await api.FinishAsync(await api.PostAsync("runs", Caller.Form([.. form, ("duplicates", "sum")])));
    }
}
