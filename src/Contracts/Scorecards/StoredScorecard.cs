namespace GotEval.Contracts.Scorecards;

/// <summary>The one record of a scorecard that ever changes. All that it names is immutable, so one write makes a whole change.</summary>
internal sealed record StoredScorecard(string Name)
{
    public DateTimeOffset? Updated { get; init; }

    /// <summary>When it was made from runs that had ended before. Their alerts are no news.</summary>
    public DateTimeOffset? Rebuilt { get; init; }

    /// <summary>In stored order.</summary>
    public IReadOnlyList<PeriodEntry> Periods { get; init; } = [];

    /// <summary>The rows that each period's scores follow from, and those that wait for the other side. In stored order.</summary>
    public IReadOnlyList<SourceEntry> Sources { get; init; } = [];

    /// <summary>Runs that entered before this time left no layers of their own. Null until the holders' have been made.</summary>
    public DateTimeOffset? SourcesSince { get; init; }

    /// <summary>The name of its <see cref="FileIndex"/>, once a look-back has fed it.</summary>
    public string? Files { get; init; }

    /// <summary>The alerts whose causes have not gone, oldest first. Null in a record of an earlier release.</summary>
    public IReadOnlyList<StandingAlert>? Standing { get; init; }

    /// <summary>The corrections that have been undone.</summary>
    public IReadOnlyList<RunId> Withdrawn { get; init; } = [];

    /// <summary>Whether the user has removed it. The empty record keeps it from being made again from its runs.</summary>
    public bool IsForgotten { get; init; }

    /// <summary>The corrections of each period that has some, whether or not it has scores.</summary>
    public IReadOnlyList<LedgerEntry> Ledgers { get; init; } = [];

    /// <summary>Each way in which some run was scored. Holders refer to them by index.</summary>
    public IReadOnlyList<ScoreBasis> Bases { get; init; } = [];

    /// <summary>Every model and horizon that it has seen, in order.</summary>
    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>How the latest night's files were read.</summary>
    public InputOptions InputOptions { get; init; } = new();

    /// <summary>How the latest night was summed up.</summary>
    public RunTerms Terms { get; init; } = RunTerms.None;

    /// <summary>In the order in which they were taken in.</summary>
    public IReadOnlyList<Night> Nights { get; init; } = [];

    /// <summary>Runs that were dealt with and stand for no night, such as a correction that had to be made again on a newer run.</summary>
    public IReadOnlyList<RunId> Passed { get; init; } = [];
}

/// <summary>The scores of one period.</summary>
/// <param name="Period">The period.</param>
/// <param name="Sheet">The name of its <see cref="PeriodSheet"/>.</param>
/// <param name="Holders">The runs that its scores come from. Each cell names one by its index.</param>
/// <param name="Actuals">How many actuals the scores rest on.</param>
internal sealed record PeriodEntry(Period Period, string Sheet, IReadOnlyList<Holder> Holders, ActualCounts Actuals);

/// <summary>A run that holds some cells of a period.</summary>
/// <param name="Run">The run.</param>
/// <param name="Origin">The run that read the files. Of two holders, that with the later origin is the newer.</param>
/// <param name="Basis">How it was scored, as an index into the scorecard's bases.</param>
/// <param name="Content">A hash of what its scores of the period follow from. A run with the same takes over without reading any.</param>
/// <param name="Products">The name of its product table.</param>
internal sealed record Holder(RunId Run, RunId Origin, int Basis, string Content, string? Products)
{
    /// <summary>Whether the period has other cells than just the run's own.</summary>
    public bool IsPartial { get; init; }
}

/// <summary>Products with actuals, their rows, and their units. The rows are zero where the first release did not count them.</summary>
internal readonly record struct ActualCounts(long Products, long Rows, double Units)
{
    public static ActualCounts operator +(ActualCounts a, ActualCounts b) =>
        new(a.Products + b.Products, a.Rows + b.Rows, a.Units + b.Units);
}

/// <summary>The stored corrections of one period, and how many of them still hold.</summary>
internal sealed record LedgerEntry(Period Period, string Blob, int InForce);

/// <summary>All that must be alike for scores to be added up.</summary>
/// <param name="Settings">The run's settings.</param>
/// <param name="Costs">The name of its stored geography.</param>
/// <param name="Places">A hash of its locales' ids and costs, which a new name or outline leaves as it is.</param>
/// <param name="Locales">How many locales it has.</param>
/// <param name="Unit">The unit of its scores.</param>
/// <param name="CostScale">The cost scale that was used.</param>
/// <param name="Pool">The span that it was added up over.</param>
internal sealed record ScoreBasis(
    ScoreSettings Settings,
    string Costs,
    string Places,
    int Locales,
    string Unit,
    double? CostScale,
    PoolSpan Pool
);
