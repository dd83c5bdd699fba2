using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Reports.Markup;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Terminal;

/// <summary>
/// What a blend prints: its score beside the best model's and that of equal weights, the verdict, and its newest weights.
/// </summary>
internal static class BlendText
{
    private const int MostWeights = 8;

    public static void Print(Blend blend)
    {
        Console.WriteLine(
            $"Blend of run {blend.Run.Id}, fitted to {Json.NameOf(blend.Objective)}. Each forecast uses only earlier actuals."
        );
        Console.WriteLine();
        if (blend is { AgainstBest: { } best, AgainstEqualWeights: { } equal })
        {
            var (metric, unit) = (Words.MetricOf(blend.Run), Words.UnitOf(blend.Run));
            (string Name, ModelComparison Pair)[] rivals = [($"{best.Baseline} (best model)", best), (equal.Baseline, equal)];
            var byDistance = rivals.Select(one => RowOf($"{metric} ({unit})", one.Name, one.Pair, one.Pair.Score, one.Pair.Verdict));
            var byEnergy = rivals
                .Where(one => one.Pair.EnergyVerdict is not null)
                .Select(one => RowOf("Energy", one.Name, one.Pair, one.Pair.Energy, one.Pair.EnergyVerdict.GetValueOrDefault()));
            TextTable.Print(
                ["Measure", "Against", "Blend", "Theirs", "Difference, 95%", "Cells", "Verdict"],
                blend.JudgedBy == RankMeasure.Energy ? byEnergy.Concat(byDistance) : byDistance.Concat(byEnergy),
                labels: 2
            );
            Console.WriteLine();
        }

        Console.WriteLine(UserText.Printable(blend.Finding));
        Console.WriteLine();
        PrintNewest(blend.Weights);
    }

    private static string[] RowOf(string measure, string rival, ModelComparison pair, Difference figures, Verdict verdict) =>
        [
            measure,
            rival,
            ClosingTables.Distance(figures.Model),
            ClosingTables.Distance(figures.Baseline),
            figures.Low is null ? "-" : $"{ClosingTables.Distance(figures.Low)} to {ClosingTables.Distance(figures.High)}",
            $"{pair.SharedCells:N0}",
            Json.NameOf(verdict),
        ];

    private static void PrintNewest(IReadOnlyList<BlendWeight> weights)
    {
        if (weights is not [.., var last])
        {
            return;
        }

        var newest = weights.Where(row => row.Period == last.Period && row.Series.Horizon == last.Series.Horizon);
        TextTable.Print(
            ["Model", $"Weight in {last.Period}{(last.Series.Horizon.Length > 0 ? $", horizon {last.Series.Horizon}" : "")}"],
            newest
                .OrderByDescending(row => row.Weight)
                .Take(MostWeights)
                .Select(row => new[] { row.Series.Model, Words.Percent(row.Weight) }),
            labels: 1
        );
        Console.WriteLine();
    }
}
