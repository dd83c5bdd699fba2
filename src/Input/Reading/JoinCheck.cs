using GotEval.Contracts;

namespace GotEval.Input.Reading;

/// <summary>Refuses input in which no forecast meets any actuals, since its keys must be spelled in two ways.</summary>
internal static class JoinCheck
{
    public static void RequireAny(ValidatedInput input)
    {
        var (forecasts, actuals) = (new KeySample(), new KeySample());
        foreach (var (key, hasForecasts, hasActuals) in input.ReadKeys())
        {
            if (hasForecasts && hasActuals)
            {
                return;
            }

            (hasForecasts ? forecasts : actuals).Add(key);
        }

        var remedy =
            !forecasts.Products.Overlaps(actuals.Products)
                ? "They share no product: spell products alike in both, or name the right column with --column product=NAME."
            : !forecasts.Periods.Overlaps(actuals.Periods)
                ? "They share no period: "
                    + "check that both cover the same time, and see --date-format, --column period=NAME, --period-zone and --pool."
            : "Check that both cover the same products in the same periods.";
        throw new BadInputException(
            $"No forecast finds any actuals. As (product, period), the forecasts have {forecasts}; the actuals have {actuals}. {remedy}"
        );
    }
}
