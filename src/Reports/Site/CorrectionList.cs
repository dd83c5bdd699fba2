using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>The rows of a scorecard that were ever corrected, newest first.</summary>
internal sealed record CorrectionList(ScorecardInfo Info, IReadOnlyList<CorrectedRow> Rows);
