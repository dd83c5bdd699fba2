using System.Globalization;
using GotEval.Contracts;

namespace GotEval.Reports.Findings;

/// <summary>Everything that a run counted instead of scoring, in words.</summary>
internal static class RunWarnings
{
    public static IEnumerable<string> Of(RunInfo run)
    {
        (long Count, string One, string Many, string Outcome)[] counted =
        [
            (
                run.MissingLocales,
                "absent forecast row",
                "absent forecast rows",
                run.Settings.AbsentForecasts == AbsentRule.Unknown ? "taken as unknown" : "taken as zero"
            ),
            (run.UnknownLocales, "locale with an unknown value", "locales with unknown values", "left out of both sides"),
            (run.Clipped, "negative value", "negative values", "taken as zero"),
            (run.Input.SummedRows, "duplicate row", "duplicate rows", "added up"),
            (run.Input.IgnoredRows, "row", "rows", "of ignored locales dropped"),
            (run.ActualsWithoutForecast, "product-period", "product-periods", "with actuals and no forecast"),
            Cells(CellStatus.NoActuals, "with no actuals"),
            Cells(CellStatus.ZeroActual, "whose actuals add up to zero"),
            Cells(CellStatus.ZeroForecast, "whose forecast adds up to zero"),
            Cells(CellStatus.UnknownForecast, "whose forecast is unknown everywhere"),
            Cells(CellStatus.UnknownActual, "whose actuals are unknown everywhere"),
            Cells(CellStatus.Infeasible, "with no plan on the allowed lanes"),
            Cells(CellStatus.NotConverged, "not converged"),
            Cells(CellStatus.Failed, "failed"),
        ];
        return counted
            .Where(item => item.Count > 0)
            .Select(item =>
                string.Create(CultureInfo.InvariantCulture, $"{item.Count:N0} {(item.Count == 1 ? item.One : item.Many)} {item.Outcome}")
            );

        (long, string, string, string) Cells(CellStatus status, string outcome) =>
            (run.Statuses.GetValueOrDefault(status), "cell", "cells", outcome);
    }
}
