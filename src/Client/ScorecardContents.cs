using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;

namespace GotEval.Client;

/// <summary>A scorecard's record, for the readers that go through its periods one at a time.</summary>
internal sealed class ScorecardContents(Backend backend, StoredScorecard card)
{
    /// <summary>Every model and horizon that it has had, in order.</summary>
    public IReadOnlyList<Series> Series => card.Series;

    public Task<ScorecardSlice> SliceAsync(IReadOnlyCollection<Period> periods, CancellationToken cancellationToken) =>
        ScorecardSlice.ReadAsync(backend, card, card.Periods.Where(entry => periods.Contains(entry.Period)), cancellationToken);
}
