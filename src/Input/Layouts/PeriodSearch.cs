using GotEval.Input.Fields;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>
/// Tells a demand table's dates apart: the period that a value is for, the day of its issue, and that of its publication.
/// </summary>
internal sealed class PeriodSearch(Table table, ColumnFinder columns, CalendarOptions calendar)
{
    private const string TargetWords = "target deliver* valid due ship* demand sale sales for forecast* predict* liefer* livraison entrega";
    private const string BookkeepingWords = "creat* updat* load* export* modif* insert* ingest* extract* publish* asof issue vintage";

    private static readonly string[] IssueNames = ["forecastdate", "issuedate", "origindate", "referencedate", "rundate"];

    private bool _issueIsCutoff = calendar.HorizonStep is not null;

    /// <summary>The period's column by its name, or -1.</summary>
    public int FindNamed()
    {
        var named = columns.Candidates(Role.Period);
        if (columns.IsCertain(Role.Period) || named is not [var period])
        {
            return columns.Take(Role.Period, named);
        }

        var isIssue = ColumnNames.Fold(table.Header[period]) == "forecastdate";
        var rivals =
            isIssue
            || (
                table.File.Table != TableKind.Actuals
                && ColumnNames.Fold(table.Header[period]) is "date" or "timestamp" or "datetime" or "time"
            )
                ? columns
                    .Free.Where(i =>
                        i != period
                        && !Says(i, BookkeepingWords)
                        && (isIssue || Says(i, TargetWords) || IsNoCoarser(i, period))
                        && IsLater(i, period)
                    )
                    .ToList()
                : [];
        if (rivals is not [var later, ..])
        {
            return columns.Take(Role.Period, named);
        }

        var (name, other) = (Wording.Quote(table.Header[period]), Wording.Quote(table.Header[later]));
        if (!isIssue)
        {
            table.File.Note(
                $"read {name} as the period, though {other} is later. "
                    + $"If that is what is forecast, give {Choose(later)}, and otherwise {Choose(period)}."
            );
            return columns.Take(Role.Period, named);
        }

        if (rivals.Count > 1 || !Says(later, TargetWords))
        {
            throw table.HeaderError(
                $"{name} may be the day on which the forecast was made, since {other} is later. "
                    + $"Name the period with {Choose(later)} or {Choose(period)}."
            );
        }

        _issueIsCutoff = true;
        table.File.Note(
            $"read {other} as the period, and {name} as the day on which the forecast was made. Otherwise give {Choose(period)}."
        );
        return columns.Take(Role.Period, rivals);
    }

    /// <summary>The only column of dates, for a table in which no name says where the periods are.</summary>
    public int FindByValues()
    {
        var others = columns.Candidates(Role.Cutoff).Concat(Publications());
        var dated = columns
            .Free.Except(others)
            .Where(i => !Says(i, BookkeepingWords) && !IssueNames.Contains(ColumnNames.Fold(table.Header[i])) && HoldsDates(i))
            .ToList();
        if (dated is [var only])
        {
            table.File.Note(
                $"read {Wording.Quote(table.Header[only])} as the period, since it holds dates. Otherwise give --column period=NAME."
            );
        }

        return dated.Count > 0 ? columns.Take(Role.Period, dated) : throw columns.Missing(Role.Period);
    }

    public int FindCutoff() => _issueIsCutoff ? columns.Find(Role.Cutoff, IssueNames) : columns.Find(Role.Cutoff);

    public int FindPublication() => columns.Take(Role.AsOf, Publications());

    private IReadOnlyList<int> Publications() =>
        columns.Chosen(Role.AsOf) is { Count: > 0 } chosen ? chosen
        : columns.Named("asof", "asofdate").FindAll(i => HoldsPublications(i) || table.ContentOf(i) == ColumnContent.Numbers)
            is { Count: > 0 } sure
            ? sure
        : columns.Named("issue", "vintage", "vintagedate").FindAll(HoldsPublications);

    /// <summary>A wine's vintage is a year and a magazine's issue a number, and neither is an edition of a value.</summary>
    private bool HoldsPublications(int column) =>
        table.Examples(column) is { Count: > 0 } values
        && values.TrueForAll(text => calendar.Format.IsOnCalendar(text) || Publication.EpiWeek(text) is not null);

    /// <summary>Whether a column could be the period in place of another. The week or month that a day falls in has fewer values.</summary>
    private bool IsNoCoarser(int column, int other) =>
        Says(column, "week* month* day period*")
        && !Says(column, "end* until to last")
        && table.Examples(column).Count >= table.Examples(other).Count;

    private bool HoldsDates(int column) =>
        table.Examples(column) is { Count: > 0 } values && values.TrueForAll(calendar.Format.IsOnCalendar);

    private bool Says(int column, string words) => LabelWords.Include(table.Header[column], words);

    private string Choose(int column) => $"--column {Wording.Argument($"{table.File.TableName}.period={table.Header[column]}")}";

    /// <summary>
    /// Whether a column of dates is after another in some row of the head, with day and month in the order that keeps them closest.
    /// </summary>
    private bool IsLater(int column, int other)
    {
        var pairs = table
            .Head(column)
            .Zip(table.Head(other), (a, b) => (Late: calendar.Format.Read(a), Early: calendar.Format.Read(b)))
            .ToList();
        return HoldsDates(column)
            && (calendar.Format.Order is { } given ? [given] : Enum.GetValues<DateOrder>())
                .Select(order =>
                    pairs.ConvertAll(pair =>
                        pair.Late.InOrder(order).Start(calendar.WeekStart)?.Date - pair.Early.InOrder(order).Start(calendar.WeekStart)?.Date
                    )
                )
                .MaxBy(gaps => (gaps.Count(gap => gap is not null), -gaps.Sum(gap => Math.Abs(gap?.TotalDays ?? 0))))!
                .Exists(gap => gap > TimeSpan.Zero);
    }
}
