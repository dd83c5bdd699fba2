using GotEval.Contracts;
using GotEval.Reports.Drawing;
using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Parts;

/// <summary>A chart in which each point pools so many periods or horizons.</summary>
internal sealed record Trend(string Noun, int PerPoint, LineChart Chart)
{
    private const int MostPoints = 120;

    /// <summary>Some models' weighted scores by a label of their aggregates. Null when fewer than two labels have scores.</summary>
    /// <remarks>A label with no scores is a gap. Those at the start are left out, and those at the end too unless they are kept.</remarks>
    public static Trend? Of(
        string noun,
        IReadOnlyList<string> models,
        IEnumerable<Aggregate> all,
        IReadOnlyList<string> order,
        Func<Aggregate, string> labelOf,
        HashSet<string>? marked = null,
        bool keepsEnd = false,
        Func<Pooled, double?>? figureOf = null
    )
    {
        var rows = all.Where(row => row.Scored > 0 && models.Contains(row.Series.Model)).ToLookup(labelOf);
        var scored = order.Count(rows.Contains);
        if (scored < 2)
        {
            return null;
        }

        figureOf ??= pooled => pooled.Score;
        var labels = (keepsEnd ? order : order.Reverse().SkipWhile(IsIdle).Reverse()).SkipWhile(IsIdle);
        var points = labels.Chunk((scored + MostPoints - 1) / MostPoints).ToList();
        var lines = models.Select(model =>
            points.ConvertAll(point => figureOf(new Pooled(point.SelectMany(label => rows[label]).Where(row => row.Series.Model == model))))
        );
        return new Trend(
            noun,
            points[0].Length,
            new LineChart($"Line chart of the score by {noun}", points.ConvertAll(point => Words.Label(point[0], 20)), [.. lines])
            {
                Marks = [.. Enumerable.Range(0, points.Count).Where(point => marked?.Overlaps(points[point]) == true)],
            }
        );

        bool IsIdle(string label) => !rows.Contains(label);
    }

    public Trend WithoutMarks() => this with { Chart = Chart with { Marks = [] } };
}
