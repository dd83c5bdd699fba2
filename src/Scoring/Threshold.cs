using System.Globalization;
using GotEval.Contracts;

namespace GotEval.Scoring;

/// <summary>A limit on each period's weighted score, in the unit of the costs.</summary>
internal static class Threshold
{
    /// <exception cref="BadInputException">The limit is not a distance.</exception>
    public static double? Checked(double? limit) =>
        limit is not { } given || (double.IsFinite(given) && given >= 0)
            ? limit
            : throw new BadInputException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"--fail-above cannot be {given}. Give a score of zero or more, in the unit of the costs."
                )
            );

    /// <summary>The rows whose weighted score is above the limit. A period with no score crosses nothing.</summary>
    public static IEnumerable<Aggregate> Crossings(IEnumerable<Aggregate> periods, double? limit) =>
        limit is null ? [] : periods.Where(row => row.Headline > limit);
}
