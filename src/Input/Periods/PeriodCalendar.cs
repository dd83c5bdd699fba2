using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Periods;

/// <summary>Gives each period one label across all files of a run, however each file spells it.</summary>
internal static class PeriodCalendar
{
    /// <summary>Fills in the <see cref="PeriodColumn.Labels"/> of every column.</summary>
    /// <param name="columns">A column for each file.</param>
    /// <param name="known">The periods of the run that is being corrected, whose labels stand.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="problems">Where problems go.</param>
    public static void Label(
        IReadOnlyList<PeriodColumn> columns,
        IReadOnlyList<Period> known,
        CalendarOptions options,
        ProblemList problems
    )
    {
        var format = options.Format;
        var standing = known.Select(period => PeriodText.Parse(period.Label)).ToList();
        var knownLabels = known.Select(period => period.Label).ToHashSet();
        foreach (var column in columns)
        {
            column.Written = [.. column.Spellings.Select(format.Read)];
        }

        var knownDays = standing.Where(period => period.IsRealDate).Select(period => period.Local.Date).ToHashSet();
        var optionIsNeeded = format.Order is not null && columns.Any(column => DateOrdering.Possible(column).Count > 1);
        foreach (var column in columns)
        {
            // A label that the parent run kept as text, such as 1.2.25, stays text.
            for (var i = 0; i < column.Written.Length; i++)
            {
                column.Written[i] =
                    !column.Written[i].IsRealDate
                    && column.Written[i].Kind is PeriodKind.Date or PeriodKind.UnorderedDate
                    && knownLabels.Contains(column.Spellings[i])
                        ? default
                        : column.Written[i];
            }

            problems.Attempt(() => DateOrdering.Apply(column, format.Order, optionIsNeeded, knownDays));
            if (Array.FindIndex(column.Written, period => period is { Kind: PeriodKind.Date, IsRealDate: false }) is var unreal and >= 0)
            {
                problems.Report(NotADate(column, unreal));
            }
        }

        ReadByContext(columns, standing, format);
        if (
            columns
                .SelectMany(column => column.Targets.Select(i => column.Written[i]))
                .Concat(standing)
                .Any(period => period.Start(default) is not null)
        )
        {
            foreach (var column in columns)
            {
                problems.Attempt(() => SixDigitPeriods.Read(column, options));
            }
        }

        if (options.Zone is { } zone)
        {
            ZoneClock.Apply(columns, zone, isHourly: standing.Any(period => period.Clock is not null));
        }
        else
        {
            problems.Attempt(() => LocalDays.Refuse(columns, standing, options));
        }

        // Pooling must still see that a month is a month.
        if (options.Pool is null)
        {
            CoarsePeriods.Align(columns, standing, options, problems);
        }

        var hourly = standing.Any(period => period.Clock is not null) || columns.Any(column => DayOf(column) is null);
        var numbers = NumberLabels(columns, known);
        foreach (var column in columns)
        {
            LabelColumn(column, hourly, numbers);
            KeepQuarters(column, known);
        }
    }

    /// <summary>The one known period that a typed text means, or null.</summary>
    public static Period? Find(string typed, IReadOnlyList<Period> known, CalendarOptions options)
    {
        var format = options.Format;
        if (known.Contains(new Period(typed)))
        {
            return new Period(typed);
        }

        var text = FieldText.Trim(typed).ToString();
        var orders =
            format.Order is null && format.Read(text).Kind == PeriodKind.UnorderedDate
                ? [DateFormat.Parse("dmy"), DateFormat.Parse("mdy")]
                : new[] { format };
        var found = orders
            .Select(order =>
            {
                var column = new PeriodColumn(new FileReading(default, "--period"));
                column.Targets.Add(column.Add(text, null, null));
                Label([column], known, options with { Format = order, Pool = null }, new ProblemList(int.MaxValue));

                // Typed on its own, a day may mean its first hour.
                return known.Contains(new Period(column.Labels[0])) ? column.Labels[0] : column.Labels[0] + "T00:00:00";
            })
            .Where(label => known.Contains(new Period(label)))
            .Distinct()
            .ToList();
        return found switch
        {
            [] => null,
            [var only] => new Period(only),
            _ => throw new BadInputException(
                $"The period {Wording.Quote(typed)} may be {found[0]} or {found[1]}. Write it as one of those."
            ),
        };
    }

    public static InputException NotADate(PeriodColumn column, int index) =>
        column.Error(index, "is not a date that the calendar has. Correct it, or give --date-format label if periods are not dates.");

    /// <summary>
    /// Reads the spellings that are dates only in the company of dates, and the months that are labels in the company of labels.
    /// </summary>
    private static void ReadByContext(IReadOnlyList<PeriodColumn> columns, List<WrittenPeriod> standing, DateFormat format)
    {
        var kinds = columns.SelectMany(column => column.Written).Concat(standing).Select(period => period.Kind).ToHashSet();
        var hasCalendar = kinds.Overlaps([PeriodKind.Date, PeriodKind.Week, PeriodKind.Month, PeriodKind.Quarter]);
        foreach (var column in columns)
        {
            for (var i = 0; i < column.Written.Length; i++)
            {
                ref var period = ref column.Written[i];
                period = period.Kind switch
                {
                    PeriodKind.Number => CountedDate(column, column.Spellings[i], hasCalendar, format.IsExcel) ?? period,
                    PeriodKind.ShortMonth => hasCalendar ? period with { Kind = PeriodKind.Month } : default,

                    // Beside 2025-13, 2025-3 is more likely a week than March.
                    PeriodKind.Month when kinds.Contains(PeriodKind.Label) && !column.Spellings[i].Any(char.IsLetter) => default,
                    _ => period,
                };
            }
        }
    }

    /// <summary>A date written as days since 1900, as spreadsheets do, or as seconds or milliseconds since 1970.</summary>
    public static WrittenPeriod? CountedDate(PeriodColumn column, string text, bool hasCalendar, bool isExcel)
    {
        _ = double.TryParse(text, CultureInfo.InvariantCulture, out var number);
        var (unit, seconds) = number switch
        {
            >= 61 and < 2_000_000 when isExcel || (hasCalendar && number is >= 20_000 and < 80_000) => (
                "spreadsheet dates",
                Math.Round((number - 25_569) * 86_400)
            ),
            >= 1e8 and < 4e9 when hasCalendar => ("seconds since 1970", number),
            >= 1e11 and < 4e12 when hasCalendar || number % 900_000 == 0 => ("milliseconds since 1970", number / 1000),
            _ => (null, 0),
        };
        if (unit is null)
        {
            return null;
        }

        column.File.Describe("periods", unit);
        return WrittenPeriod.Of(DateTime.UnixEpoch.AddSeconds(seconds)) with { Offset = number >= 1e8 ? TimeSpan.Zero : null };
    }

    /// <summary>
    /// How to get the day from a column's periods, if all are at midnight where they were written or in UTC. Otherwise null.
    /// </summary>
    private static Func<WrittenPeriod, DateTime>? DayOf(PeriodColumn column) =>
        Array.Find<Func<WrittenPeriod, DateTime>>([date => date.Local, date => date.Universal], day =>
            column.Targets.Select(i => column.Written[i]).All(date => !date.IsRealDate || day(date).TimeOfDay == TimeSpan.Zero)
        );

    /// <summary>The label of each whole number: the parent's spelling, else the only spelling, else the plain one.</summary>
    private static Dictionary<string, string> NumberLabels(IReadOnlyList<PeriodColumn> columns, IReadOnlyList<Period> known)
    {
        var labels = new Dictionary<string, string>();
        foreach (var text in columns.SelectMany(column => column.Spellings.Where((_, i) => column.Written[i].Kind == PeriodKind.Number)))
        {
            if (FieldText.WholeNumber(text) is { } plain)
            {
                labels[plain] = labels.GetValueOrDefault(plain, text) == text ? text : plain;
            }
        }

        foreach (var period in known)
        {
            if (FieldText.WholeNumber(period.Label) is { } plain)
            {
                labels[plain] = period.Label;
            }
        }

        return labels;
    }

    private static void LabelColumn(PeriodColumn column, bool hourly, Dictionary<string, string> numbers)
    {
        // Plain dates stay days even in an hourly run: a day's total must not be scored against its first hour.
        var day = hourly && column.Written.Any(period => period.Clock is not null) ? null : DayOf(column);
        column.Labels =
        [
            .. column.Written.Select(
                (period, i) =>
                    period.Kind switch
                    {
                        PeriodKind.Date when period.IsRealDate => day is null || day(period).TimeOfDay != TimeSpan.Zero
                            ? TimeLabel(period)
                            : FieldText.Of(day(period)),
                        PeriodKind.Week => string.Create(CultureInfo.InvariantCulture, $"{period.First:0000}-W{period.Second:00}"),
                        PeriodKind.Month => string.Create(CultureInfo.InvariantCulture, $"{period.First:0000}-{period.Second:00}"),
                        PeriodKind.Quarter => string.Create(CultureInfo.InvariantCulture, $"{period.First:0000}-Q{period.Second}"),
                        PeriodKind.Number when FieldText.WholeNumber(column.Spellings[i]) is { } plain => numbers[plain],
                        _ => FieldText.Compose(column.Spellings[i]),
                    }
            ),
        ];

        if (day is null && column.Written.Any(period => period.Offset is { Ticks: not 0 }))
        {
            column.File.Note("times with an offset are shown in UTC, and times without one are taken as UTC.");
        }

        if (
            column.Written.Any(period => period.IsRealDate)
            && Enumerable.Range(0, column.Written.Length).FirstOrDefault(IsOdd, -1) is var odd and >= 0
        )
        {
            column.File.Note($"the period {column.Cite(odd)} is not a date as the others are, and is kept as a label.");
        }

        bool IsOdd(int i) => column.Written[i].Kind is PeriodKind.Label or PeriodKind.Number && !TotalLabel.Is(column.Spellings[i]);
    }

    private static string TimeLabel(WrittenPeriod time) =>
        time.Universal.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
        + (
            time.RepeatedAt is { } offset
                ? (offset < TimeSpan.Zero ? "-" : "+") + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture)
                : ""
        );

    /// <summary>A stored run may have its quarters as they were written, such as <c>2025Q1</c>. Its spelling stands.</summary>
    private static void KeepQuarters(PeriodColumn column, IReadOnlyList<Period> known)
    {
        foreach (var (i, quarter) in column.Written.Index().Where(period => period.Item.Kind == PeriodKind.Quarter))
        {
            column.Labels[i] = known
                .Select(period => period.Label)
                .FirstOrDefault(label => PeriodText.Parse(label) == quarter, column.Labels[i]);
        }
    }
}
