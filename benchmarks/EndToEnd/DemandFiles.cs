using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.EndToEnd;

/// <summary>A catalogue of any size, with a cell for each product and both a forecast and an actual at every locale.</summary>
/// <remarks>Every value is a function of its row, so the rows can be written in scattered order without holding them.</remarks>
internal sealed record DemandFiles(string Folder, int Cells, int Locales)
{
    public const string Period = "2025-01-06";

    /// <summary>A prime above any row count, so stepping by it visits each row once.</summary>
    private const long Stride = 2_654_435_761;

    public string Forecasts => Path.Combine(Folder, "forecasts.csv");

    public string Actuals => Path.Combine(Folder, "actuals.csv");

    public string Places => Path.Combine(Folder, "locales.csv");

    public string[] Options => ["--forecasts", Forecasts, "--actuals", Actuals, "--locales", Places];

    /// <summary>Forecasts and actuals each stray from the truth by up to 30%, for a WAPE near 20%.</summary>
    public DemandFiles Write(bool sorted)
    {
        Directory.CreateDirectory(Folder);
        Geography.Write(Places, Locales);
        var sizes = Geography.Sizes(Locales);
        Parallel.Invoke(() => WriteDemand(Forecasts, "forecast", stream: 4), () => WriteDemand(Actuals, "actual", stream: 5));
        return this;

        void WriteDemand(string path, string column, int stream)
        {
            using var file = new StreamWriter(path, append: false, System.Text.Encoding.ASCII, 1 << 16);
            file.Write($"product,period,locale,{column}\n");
            var line = new char[64];
            var rows = (long)Cells * Locales;
            for (var written = 0L; written < rows; written++)
            {
                var row = sorted ? written : written * Stride % rows;
                var (product, locale) = Math.DivRem(row, Locales);
                var (units, hundredths) = Math.DivRem((int)(100 * sizes[locale] * Draws.Stray(row, stream)), 100);
                _ =
                    column == "forecast"
                        ? line.AsSpan().TryWrite($"sku{product},{Period},{locale},{units}.{hundredths:D2}\n", out var length)
                        : line.AsSpan().TryWrite($"sku{product},{Period},{locale},{units}\n", out length);
                file.Write(line, 0, length);
            }
        }
    }
}
