namespace GotEval.Contracts.Scores;

/// <summary>The scores of many cells, with no object for any of them.</summary>
/// <param name="Names">The names of each cell's figures.</param>
/// <param name="Keys">Each cell's key.</param>
/// <param name="Statuses">What became of each.</param>
/// <param name="Reasons">Why each failed, if it did.</param>
/// <param name="Values">The figures, cell after cell.</param>
[GenerateSerializer, Immutable]
internal sealed record ScoreTable(string[] Names, CellKey[] Keys, CellStatus[] Statuses, string?[] Reasons, double[] Values)
{
    public int Count => Keys.Length;

    public ScoreLine this[int cell] => new(Keys[cell], Statuses[cell], new Figures(Names, RowOf(cell)), Reasons[cell]);

    public static ScoreTable Empty(string[] names, int cells) =>
        new(
            names,
            new CellKey[cells],
            new CellStatus[cells],
            new string?[cells],
            GC.AllocateUninitializedArray<double>(cells * names.Length)
        );

    public Memory<double> RowOf(int cell) => Values.AsMemory(cell * Names.Length, Names.Length);

    /// <summary>Takes over a line of a table with the same names.</summary>
    public void Set(int cell, in ScoreLine line)
    {
        (Keys[cell], Statuses[cell], Reasons[cell]) = (line.Key, line.Status, line.Reason);
        line.Figures.Values.CopyTo(RowOf(cell).Span);
    }

    public IEnumerable<ScoreLine> Lines() => Enumerable.Range(0, Count).Select(cell => this[cell]);
}

/// <summary>A view of one cell's score.</summary>
internal readonly record struct ScoreLine(CellKey Key, CellStatus Status, Figures Figures, string? Reason)
{
    public static ScoreLine Of(CellScore score) => new(score.Key, score.Status, score.Figures, score.Reason);

    /// <summary>A copy, so that one kept score does not hold on to its whole table.</summary>
    public CellScore ToScore() => new(Key, Status) { Figures = new Figures(Figures.Names, Figures.Values.ToArray()), Reason = Reason };
}
