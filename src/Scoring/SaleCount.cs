using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring;

/// <summary>Counts the separate sales of one period, whose cells come in stored order.</summary>
/// <remarks>A poor forecast makes sales look fewer than they are, so each product has the most that any of its cells shows.</remarks>
internal sealed class SaleCount
{
    private string? _product;
    private (double Sales, double Units) _before;
    private (double Sales, double Units) _current;

    /// <summary>Null when no cell is scored.</summary>
    public double? PerUnit => _before.Units + _current.Units is > 0 and var units ? (_before.Sales + _current.Sales) / units : null;

    public void Add(in ScoreLine cell)
    {
        if (cell.Key.Product != _product)
        {
            (_product, _before, _current) = (cell.Key.Product, (_before.Sales + _current.Sales, _before.Units + _current.Units), default);
        }

        if (cell.Status == CellStatus.Scored && ThinDemand.SalesOf(cell.Figures) is var sales && sales > _current.Sales)
        {
            _current = (sales, cell.Figures[Totals.Actual] ?? 0);
        }
    }
}
