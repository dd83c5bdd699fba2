using GotEval.Contracts;

namespace GotEval.Scoring.Measuring;

/// <summary>A cell as aggregates see it.</summary>
internal readonly struct ScoreRow(CellStatus status, Figures figures)
{
    public const string ActualTotal = "actual_total";

    public CellStatus Status => status;

    public Figures Figures => figures;

    public bool IsScored => status == CellStatus.Scored;

    /// <summary>The cell's actual demand, by which its figures are weighted.</summary>
    public double Actual { get; } = figures[ActualTotal] ?? 0;
}
