namespace GotEval.Contracts.Reading;

/// <summary>The piece has a fault, or is not what it seemed. Its submitter reads it, knowing what came before.</summary>
[GenerateSerializer, Immutable]
internal sealed record PieceDeclined : ReadOutcome;

/// <summary>What reading a piece found, beside its rows. Lines count from the piece's start.</summary>
[GenerateSerializer, Immutable]
internal sealed record PieceFindings : ReadOutcome
{
    /// <summary>Where it stopped: beyond its range, if that ended inside quotes.</summary>
    [Id(0)]
    public long End { get; init; }

    [Id(1)]
    public long Lines { get; init; }

    [Id(2)]
    public required FileRemarks Remarks { get; init; }

    [Id(3)]
    public long IgnoredRows { get; init; }

    /// <summary>In order of first sight, which is how <see cref="Batches"/> numbers their slices.</summary>
    [Id(4)]
    public required SliceSighting[] Slices { get; init; }

    /// <summary>For each column of numbers that has its own decimal mark.</summary>
    [Id(5)]
    public required NumberEvidence[] Numbers { get; init; }

    [Id(6)]
    public KindEvidence? Kinds { get; init; }

    [Id(7)]
    public HierarchyEvidence? Hierarchy { get; init; }

    [Id(8)]
    public required BatchIndex[] Batches { get; init; }
}

[GenerateSerializer, Immutable]
internal sealed record FileRemarks(long Rows, string[] Notes, SkippedRows[] Skipped, string? WhyEmpty);

[GenerateSerializer, Immutable]
internal readonly record struct SkippedRows(string Reason, long FirstLine, long Count);

/// <summary>The first row with some keys other than product and locale, as they are written. A key with no column is null.</summary>
[GenerateSerializer, Immutable]
internal sealed record SliceSighting(
    long Line,
    string? Period,
    string? Cutoff,
    string? Model,
    string? Horizon,
    string? Publication,
    string? Variant,
    int Kind
);

/// <summary>What the numbers of a column say about its decimal mark.</summary>
/// <param name="FirstOfForm">The first number of each way to spell one.</param>
/// <param name="Ambiguous">How many could have decimals or thousands.</param>
/// <param name="Signs">The other things that were seen, as the reader's flags.</param>
[GenerateSerializer, Immutable]
internal sealed record NumberEvidence(NumberExample?[] FirstOfForm, long Ambiguous, int Signs);

[GenerateSerializer, Immutable]
internal sealed record NumberExample(long Line, string Column, string Text);

/// <summary>The kinds of row that a table with several for each forecast has shown.</summary>
/// <param name="Kinds">A bit for each.</param>
/// <param name="Samples">How many samples were kept.</param>
/// <param name="FirstSample">The line of the first.</param>
/// <param name="SampleIds">The first two that differ.</param>
[GenerateSerializer, Immutable]
internal sealed record KindEvidence(int Kinds, long Samples, long FirstSample, string[] SampleIds);

/// <param name="Leaves">The blob that lists the ids' leaves, which matter only if some id is no leaf.</param>
/// <param name="Length">Its size.</param>
/// <param name="Others">The ids that name no locale.</param>
[GenerateSerializer, Immutable]
internal sealed record HierarchyEvidence(string Leaves, int Length, StrayId[] Others);

[GenerateSerializer, Immutable]
internal sealed record StrayId(string Id, long Line, string Column, string? Locale, long Rows);
