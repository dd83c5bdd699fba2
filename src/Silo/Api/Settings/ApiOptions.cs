namespace GotEval.Silo.Api.Settings;

/// <summary>Who may call the HTTP API, and how much they may ask of it.</summary>
internal sealed record ApiOptions
{
    public const long BytesPerMegabyte = 1_000_000;

    public ApiKeys Keys { get; init; } = new(null, null);

    /// <summary>The largest request body.</summary>
    public long MaxUploadBytes { get; init; } = 1024 * BytesPerMegabyte;

    /// <summary>How many runs may be unfinished or arriving before a submission is told to come back later.</summary>
    public int MaxQueuedRuns { get; init; } = 16;

    /// <summary>Whether to serve the Orleans dashboard.</summary>
    public bool Dashboard { get; init; }
}
