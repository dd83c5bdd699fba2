using DuckDB.NET.Data;

namespace GotEval.EndToEnd;

/// <summary>The peer: what a user would run to get plain WAPE from the same files.</summary>
internal static class DuckDb
{
    /// <summary>Makes this program do the peer's job and nothing else.</summary>
    public const string WapeCommand = "duckdb-wape";

    /// <summary>In a process of its own, so that its start, memory and processor time count as the tool's do.</summary>
    public static Task<Measurement> TimeWapeAsync(string forecasts, string actuals, string output) =>
        Child.RunAsync("dotnet", [typeof(DuckDb).Assembly.Location, WapeCommand, forecasts, actuals, output]);

    public static void WriteWape(string forecasts, string actuals, string output) =>
        Run(
            $"""
            COPY (
                SELECT product, period, sum(abs(coalesce(forecast, 0) - coalesce(actual, 0))) / nullif(sum(actual), 0) AS wape
                FROM read_csv({Quoted(forecasts)}) f FULL JOIN read_csv({Quoted(actuals)}) a USING (product, period, locale)
                GROUP BY product, period
                ORDER BY product, period
            ) TO {Quoted(output)} (FORMAT csv)
            """
        );

    public static void WriteParquet(string csv, string parquet) =>
        Run($"COPY (FROM read_csv({Quoted(csv)})) TO {Quoted(parquet)} (FORMAT parquet)");

    /// <summary>Throws unless both files have the same cells with the same WAPE, and the tool solved each cell that has one.</summary>
    public static void RequireAgreement(string scores, string wape)
    {
        var differing = Run(
            $"""
            SELECT count(*)
            FROM read_csv({Quoted(scores)}) ours FULL JOIN read_csv({Quoted(wape)}) peer USING (product, period)
            WHERE ours.product IS NULL OR peer.product IS NULL
                OR (ours.wape IS NULL) <> (peer.wape IS NULL)
                OR abs(ours.wape - peer.wape) > 1e-9 * peer.wape
                OR (peer.wape IS NOT NULL AND (ours.status <> 'scored' OR ours.got IS NULL))
            """
        );
        if (differing is not 0L)
        {
            throw new InvalidOperationException($"{differing} cells of {scores} are unscored, or disagree with DuckDB's WAPE.");
        }
    }

    private static string Quoted(string path) => $"'{path.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>CSV and Parquet are built in, so no extension need ever be fetched.</summary>
    private static object? Run(string sql)
    {
        using var connection = new DuckDBConnection(
            "DataSource=:memory:;autoinstall_known_extensions=false;autoload_known_extensions=false"
        );
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
