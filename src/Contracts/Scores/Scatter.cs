namespace GotEval.Contracts.Scores;

/// <summary>The sums from which the standard error of each locale's net error follows, over cells or over periods.</summary>
internal sealed class Scatter(int locales)
{
    /// <summary>How many cells or periods there are.</summary>
    public long Count { get; set; }

    /// <summary>The sum of the squares of their demand.</summary>
    public double DemandSquares { get; set; }

    /// <summary>For each locale, the sum of the squares of its net error.</summary>
    public double[] Squares { get; init; } = new double[locales];

    /// <summary>For each locale, the sum of its net error times the demand of all locales.</summary>
    public double[] Products { get; init; } = new double[locales];

    public void Add(ReadOnlySpan<double> errors, double demand)
    {
        (Count, DemandSquares) = (Count + 1, DemandSquares + (demand * demand));
        var (squares, products) = (Squares, Products);
        for (var locale = 0; locale < errors.Length; locale++)
        {
            squares[locale] += errors[locale] * errors[locale];
            products[locale] += errors[locale] * demand;
        }
    }

    public void Add(Scatter other)
    {
        (Count, DemandSquares) = (Count + other.Count, DemandSquares + other.DemandSquares);
        for (var locale = 0; locale < Squares.Length; locale++)
        {
            Squares[locale] += other.Squares[locale];
            Products[locale] += other.Products[locale];
        }
    }

    /// <summary>The sum of squares that is left when a locale's error is a steady share of the demand.</summary>
    public double AroundShare(int locale, double share) =>
        Math.Max(0, Squares[locale] - (2 * share * Products[locale]) + (share * share * DemandSquares));
}
