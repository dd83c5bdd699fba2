using GotEval.Contracts;

namespace GotEval.Scoring.Measuring;

/// <summary>How cells add up to one figure of an aggregate.</summary>
internal abstract record Rollup(string Name)
{
    public FigureKind Kind { get; init; }

    /// <summary>False for a figure that only the run's record or its warnings use.</summary>
    public bool IsColumn { get; init; } = true;

    /// <summary>The mean over scored cells, each weighted by its actual demand.</summary>
    public static SumRollup WeightedMean(string name, Func<Figures, double?> figure) =>
        Ratio(name, cell => cell.IsScored ? Term.Of(figure(cell.Figures) * cell.Actual, cell.Actual) : null, row => row.ActualTotal);

    /// <inheritdoc cref="WeightedMean(string, Func{Figures, double?})"/>
    public static SumRollup WeightedMean(string stored) => WeightedMean($"{stored}_weighted", cell => cell[stored]);

    /// <summary>The sum of the cells' amounts over the sum of their weights.</summary>
    public static SumRollup Ratio(string name, Func<ScoreRow, Term?> term, Func<Aggregate, double> weightOfRow) =>
        new(name, term, Outcome.Ratio) { WeightOfRow = weightOfRow };

    /// <summary>The sum over the cells that have an amount. It is not defined where none has.</summary>
    public static SumRollup Sum(string name, Func<ScoreRow, double?> amount) => new(name, cell => Term.Of(amount(cell), 1), Outcome.Sum);

    public static SumRollup Count(string name, Func<ScoreRow, double?> amount) =>
        new(name, cell => Term.Of(amount(cell), 1), Outcome.Sum) { Kind = FigureKind.Count };

    /// <summary>Its value in a row, which is null where it is not defined or was not measured.</summary>
    public double? Of(Aggregate row) => row.Figures[Name];
}

/// <summary>What one cell adds to a sum, and to the weight that the sum is divided by.</summary>
internal readonly record struct Term(double Amount, double Weight)
{
    public static Term? Of(double? amount, double weight) => amount is { } known ? new Term(known, weight) : null;
}

/// <summary>What becomes of a sum and its weight.</summary>
internal enum Outcome
{
    Sum,
    Ratio,
    RootOfRatio,
}

/// <summary>A figure that needs only two running sums, so that aggregates can be pooled in turn.</summary>
internal sealed record SumRollup(string Name, Func<ScoreRow, Term?> TermOf, Outcome Outcome) : Rollup(Name)
{
    /// <summary>How the page shows it. Null keeps it off the page.</summary>
    public Display? Display { get; init; }

    /// <summary>What an aggregate weighs when several are pooled.</summary>
    public Func<Aggregate, double> WeightOfRow { get; init; } = _ => 1;

    public double? Finish(double amount, double weight) =>
        weight > 0
            ? Outcome switch
            {
                Outcome.Sum => amount,
                Outcome.Ratio => amount / weight,
                _ => Math.Sqrt(amount / weight),
            }
            : null;

    /// <summary>The figure for several aggregates taken together.</summary>
    public double? Pool(IEnumerable<Aggregate> rows)
    {
        double amount = 0,
            weight = 0;
        foreach (var row in rows)
        {
            if (Of(row) is { } value)
            {
                amount += (Outcome == Outcome.RootOfRatio ? value * value : value) * WeightOfRow(row);
                weight += WeightOfRow(row);
            }
        }

        return Finish(amount, weight);
    }
}

/// <summary>A figure that needs the value of every scored cell, which it gets in ascending order.</summary>
internal sealed record SpreadRollup(string Name, string Stored, Func<List<double>, double> OfSorted) : Rollup(Name)
{
    public static SpreadRollup Mean(string name, string stored) => new(name, stored, sorted => sorted.Average());

    /// <summary>Interpolated between the two nearest cells.</summary>
    public static SpreadRollup Quantile(string name, string stored, double level) => new(name, stored, sorted =>
        {
            var position = level * (sorted.Count - 1);
            var below = (int)position;
            var above = Math.Min(below + 1, sorted.Count - 1);
            return sorted[below] + ((position - below) * (sorted[above] - sorted[below]));
        });
}
