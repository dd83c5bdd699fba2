using GotEval.Contracts;

namespace GotEval.Scoring.Measuring;

/// <summary>A cell as aggregates see it.</summary>
internal readonly struct ScoreRow(CellStatus status, Figures figures, double worth = 1)
{
    public const string ActualTotal = "actual_total";

    public CellStatus Status => status;

    public Figures Figures => figures;

    public bool IsScored => status == CellStatus.Scored;

    /// <summary>What one unit of the cell's product counts for.</summary>
    public double Worth => worth;

    /// <summary>The cell's actual demand at its worth, by which its figures are weighted.</summary>
    public double Actual { get; } = worth * (figures[ActualTotal] ?? 0);

    public bool HasActuals => status != CellStatus.NoActuals;
}
