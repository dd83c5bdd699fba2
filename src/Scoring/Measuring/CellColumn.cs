using GotEval.Contracts;

namespace GotEval.Scoring.Measuring;

/// <summary>A column of the scores, read or derived from a cell's stored figures.</summary>
internal sealed record CellColumn(string Name, Func<Figures, double?> Read, bool IsCount = false)
{
    public static CellColumn Of(string stored, bool isCount = false) => new(stored, cell => cell[stored], isCount);
}
