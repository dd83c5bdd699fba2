using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Reports.Tables;
using GotEval.Storage.Formats;

namespace GotEval.Reports;

/// <summary>The two tables of a blend. Users' scripts rely on their columns: add at the end, and never rename.</summary>
internal static class BlendExport
{
    public const string ForecastsFile = "forecasts.csv";
    public const string WeightsFile = "weights.csv";

    private const string WeightsMark = "actuals_through";

    public static Table<ForecastRow> Forecasts(IEnumerable<ForecastRow> rows, bool hasHorizons = true) =>
        new Columns<ForecastRow>()
            .Text("model", row => row.Model)
            .Text("horizon", row => row.Horizon, when: hasHorizons)
            .Text("product", row => row.Product)
            .Text("period", row => row.Period)
            .Text("locale", row => row.Locale)
            .Number("forecast", row => double.IsNaN(row.Forecast) ? null : row.Forecast)
            .Over(rows);

    public static Table<BlendWeight> Weights(IEnumerable<BlendWeight> rows) =>
        new Columns<BlendWeight>()
            .Text("model", row => row.Series.Model)
            .Text("horizon", row => row.Series.Horizon)
            .Text("period", row => row.Period.Label)
            .Number("weight", row => row.Weight)
            .Text("objective", row => row.Objective is { } objective ? Json.NameOf(objective) : null)
            .Text(WeightsMark, row => row.ActualsThrough?.Label)
            .Over(rows);

    public static bool HasHorizons(Blend blend) => blend.Weights.Any(row => row.Series.Horizon.Length > 0);

    /// <summary>Users call their own input forecasts.csv, so a file is replaced only where the weights beside it are a blend's.</summary>
    /// <exception cref="BadInputException">The folder holds a user's own file of either name.</exception>
    public static void Check(OutputFolder folder)
    {
        var (forecasts, weights) = (Path.Combine(folder.Path, ForecastsFile), Path.Combine(folder.Path, WeightsFile));
        var isOwn =
            File.Exists(weights) && File.ReadLines(weights).FirstOrDefault()?.Contains(WeightsMark, StringComparison.Ordinal) == true;
        string[] foreign =
            !isOwn ? [forecasts, weights]
            : HasOwnColumns(forecasts) ? []
            : [forecasts];
        if (Array.Find(foreign, Path.Exists) is { } other)
        {
            throw new BadInputException($"{other} is not from a blend, so it was left alone. Give --out another folder.");
        }

        static bool HasOwnColumns(string path) =>
            File.Exists(path)
            && File.ReadLines(path).FirstOrDefault()
                is "model,horizon,product,period,locale,forecast"
                    or "model,product,period,locale,forecast";
    }

    public static async Task StageAsync(Blend blend, OutputFolder folder, CancellationToken cancellationToken)
    {
        var rows = blend.ReadBatchesAsync(cancellationToken).ToBlockingEnumerable(cancellationToken).SelectMany(batch => batch);
        await Task.Run(
            () => folder.Stage(ForecastsFile, file => CsvOutput.Write(Forecasts(rows, HasHorizons(blend)), file)),
            cancellationToken
        );
        folder.Stage(WeightsFile, file => CsvOutput.Write(Weights(blend.Weights), file));
    }
}
