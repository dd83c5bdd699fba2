using System.Globalization;

namespace GotEval.Input.Periods;

/// <summary>Planning systems write both January and week 1 as <c>202501</c>. Beside real periods, it must be one of them.</summary>
internal static class SixDigitPeriods
{
    /// <summary>Rewrites a column that holds only such numbers, or refuses it if nothing tells months from weeks.</summary>
    public static void Read(PeriodColumn column, CalendarOptions options)
    {
        var numbered = Enumerable
            .Range(0, column.Written.Length)
            .Where(i => column.Written[i].Kind == PeriodKind.Number && PartsOf(column.Spellings[i]) is not null)
            .ToDictionary(i => i, i => PartsOf(column.Spellings[i])!.Value);
        if (column.Targets.Count == 0 || !column.Targets.All(numbered.ContainsKey))
        {
            return;
        }

        var (first, parts) = (column.Targets.Min(), numbered.Values.ToHashSet());
        var kind =
            parts.Any(part => part.Number > 12) ? PeriodKind.Week
            : parts.Any(part => part.Number == 12 && parts.Contains((part.Year + 1, 1))) ? PeriodKind.Month
            : options is { Pool: PeriodStep.Week } or { Pool: null, HasWeekStart: true } ? PeriodKind.Week
            : throw column.Error(
                first,
                "may be a month or a week. For months give --date-format yyyyMM, and for weeks "
                    + (options.Pool is null ? "their first day, such as --week-start monday." : "write them as 2025-W03.")
            );
        foreach (var (i, (year, number)) in numbered)
        {
            column.Written[i] = new(kind, year, number);
        }

        column.File.Note($"read periods such as {column.Spellings[first]} as a year and a {(kind == PeriodKind.Week ? "week" : "month")}.");
    }

    /// <summary>The year, and the number of a month or week in it.</summary>
    public static (int Year, int Number)? PartsOf(string text) =>
        text.Length == 6
        && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var digits)
        && Math.DivRem(digits, 100) is (>= 1990 and < 2100, >= 1 and <= 53) parts
            ? parts
            : null;
}
