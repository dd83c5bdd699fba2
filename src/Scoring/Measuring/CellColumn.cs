using GotEval.Contracts;

namespace GotEval.Scoring.Measuring;

/// <summary>A column of the scores, read or derived from a cell's stored figures.</summary>
internal sealed record CellColumn(string Name, Func<Figures, double?> Read, FigureKind Kind = FigureKind.Number)
{
    public static CellColumn Of(string stored, FigureKind kind = FigureKind.Number) => new(stored, cell => cell[stored], kind);
}

/// <summary>The type that a figure has in tables.</summary>
internal enum FigureKind
{
    Number,
    Count,

    /// <summary>A count that runs of an earlier release lack.</summary>
    OptionalCount,
}
