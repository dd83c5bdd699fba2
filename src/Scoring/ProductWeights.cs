using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring;

/// <summary>Reads a run's product table, which may be absent.</summary>
internal static class ProductWeights
{
    /// <summary>More would make the groups' sums as large as the scores.</summary>
    private const int MostGroups = 10_000;

    /// <summary>The cell as aggregates weigh it.</summary>
    public static ScoreRow Weigh(this ProductTable? table, in ScoreLine cell) =>
        new(cell.Status, cell.Figures, table.WorthOf(cell.Key.Product));

    public static double WorthOf(this ProductTable? table, string product) => table?.Products[product].Weight ?? 1;

    /// <summary>Gives each product's group.</summary>
    /// <exception cref="BadInputException">There is no such column to group by.</exception>
    public static Func<string, string> GroupsBy(this ProductTable? table, string column)
    {
        if (table is null)
        {
            throw new BadInputException(
                $"--group-by needs a table of products with the column '{column}'. Give one with --product-table, to score or reevaluate."
            );
        }

        var names = table.Columns.ToList();
        var index = names.IndexOf(column) is var exact and >= 0
            ? exact
            : names.FindIndex(name => name.Equals(column, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            var remedy =
                names.Count == 0 ? "Add one beside product and weight." : $"Give --group-by one of: {string.Join(", ", names.Take(20))}.";
            throw new BadInputException($"The product table has no column '{column}' to group by. {remedy}");
        }

        return table.Products.Values.DistinctBy(row => row.Values[index]).Skip(MostGroups).Any()
            ? throw new BadInputException(
                $"The column '{column}' makes over {MostGroups} groups, which is the limit. Give --group-by a coarser one."
            )
            : product => table.Products[product].Values[index];
    }
}
