namespace GotEval.Contracts.Scorecards;

/// <summary>The files that a look-back has read, so that it need read only those that are new or changed.</summary>
internal sealed record FileIndex
{
    public IReadOnlyList<IndexedFile> Files { get; init; } = [];

    /// <summary>How they were read, as a hash of the options.</summary>
    public string Options { get; init; } = "";

    /// <summary>The span and first weekday by which their periods were pooled.</summary>
    public string Pool { get; init; } = "";

    /// <summary>The first day that any look-back has reached.</summary>
    public DateOnly? WholeFrom { get; init; }

    /// <summary>Their latest periods, unpooled.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [];

    /// <summary>The latest periods and cutoffs by which their horizons were counted.</summary>
    public IReadOnlyList<string> Timeline { get; init; } = [];

    public string? OnlyProduct { get; init; }

    /// <summary>This index after a night. Files that were pooled in another way are as if never read.</summary>
    public FileIndex With(FileIndex night) =>
        night with
        {
            Files =
            [
                .. night.Files.UnionBy(night.Pool == Pool ? Files : [], file => file.Key).OrderBy(file => file.Key, StringComparer.Ordinal),
            ],
        };
}

/// <summary>A file as it was last read.</summary>
/// <param name="Table">Which table it holds.</param>
/// <param name="Name">Its path in the inbox.</param>
/// <param name="Night">The first night that names it.</param>
/// <param name="Version">The store's version of it.</param>
/// <param name="Options">A hash of the options that it was read with.</param>
internal sealed record IndexedFile(string Table, string Name, DateTimeOffset Night, string Version, string Options)
{
    /// <summary>The periods that have layers of it, unless their scores have been pruned.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [];

    /// <summary>The periods whose rows in it were left out or forgotten. It is read again when one of them changes.</summary>
    public IReadOnlyList<Period> Unheld { get; init; } = [];

    /// <summary>Why this version cannot be read. The rows of an earlier one stay.</summary>
    public string? Error { get; init; }

    /// <summary>The versions of the locale, cost and product tables when it failed, since they may have been the cause.</summary>
    public string? FailedBeside { get; init; }

    [System.Text.Json.Serialization.JsonIgnore]
    public string Key => $"{Table}/{Name}";

    /// <summary>The file once its rows in some periods have been left out or forgotten.</summary>
    public IndexedFile Without(HashSet<Period> periods) =>
        this with
        {
            Periods = [.. Periods.Except(periods)],
            Unheld = [.. Unheld.Union(Periods.Where(periods.Contains))],
        };
}

/// <summary>What a night under a look-back has read. The scorecard takes it in when the night's run ends.</summary>
/// <param name="Index">The index, with only the files that the night has read.</param>
/// <param name="Periods">The periods whose files' layers change, or that the run scores.</param>
/// <param name="LeftOut">The periods whose new rows could not be joined with the held ones.</param>
internal sealed record NightReading(FileIndex Index, IReadOnlyList<PeriodReading> Periods, IReadOnlyList<LeftOutRows> LeftOut)
{
    /// <summary>The last period of the night's own actuals.</summary>
    public Period? LastPeriod { get; init; }
}

/// <param name="Period">The period.</param>
/// <param name="Files">All its layers of files.</param>
/// <param name="Base">Its entry when the night was submitted.</param>
/// <param name="IsScored">Whether the run's input has the whole period.</param>
internal sealed record PeriodReading(Period Period, IReadOnlyList<Layer> Files, SourceEntry? Base, bool IsScored);

/// <summary>A period whose new rows were left out, and why.</summary>
internal sealed record LeftOutRows(Period Period, string Reason);
