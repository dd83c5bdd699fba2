using System.Globalization;
using System.Text.Json;
using GotEval.Silo.Api.Responses;
using GotEval.Testing;
using Parquet.Serialization;

namespace GotEval.Engine.Tests;

/// <summary>The input options, <c>validate</c> and the result formats, through the tool itself.</summary>
public sealed class InputCommandTests : IDisposable
{
    private const string Forecasts = "product,period,locale,forecast\n=tea,2025-02-01,A,3\n=tea,2025-02-01,B,1\njam,2025-02-01,A,1\n";
    private const string Actuals = "product,period,locale,actual\n=tea,2025-02-01,A,1\n=tea,2025-02-01,B,3\n";

    private readonly ScratchFolder _scratch = new();
    private readonly Tool _tool;

    public InputCommandTests()
    {
        _tool = new Tool(_scratch.Root);
        _scratch.Write("f.csv", Forecasts);
        _scratch.Write("a.csv", Actuals);
        _scratch.Write("l.csv", "locale,x,y\nA,0,0\nB,100,0\n");
    }

    private static string[] Clean => ["--forecasts", "f.csv", "--actuals", "a.csv", "--locales", "l.csv"];

    [Fact]
    public async Task Options_settle_untidy_files_from_a_pipe_and_hold_for_corrections()
    {
        _scratch.Write("f1.csv", "outlet;date;forecast\nA;01/02/2025;1.500\nUS;01/02/2025;4\n");
        _scratch.Write("f2.csv", "outlet;date;forecast\nb;01/02/2025;250\nb;01/02/2025;250\n");
        _scratch.Write("late.csv", "outlet;date;actual\nB;01/02/2025;1\n");
        using var process = _tool.Start(
            "score",
            "--forecasts",
            "f1.csv",
            "f2.csv",
            "--actuals",
            "-",
            "--locales",
            "l.csv",
            "--cost-power",
            "2",
            "--column",
            "locale=outlet",
            "--date-format",
            "dmy",
            "--decimal",
            "comma",
            "--duplicates",
            "sum",
            "--ignore-locale",
            "US"
        );
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(Actuals);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, await output + await error);
        await _tool.SucceedAsync("reevaluate", "latest", "--actuals", "late.csv", "--out", "late");

        var score = Assert.Single(CsvRow.ReadFile(_scratch.PathOf("results", "scores.csv")));
        Assert.Equal(("2025-02-01", 2000), (score["period"], score.Number("forecast_total")));
        Assert.Equal(5000, score.Number("got"), 1e-6);
        Assert.Equal(2500, Assert.Single(CsvRow.ReadFile(_scratch.PathOf("late", "scores.csv"))).Number("got"), 1e-6);
    }

    [Fact]
    public async Task Days_are_pooled_as_the_refusal_advises_and_a_day_cannot_then_replace_its_week()
    {
        _scratch.Write("f.csv", "period,locale,forecast\n2025-02-08,A,28\n2025-02-15,A,28\n");
        _scratch.Write(
            "a.csv",
            "period,locale,actual\n" + string.Concat(Enumerable.Range(2, 14).Select(day => $"2025-02-{day:00},A,3\n2025-02-{day:00},B,1\n"))
        );
        _scratch.Write("late.csv", "period,locale,actual\n2025-02-02,B,2\n");
        string[] pooled = [.. Clean, "--pool", "week", "--week-start", "sunday"];

        var refused = await _tool.RunAsync(["score", .. Clean]);
        var validated = await _tool.SucceedAsync(["validate", .. pooled]);
        await _tool.SucceedAsync(["score", .. pooled]);
        var corrected = await _tool.RunAsync("reevaluate", "latest", "--actuals", "late.csv");
        var unpooled = await _tool.RunAsync("reevaluate", "latest", "--actuals", "late.csv", "--pool", "none");

        Assert.Equal((2, 2, 2), (refused.ExitCode, corrected.ExitCode, unpooled.ExitCode));
        Assert.Contains("--pool week --week-start sunday", refused.Error);
        Assert.Contains("days, pooled into weeks from Sunday", validated.Output);
        Assert.Contains("rows cannot correct it", corrected.Error);
        Assert.Contains("A run keeps its periods", unpooled.Error);
        Assert.Equal(
            [("2025-02-02", 25), ("2025-02-09", 25)],
            CsvRow.ReadFile(_scratch.PathOf("results", "scores.csv")).Select(row => (row["period"], Math.Round(row.Number("got"), 6)))
        );
    }

    [Fact]
    public async Task Published_hub_files_score_on_the_built_in_states_in_miles()
    {
        await _tool.SucceedAsync(
            "score",
            "--forecasts",
            Repository.ReferenceData("as-published", "2025-01-11-*"),
            "--actuals",
            Repository.ReferenceData("as-published", "target-hospital-admissions.csv"),
            "--locales",
            "us-states",
            "--ignore-locale",
            "US",
            "--unit",
            "mi"
        );

        var expected = CsvRow.ReadFile(Repository.ReferenceData("flu", "expected.csv")).ToDictionary(Key, row => row.Number("got"));
        var scores = CsvRow.ReadFile(_scratch.PathOf("results", "scores.csv"));
        Assert.Equal(Enumerable.Repeat("scored", 8), scores.Select(row => row["status"]));
        Assert.All(scores[..4], row => Assert.Equal(1, row.Number("got") * 1.609344 / expected[Key(row)], 1e-7));

        static (string, string, string) Key(CsvRow row) => (row["model"], row["horizon"], row["period"]);
    }

    [Fact]
    public async Task Json_and_parquet_results_hold_what_csv_does()
    {
        await _tool.SucceedAsync(["score", .. Clean]);
        await _tool.SucceedAsync("export", "latest", "--format", "json");
        await _tool.SucceedAsync("export", "latest", "--format", "parquet");

        foreach (var table in new[] { "scores", "periods", "models" })
        {
            var csv = CsvRow.ReadFile(_scratch.PathOf("results", $"{table}.csv"));
            var header = File.ReadLines(_scratch.PathOf("results", $"{table}.csv")).First().Split(',');

            // Only a spreadsheet needs the apostrophe.
            var expected = csv.SelectMany(row => header, (row, name) => (name, row[name].TrimStart('\''))).ToList();
            using var json = JsonDocument.Parse(File.ReadAllText(_scratch.PathOf("results", $"{table}.json")));
            Assert.Equal(
                expected,
                json.RootElement.EnumerateArray()
                    .SelectMany(row => row.EnumerateObject(), (_, field) => (field.Name, field.Value.ToString()))
            );
            Assert.Equal(expected, await ReadParquetAsync(_scratch.PathOf("results", $"{table}.parquet")));
        }
    }

    [Fact]
    public async Task An_earlier_runs_tables_go_whatever_their_format_and_a_users_own_files_stay()
    {
        await _tool.SucceedAsync(["score", .. Clean]);
        await _tool.SucceedAsync("export", "latest", "--format", "parquet", "--no-report");
        _scratch.Write("results/models.csv", Forecasts);
        _scratch.Write("results/periods.parquet", "mine");

        await _tool.SucceedAsync(["score", .. Clean, "--format", "json", "--no-report"]);

        Assert.Equal(["models.csv", "models.json", "periods.json", "periods.parquet", "run.json", "scores.json"], Listing());
        Assert.Equal(Forecasts, File.ReadAllText(_scratch.PathOf("results", "models.csv")));

        File.Delete(_scratch.PathOf("results", "models.csv"));
        await _tool.SucceedAsync(["score", .. Clean, "--no-report"]);

        Assert.Equal(["models.csv", "periods.csv", "periods.parquet", "run.json", "scores.csv"], Listing());

        IEnumerable<string?> Listing() => Directory.GetFiles(_scratch.PathOf("results")).Select(Path.GetFileName).Order();
    }

    [Fact]
    public async Task Validate_explains_the_input_and_stores_nothing()
    {
        var result = await _tool.SucceedAsync(["validate", .. Clean, "--out", "results", "--lambda", "10", "--fail-above", "5"]);

        Assert.Contains("separated by commas", result.Output);
        Assert.Contains("2 in all, 1 with actuals", result.Output);
        Assert.Matches("only forecasts +\\(\"jam\", \"2025-02-01\"\\)", result.Output);
        Assert.Empty(Directory.GetDirectories(_scratch.Root));
    }

    [Fact]
    public async Task Validate_lists_the_first_twenty_problems()
    {
        _scratch.Write("f.csv", Forecasts + string.Concat(Enumerable.Repeat("jam,2025-02-01,B,lots\n", 30)));

        var result = await _tool.RunAsync(["validate", .. Clean]);

        Assert.Equal(2, result.ExitCode);
        Assert.Equal(20, result.Output.Split('\n').Count(line => line.Contains("\"lots\" is not a number")));
        Assert.Contains("over 20 problems", result.Error);
    }

    [Theory]
    [InlineData("reevaluate --actuals a.csv latest", "--actuals takes several paths, and took 'latest' for one. Put RUN before")]
    [InlineData("export", "RUN is missing. A run id, 'latest'")]
    [InlineData("export --outt results", "'--outt' is not a command or option")]
    public async Task A_missing_run_is_explained(string commandLine, string problem)
    {
        var result = await _tool.RunAsync(commandLine.Split(' '));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(problem, result.Error);
    }

    [Theory]
    [InlineData("--negatve", "fail", "'--negatve' is not a command or option")]
    [InlineData("--negative", "1", "clip, fail")]
    [InlineData("--format", "xml", "csv, parquet, json")]
    public async Task A_bad_option_is_named(string option, string value, string problem)
    {
        var result = await _tool.RunAsync(["score", .. Clean, option, value]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(problem, result.Error);
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task<List<(string Name, string Text)>> ReadParquetAsync(string path)
    {
        await using var file = File.OpenRead(path);
        var table = await ParquetSerializer.DeserializeUntypedAsync(file);
        return
        [
            .. table.Data.SelectMany(
                _ => table.Schema.DataFields,
                (row, field) => (field.Name, Convert.ToString(row.GetValueOrDefault(field.Name), CultureInfo.InvariantCulture) ?? "")
            ),
        ];
    }
}
