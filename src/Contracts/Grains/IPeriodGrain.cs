using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;

namespace GotEval.Contracts.Grains;

/// <summary>Aggregates one period of one run from its stored results, on the silo of the run that asks.</summary>
internal interface IPeriodGrain : IGrainWithStringKey
{
    /// <summary>The call never leaves its silo, so neither its length nor the size of its reply is limited.</summary>
    [ResponseTimeout("1.00:00:00")]
    Task<PeriodTally> Aggregate(
        RunId run,
        ScoreSettings settings,
        string? products,
        Period period,
        string[] results,
        UnforecastProduct[] unforecast,
        CancellationToken cancellationToken
    );
}

[GenerateSerializer, Immutable]
internal sealed record PeriodTally(
    Period Period,
    Dictionary<Series, TallySums> BySeries,
    Dictionary<Series, double> Unforecast,
    PeriodSales? Sales
);
