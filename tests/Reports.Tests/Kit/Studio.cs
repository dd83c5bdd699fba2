using System.Text;
using GotEval.Engine.Tests;
using GotEval.Input;
using GotEval.Reports.Findings;
using GotEval.Reports.Tables;
using GotEval.Reports.Tests;

[assembly: AssemblyFixture(typeof(Studio))]

namespace GotEval.Reports.Tests;

/// <summary>One embedded silo for all tests, and short ways from rows to a report.</summary>
public sealed class Studio : IAsyncDisposable
{
    /// <summary>Towns a, b and c, at 0, 100 and 300 along a line.</summary>
    public const string Towns = Workbench.ThreeTowns;

    private readonly Lazy<Task<RunResults>> _sample;

    public Studio() => _sample = new(() => Bench.ScoreAsync(Files(Repository.PathOf("samples", "us-states"))));

    internal Workbench Bench { get; } = new();

    internal Task<RunResults> Sample => _sample.Value;

    public ValueTask DisposeAsync() => Bench.DisposeAsync();

    /// <summary>The input files of a folder, under their usual names.</summary>
    internal static InputSet Files(string folder)
    {
        return new InputSet
        {
            Forecasts = Source("forecasts"),
            Actuals = Source("actuals"),
            Locales = Source("locales"),
            Costs = Source("costs"),
        };

        InputSource[] Source(string name) =>
            Path.Combine(folder, $"{name}.csv") is var path && File.Exists(path) ? [InputSource.FromFile(path)] : [];
    }

    internal static Task<RunReport> ReportAsync(RunResults results, string? baseline = null) =>
        RunReport.ReadAsync(results, new ReportOptions(baseline), default);

    internal static List<CsvRow> Rows<TRow>(Table<TRow> table)
    {
        using var csv = new MemoryStream();
        CsvOutput.Write(table, csv);
        return CsvRow.Parse(Encoding.UTF8.GetString(csv.ToArray()));
    }

    internal static string Lines<T>(IEnumerable<T> items, Func<T, FormattableString> line) =>
        string.Concat(items.Select(item => FormattableString.Invariant(line(item)) + "\n"));

    /// <summary>
    /// Rows of <c>model,horizon,product,period,locale,forecast</c> and <c>product,period,locale,actual</c>. Places that start with
    /// <c>from</c> are costs.
    /// </summary>
    internal Task<RunResults> ScoreAsync(string forecasts, string actuals, string places = Towns, ScoreSettings? settings = null)
    {
        var input = new InputSet
        {
            Forecasts = Bench.Source("model,horizon,product,period,locale,forecast\n" + forecasts),
            Actuals = Bench.Source("product,period,locale,actual\n" + actuals),
        };
        return Bench.ScoreAsync(
            places.StartsWith("from", StringComparison.Ordinal)
                ? input with
                {
                    Costs = Bench.Source(places),
                }
                : input with
                {
                    Locales = Bench.Source(places),
                },
            settings
        );
    }
}
