using System.Globalization;
using GotEval.Contracts;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>Splits a plan's cost into moves between locales, demand forecast too early, and demand forecast too late.</summary>
internal sealed class Timing : Measure
{
    /// <summary>Leaves room to add the charges of any span to any cost.</summary>
    private const double LargestCharge = 1e100;

    private static readonly string[] Parts = ["place_cost", "early_cost", "late_cost"];

    public static SumRollup Place { get; } = Rollup.WeightedMean(Parts[0]);

    public static SumRollup Early { get; } = Rollup.WeightedMean(Parts[1]);

    public static SumRollup Late { get; } = Rollup.WeightedMean(Parts[2]);

    public override IReadOnlyList<string> Stored => Parts;

    public override IReadOnlyList<Rollup> Rollups => [Place, Early, Late];

    public override IReadOnlyList<Setting> Settings =>
        [
            new(
                "--early-cost",
                "COST",
                "With --pool, demand keeps its own period, and a unit costs this much more for each period it was forecast too early.",
                settings => settings.EarlyCost,
                (settings, cost) => settings with { EarlyCost = cost }
            ),
            new(
                "--late-cost",
                "COST",
                "The same for each period too late. Either of the two, given alone, serves for both.",
                settings => settings.LateCost,
                (settings, cost) => settings with { LateCost = cost }
            ),
        ];

    public override bool AppliesTo(ScoreSettings settings) => settings.IsTimed;

    public override void Check(ScoreSettings settings)
    {
        foreach (var charge in Settings)
        {
            charge.Require(
                settings,
                cost => cost is >= 0 and <= LargestCharge,
                "a cost of zero or more for one unit and period, such as 40"
            );
        }
    }

    public override void FromSolver(SolvedCell cell, Span<double> figures)
    {
        if (cell.Split is var (place, early, late))
        {
            (figures[0], figures[1], figures[2]) = (place, early, late);
        }
    }

    public override string? Remark(Figures cell, Func<double?, string> distance) =>
        cell[Parts[1]] + cell[Parts[2]] is > 0 and var time ? $", of which {distance(time)} is for timing" : null;

    public override KeyValuePair<string, string>? Finding(IReadOnlyList<Aggregate> rows, Func<double?, string> distance)
    {
        var (place, early, late) = (Place.Pool(rows), Early.Pool(rows), Late.Pool(rows));
        return place + early + late > 0
            ? new(
                "When",
                $"Of its score, {Part(place)} is for place, {Part(early)} for demand forecast too early, and {Part(late)} for too late."
            )
            : null;

        string Part(double? cost) =>
            string.Create(CultureInfo.InvariantCulture, $"{distance(cost)} ({100 * cost / (place + early + late):0}%)");
    }
}
