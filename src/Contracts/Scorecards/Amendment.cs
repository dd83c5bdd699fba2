using GotEval.Contracts.Demand;

namespace GotEval.Contracts.Scorecards;

/// <summary>Names one row of demand. Its locale is an id, since the indices change with the geography.</summary>
/// <param name="Cell">The product and period.</param>
/// <param name="Series">The model and horizon of a forecast. Null for an actual.</param>
/// <param name="Locale">The locale.</param>
internal readonly record struct RowKey(ProductPeriodKey Cell, Series? Series, string Locale);

/// <summary>A value that stands in place of the source's. NaN is unknown.</summary>
/// <param name="Key">The row.</param>
/// <param name="Value">The corrected value.</param>
/// <param name="Source">The source's own value. Null if it has no such row.</param>
/// <param name="StandsAlone">
/// Whether the source has no row at all of that forecast or those actuals, so the corrections are all of it.
/// </param>
internal sealed record Amendment(RowKey Key, double Value, double? Source = null, bool StandsAlone = false);

/// <summary>The corrections of one run.</summary>
/// <param name="Applied">Every row in which its stored input differs from its source.</param>
/// <param name="Requested">The rows that it is to add to its scorecard, those that other runs hold included.</param>
internal sealed record RunAmendments(IReadOnlyList<Amendment> Applied, IReadOnlyList<Amendment> Requested)
{
    public static RunAmendments None { get; } = new([], []);
}

/// <summary>A correction as its scorecard keeps it.</summary>
/// <param name="Row">The row, with its corrected value and its source's.</param>
/// <param name="Was">Its value just before.</param>
/// <param name="Origin">The run whose files it corrects. Only a newer one can end it.</param>
/// <param name="Made">The run that made it, and when.</param>
/// <param name="Files">The files that it came in.</param>
/// <param name="Ended">The run that brought another value, and when.</param>
internal sealed record LedgerRow(Amendment Row, double? Was, RunId Origin, Stamp Made, string Files, Stamp? Ended = null);

internal readonly record struct Stamp(RunId Run, DateTimeOffset Time);
