using System.Text;
using GotEval.Contracts.Demand;
using GotEval.Running.Submitting;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>A night on disk, with rows in scattered order and actuals only where something sold.</summary>
internal sealed record NightFiles(Night Night, string Folder)
{
    public string Forecasts => Path.Combine(Folder, "forecasts.csv");

    public string Actuals => Path.Combine(Folder, "actuals.csv");

    /// <summary>All actuals again, with other values for the revised products.</summary>
    public string RevisedActuals => Path.Combine(Folder, "actuals-revised.csv");

    /// <summary>Only the revised products' rows.</summary>
    public string Corrections => Path.Combine(Folder, "corrections.csv");

    public string Places => Path.Combine(Folder, "locales.csv");

    public string[] Csv => OptionsFor(Forecasts, Actuals);

    public string[] RevisedCsv => OptionsFor(Forecasts, RevisedActuals);

    public string[] Parquet => OptionsFor(ParquetOf(Forecasts), ParquetOf(Actuals));

    /// <summary>Writes the CSV files that an earlier run has not left.</summary>
    public static NightFiles Of(Night night, Options options, ScratchFolder scratch)
    {
        var name = $"{night.Name.ToLowerInvariant()}-{night.Cells}x{night.Locales}";
        var files = new NightFiles(night, Directory.CreateDirectory(Path.Combine(options.DataFolder ?? scratch.Root, name)).FullName);
        files.WriteCsv();
        return files;
    }

    public NightFiles WithParquet()
    {
        WriteOnce(ParquetOf(Forecasts), path => DuckDb.WriteParquet(Forecasts, path));
        WriteOnce(ParquetOf(Actuals), path => DuckDb.WriteParquet(Actuals, path));
        return this;
    }

    private static string ParquetOf(string csv) => Path.ChangeExtension(csv, "parquet");

    /// <summary>Renamed once whole, so that an interrupted run leaves nothing to be reused.</summary>
    private static void WriteOnce(string path, Action<string> write)
    {
        if (!File.Exists(path))
        {
            write($"{path}.partial");
            File.Move($"{path}.partial", path);
        }
    }

    /// <summary>Each file has an order of its own, so that no reader gains from rows that line up.</summary>
    private static int[] Shuffled(IEnumerable<int> rows, int seed)
    {
        var order = rows.ToArray();
        new Random(seed).Shuffle(order);
        return order;
    }

    private string[] OptionsFor(string forecasts, string actuals) => ["--forecasts", forecasts, "--actuals", actuals, "--locales", Places];

    private void WriteCsv()
    {
        var (all, revised) = (Enumerable.Range(0, Night.Rows), Night.RevisedProducts());
        var sold = all.Where(row => Night.Sold(row) > 0);
        WriteOnce(Places, path => Geography.Write(path, Night.Locales));
        WriteOnce(Forecasts, path => WriteRows(path, "forecast", Shuffled(all, 1), Night.Forecast, Night.Decimals));
        WriteOnce(Actuals, path => WriteRows(path, "actual", Shuffled(sold, 2), row => Night.Sold(row)));
        WriteOnce(RevisedActuals, path => WriteRows(path, "actual", Shuffled(sold, 3), Latest));
        WriteOnce(Corrections, path => WriteRows(path, "actual", Shuffled(sold.Where(IsRevised), 4), Latest));

        bool IsRevised(int row) => revised.Contains(row / Night.Locales);

        double Latest(int row) => IsRevised(row) ? Night.Revised(row) : Night.Sold(row);
    }

    private void WriteRows(string path, string column, int[] rows, Func<int, double> value, int decimals = 0)
    {
        using var file = new StreamWriter(path, append: false, Encoding.ASCII, 1 << 16);
        file.Write($"product,period,locale,{column}\n");
        var (line, scale) = (new char[64], Math.Pow(10, decimals));
        foreach (var row in rows)
        {
            // A decimal keeps its trailing zeros, and is written several times as fast as a double.
            var rounded = new decimal((int)Math.Round(value(row) * scale), 0, 0, isNegative: false, (byte)decimals);
            var (product, locale) = Math.DivRem(row, Night.Locales);
            _ = line.AsSpan().TryWrite($"sku{product},{DemandFiles.Period},{locale},{rounded}\n", out var length);
            file.Write(line, 0, length);
        }
    }
}
