using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;
using GotEval.Grains.Placement;

namespace GotEval.Grains.Periods;

/// <inheritdoc cref="IPeriodGrain"/>
[BesideCaller]
internal sealed class PeriodGrain(PeriodTallier tallier) : Grain, IPeriodGrain
{
    public async Task<PeriodTally> Aggregate(
        RunId run,
        ScoreSettings settings,
        string? products,
        Period period,
        string[] results,
        UnforecastProduct[] unforecast,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await Task.Run(
                () => tallier.TallyAsync(run, settings, products, period, results, unforecast, cancellationToken),
                cancellationToken
            );
        }
        finally
        {
            DeactivateOnIdle();
        }
    }
}
