using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;

namespace GotEval.Running.Scorecards;

/// <summary>Consecutive cells of one product in one period that come from one run: a range of a table's lines.</summary>
internal readonly record struct HeldProduct(ScoreTable Table, int Start, int Count, int Holder)
{
    public string Product => Table.Keys[Start].Product;

    public bool HasActuals => Table.Statuses[Start] != CellStatus.NoActuals;

    public Series Series => Table.Keys[Start].Series;

    /// <summary>Each of its cells by itself.</summary>
    public IEnumerable<HeldProduct> Cells
    {
        get
        {
            var whole = this;
            return Enumerable.Range(Start, Count).Select(line => whole with { Start = line, Count = 1 });
        }
    }

    /// <summary>The products that a table has in a period, in stored order.</summary>
    public static List<HeldProduct> In(ScoreTable table, Period period, int[]? holders = null)
    {
        var (products, keys) = (new List<HeldProduct>(), table.Keys);
        for (int start = Array.FindIndex(keys, key => key.Period == period), end = start; start >= 0 && IsInPeriod(start); start = end)
        {
            while (IsInPeriod(end) && keys[end].Product == keys[start].Product && holders?[end] == holders?[start])
            {
                end++;
            }

            products.Add(new HeldProduct(table, start, end - start, holders?[start] ?? 0));
        }

        return products;

        bool IsInPeriod(int line) => line < keys.Length && keys[line].Period == period;
    }

    /// <summary>One table for them all. Runs with other settings have other figures, and what a cell lacks is left undefined.</summary>
    public static ScorePart Join(IReadOnlyList<HeldProduct> products)
    {
        string[] names = [.. products.Select(product => product.Table.Names).Distinct().SelectMany(own => own).Distinct()];
        var joined = ScoreTable.Empty(names, products.Sum(product => product.Count));
        var (holders, cell) = (new int[joined.Count], 0);
        foreach (var (table, start, count, holder) in products)
        {
            var hasSameFigures = table.Names.AsSpan().SequenceEqual(names);
            for (var line = start; line < start + count; line++, cell++)
            {
                joined.Set(cell, hasSameFigures ? table[line] : Widen(table[line], names));
                holders[cell] = holder;
            }
        }

        return new(joined, holders);
    }

    /// <summary>Results do not count rows. A locale with no forecast passes for one that has a row, which is as steady a figure.</summary>
    public ActualCounts CountActuals(ScoreSettings settings)
    {
        if (!HasActuals)
        {
            return default;
        }

        var (rows, units) = (0.0, 0.0);
        for (var line = Start; line < Start + Count; line++)
        {
            var figures = Table[line].Figures;
            var absent = settings.AbsentActuals == AbsentRule.Unknown ? 0 : figures["missing_actuals"];
            rows = Math.Max(rows, figures["known_locales"] - absent ?? 0);
            units = Math.Max(units, (figures["actual_total"] ?? 0) + (figures["actual_withheld"] ?? 0));
        }

        // A product that is taken to have sold nothing must not hide a file that was cut off.
        return units == 0 && settings.Unsold == AbsentRule.Zero ? default : new(1, (long)rows, units);
    }

    private static ScoreLine Widen(ScoreLine line, string[] names) =>
        line with
        {
            Figures = new Figures(names, Array.ConvertAll(names, name => line.Figures[name] ?? double.NaN)),
        };
}
