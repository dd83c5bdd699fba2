namespace GotEval.Cli.Terminal;

/// <summary>A size for people.</summary>
internal static class ByteCount
{
    public static string Of(long bytes) =>
        bytes switch
        {
            < 1_000 => $"{bytes} B",
            < 1_000_000 => $"{bytes / 1e3:0.0} kB",
            < 1_000_000_000 => $"{bytes / 1e6:0.0} MB",
            _ => $"{bytes / 1e9:N1} GB",
        };
}
