using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>Sums over the cells that both a model and its rival scored.</summary>
internal readonly record struct PairSums(long Cells, SideSums Model, SideSums Rival)
{
    /// <summary>Negative when the model is better.</summary>
    public double Difference => Model.Score - Rival.Score;

    public static PairSums operator +(PairSums a, PairSums b) => new(a.Cells + b.Cells, a.Model + b.Model, a.Rival + b.Rival);

    public static PairSums Total(IEnumerable<PairSums> parts) => parts.Aggregate(default(PairSums), (sum, part) => sum + part);

    /// <summary>Joins two models' cells at the given horizons, and sums them into the bin of each cell's group.</summary>
    public static PairSums[] Binned(
        ScoreLedger ledger,
        string model,
        string rival,
        IEnumerable<string> horizons,
        int bins,
        Func<int, int> binOf
    )
    {
        var sums = new PairSums[bins];
        foreach (var horizon in horizons)
        {
            ReadOnlySpan<LedgerEntry> ours = ledger.EntriesOf(new Series(model, horizon)),
                theirs = ledger.EntriesOf(new Series(rival, horizon));
            for (int i = 0, j = 0; i < ours.Length && j < theirs.Length; )
            {
                var order = ours[i].Group - theirs[j].Group;
                if (order == 0)
                {
                    sums[binOf(ours[i].Group)] += new PairSums(1, SideSums.Of(ours[i]), SideSums.Of(theirs[j]));
                }

                i += order <= 0 ? 1 : 0;
                j += order >= 0 ? 1 : 0;
            }
        }

        return sums;
    }
}

/// <summary>One model's sums. Each has its own demand, because an unknown forecast takes a locale out of its cell.</summary>
internal readonly record struct SideSums(double Actual, double Cost, double AbsoluteError)
{
    public double Score => Cost / Actual;

    public double Wape => AbsoluteError / Actual;

    public static SideSums Of(LedgerEntry entry) => new(entry.Actual, entry.Cost, entry.AbsoluteError);

    public static SideSums operator +(SideSums a, SideSums b) =>
        new(a.Actual + b.Actual, a.Cost + b.Cost, a.AbsoluteError + b.AbsoluteError);
}
