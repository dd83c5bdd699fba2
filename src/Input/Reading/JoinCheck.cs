using GotEval.Contracts;
using GotEval.Contracts.Reading;

namespace GotEval.Input.Reading;

/// <summary>Refuses input in which no forecast meets any actuals, since its keys must be spelled in two ways.</summary>
internal static class JoinCheck
{
    private const Sides Apart = Sides.OnlyForecasts | Sides.OnlyActuals;

    public static void RequireAny(InputTally input)
    {
        if (input.Periods.Values.Any(sides => sides.HasFlag(Sides.Both)))
        {
            return;
        }

        var remedy =
            !input.Products.Values.Any(product => product.Sides == Apart)
                ? "They share no product: spell products alike in both, or name the right column with --column product=NAME."
            : !input.Periods.ContainsValue(Apart)
                ? "They share no period: "
                    + "check that both cover the same time, and see --date-format, --column period=NAME, --period-zone and --pool."
            : "Check that both cover the same products in the same periods.";
        throw new BadInputException(
            $"No forecast finds any actuals. As (product, period), the forecasts have {KeySample.Show(input.OnlyForecasts)}; "
                + $"the actuals have {KeySample.Show(input.OnlyActuals)}. {remedy}"
        );
    }
}
