using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Reports.Findings;
using GotEval.Reports.Markup;
using GotEval.Scoring;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Measures;

namespace GotEval.Cli.Terminal;

/// <summary>What a finished run prints: the models in order of rank, whether the lead is clear, and then each period.</summary>
internal static class ClosingTables
{
    private const int MostRows = 30;
    private const int MostColumns = 5;
    private const int UsualFigureWidth = 6;

    public static void Print(RunVerdict verdict)
    {
        var (results, judgement) = (verdict.Results, verdict.Judgement);
        var title = $"{Words.MetricOf(results.Info)} ({Words.UnitOf(results.Info)})";
        Console.WriteLine();
        Console.WriteLine($"{title} is how far the average unit of demand must be moved. Lower is better.");
        Console.WriteLine();
        var (by, shown) = (judgement.RankBy, judgement.Ranking.Take(MostRows).ToList());
        var addsEmd = by == RankMeasure.Emd && Words.MetricOf(results.Info) != "EMD";
        TextTable.Print(
            ["#", "Model", title, .. addsEmd ? (string[])["EMD"] : [], "Energy", "WAPE", "Bias", "Coverage", "Cells scored"],
            shown.Select(RowOf),
            labels: 2
        );
        Console.WriteLine();
        if (shown.Count < judgement.Ranking.Count)
        {
            Console.WriteLine($"These are the best {shown.Count} of {judgement.Ranking.Count:N0} models.");
        }

        if (!Judgement.AreInOrder(shown.Select(standing => (standing.Rank, judgement.Own(standing.Model).By(by)))))
        {
            Console.WriteLine(
                $"The figures cover each model's own cells. The ranks go by {Words.NameOf(by, results.Info)} on the cells that models share."
            );
        }

        Console.WriteLine(UserText.Printable($"{verdict.Sentence}."));
        if (judgement.Lead.Best is { } best && BiasSpread.Of(judgement.Own(best.Model)) is { } spread)
        {
            Console.WriteLine(UserText.Printable($"The bias of {NameOf(new(best.Model, ""))} {Ascii(spread)}."));
        }

        Console.WriteLine();
        PrintByHorizon(judgement);
        PrintByPeriod(results, [.. judgement.Ranking.Select(standing => standing.Model)], title);
        Console.WriteLine();

        string[] RowOf(Standing standing)
        {
            var own = judgement.Own(standing.Model);
            return
            [
                standing.Rank is { } rank ? $"{rank}" : "-",
                NameOf(new Series(standing.Model, "")),
                Distance(own.Score),
                .. addsEmd ? (string[])[Distance(own.By(by))] : [],
                Distance(own.By(RankMeasure.Energy)),
                Ascii(Words.Percent(own.Of(Wape.Overall))),
                Ascii(Words.SignedPercent(own.Of(Bias.Overall))),
                Ascii(Words.Percent(judgement.CoverageOf(standing.Model))),
                $"{own.Scored:N0} of {own.Cells:N0}",
            ];
        }
    }

    public static string Distance(double? value) => Ascii(Words.Number(value, digits: 4));

    public static string NameOf(Series series) =>
        (series.Model.Length > 0 ? series.Model : "forecast") + (series.Horizon.Length > 0 ? $", horizon {series.Horizon}" : "");

    private static void PrintByHorizon(Judgement judgement)
    {
        if (judgement is not { Lead.Rivals: [_, ..], HorizonLeads: [_, ..] leads })
        {
            return;
        }

        var shown = leads.Take(MostRows / 2).ToList();
        Console.WriteLine(
            $"Best by horizon, on shared cells{(shown.Count < leads.Count ? $": the first {shown.Count} of {leads.Count:N0}" : "")}"
        );
        Console.WriteLine();
        TextTable.Print(
            ["Horizon", "First", "Its lead"],
            shown.Select(one =>
                (string[])
                    [
                        one.Horizon,
                        one.Lead.Best is { Rank: not null } best ? NameOf(new(best.Model, "")) : "-",
                        one.Lead.IsClear ? "clear"
                        : one.Lead.Rivals.Count == 0 ? "no rival"
                        : "not clear",
                    ]
            ),
            labels: 2
        );
        Console.WriteLine();
    }

    /// <summary>Few models go across the page; many go down it, with only the latest periods across.</summary>
    private static void PrintByPeriod(RunResults results, List<string> ranked, string title)
    {
        var scores = results.Periods.ToDictionary(row => (row.Series, row.Period.GetValueOrDefault()), row => row.Headline);
        var series = results.Models.Select(row => row.Series).OrderBy(one => ranked.IndexOf(one.Model)).Take(MostRows).ToList();
        var all = scores.Keys.Select(key => key.Item2).Distinct().Order(Period.Order).ToList();
        var (names, labels) = (series.ConvertAll(NameOf), all.ConvertAll(period => period.Label));
        var modelsAcross = series.Count <= MostColumns && names.Sum(ColumnWidth) + Widest(labels) <= TextTable.Width;
        var periodsAcross = Math.Clamp((TextTable.Width - Widest(names)) / (Widest(labels) + TextTable.Gap), 1, MostColumns);
        var periods = all.TakeLast(modelsAcross ? MostRows / 2 : periodsAcross).ToList();
        var partial = periods.Count < all.Count || series.Count < results.Models.Count;
        var shown =
            $": {series.Count} of {results.Models.Count} {(series.Exists(one => one.Horizon.Length > 0) ? "models and horizons" : "models")}, the last {periods.Count} of {all.Count:N0} periods";
        Console.WriteLine($"{title} by period{(partial ? shown : "")}");
        Console.WriteLine();
        TextTable.Print(
            modelsAcross ? ["Period", .. names] : ["Model", .. periods.Select(period => period.Label)],
            modelsAcross
                ? periods.Select(period => series.Select(model => Cell(model, period)).Prepend(period.Label))
                : series.Select(model => periods.Select(period => Cell(model, period)).Prepend(NameOf(model))),
            labels: 1
        );

        string Cell(Series model, Period period) => Distance(scores.GetValueOrDefault((model, period)));
    }

    private static int ColumnWidth(string title) => Widest([title]) + TextTable.Gap;

    private static int Widest(List<string> texts) => texts.Select(text => text.Length).Append(UsualFigureWidth).Max();

    /// <summary>A script that reads these tables expects a plain minus.</summary>
    private static string Ascii(string figure) => figure.Replace('−', '-').Replace('–', '-');
}
