using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>Refuses a table whose first row is data. Taken as names, its date or locale would pass for a wide table's.</summary>
internal static class MissingHeader
{
    public static void Refuse(Table table, LocaleIndex locales, ReadContext context)
    {
        var columns = Enumerable.Range(0, table.Header.Count);
        if (table.HeaderLine is null || table.Header.Count(context.Columns.IsKnown) > 1 || !columns.Any(RepeatsItsKind))
        {
            return;
        }

        var roles = columns.Select(RoleOf).ToList();
        var isPlain = roles.Distinct().Count() == roles.Count && roles.Count >= 3;
        var names = isPlain ? string.Join(',', roles.Select(ColumnNames.Word)) : "NAME,NAME,...";
        throw table.HeaderError(
            $"the first row ({Wording.List(table.Header, 6)}) is data, so there is no header. "
                + $"Name the columns in order with --header {table.File.TableName}={names}"
        );

        bool RepeatsItsKind(int i) =>
            table.Header[i].Length > 0
            && !context.Columns.IsKnown(table.Header[i])
            && (
                HoldsDates(i)
                || (table.ContentOf(i) == ColumnContent.Text && locales.HasExactly(table.Header[i]) && locales.Fits(table.Examples(i)))
            );

        bool HoldsDates(int i) =>
            table.Examples(i) is { Count: > 0 } examples && examples.Append(table.Header[i]).All(context.Calendar.Format.IsOnCalendar);

        Role RoleOf(int i) =>
            HoldsDates(i) ? Role.Period
            : locales.Fits(table.Examples(i)) ? Role.Locale
            : table.ContentOf(i) == ColumnContent.Text ? Role.Product
            : table.File.Table == TableKind.Actuals ? Role.Actual
            : Role.Forecast;
    }
}
