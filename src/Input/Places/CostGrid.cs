using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>A cost matrix as it is filled in. Callers use their own numbering of the locales; it keeps the run's.</summary>
internal sealed class CostGrid
{
    private readonly int[] _given;
    private readonly int[] _ranks;
    private NumberForm[]? _forms;

    public CostGrid(IReadOnlyList<string> ids, IgnoredLocales ignored)
    {
        var all = ids.Select(id => new Locale(id)).ToList();
        _given = ignored.Keep(all);
        Locales = Array.ConvertAll(_given, i => all[i]);
        _ranks = new int[ids.Count];
        Array.Fill(_ranks, -1);
        for (var rank = 0; rank < _given.Length; rank++)
        {
            _ranks[_given[rank]] = rank;
        }

        Costs = LargeArray.Allocate<double>(Locales.Length * Locales.Length);
        Array.Fill(Costs, double.NaN);
    }

    public Locale[] Locales { get; }

    /// <summary>Row by row. Until <see cref="Finish"/>, a cost that is empty or unlisted is NaN.</summary>
    public double[] Costs { get; }

    /// <summary>Where the file has a lane, by the caller's numbering.</summary>
    public Func<int, int, (FileReading File, long Line, string? Column)>? PlaceOf { get; set; }

    public void Set(int from, int to, double cost, NumberForm form = NumberForm.Plain)
    {
        if (_ranks[from] < 0 || _ranks[to] < 0)
        {
            return;
        }

        var at = (_ranks[from] * Locales.Length) + _ranks[to];
        Costs[at] = cost;
        if (form is NumberForm.PointOrThousands or NumberForm.CommaOrThousands)
        {
            (_forms ??= new NumberForm[Costs.Length])[at] = form;
        }
    }

    public void ApplyDecimalMark(NumberColumn numbers)
    {
        for (var at = 0; at < _forms?.Length; at++)
        {
            Costs[at] = numbers.Final(Costs[at], _forms[at]);
        }

        _forms = null;
    }

    /// <summary>Fills in what the table left out: staying in place is free, and any other lane is forbidden.</summary>
    public double[] Finish(ReadContext context)
    {
        var forbidden = 0L;
        for (var at = 0; at < Costs.Length; at++)
        {
            if (double.IsNaN(Costs[at]))
            {
                Costs[at] = at % (Locales.Length + 1) == 0 ? 0 : double.PositiveInfinity;
            }

            forbidden += double.IsInfinity(Costs[at]) ? 1 : 0;
        }

        if (forbidden > 0)
        {
            context.Note(
                $"The costs forbid {Wording.Number(forbidden)} of {Wording.Count(Costs.Length, "lane")}, which are empty, "
                    + "inf or unlisted. Each direction needs its own cost."
            );
        }

        return Costs;
    }

    /// <summary>An error at an entry of <see cref="Costs"/>.</summary>
    public InputException Error(int at, string problem)
    {
        var (file, line, column) = PlaceOf!(_given[at / Locales.Length], _given[at % Locales.Length]);
        return file.Error(line, column, problem);
    }
}
