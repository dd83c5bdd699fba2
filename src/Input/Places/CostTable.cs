using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>Reads a table of costs, square or long, into a matrix over its locales.</summary>
internal sealed class CostTable(ReadContext context, IgnoredLocales ignored, int fileCount)
{
    private readonly LaneList _lanes = new();
    private CostGrid? _square;

    public static Geography Read(IReadOnlyList<InputSource> sources, IgnoredLocales ignored, double? costScale, ReadContext context)
    {
        var reader = new CostTable(context, ignored, sources.Count);
        context.ReadFiles(TableKind.Costs, sources, table => reader.ReadFile(context.Filters.Apply(table)), context.Cancellation);
        var grid = reader._square ?? reader._lanes.ToGrid(ignored, context.Problems);
        var costs = grid.Finish(context);
        if (costScale is null)
        {
            context.Problems.Attempt(() => DwarfingCost.Refuse(grid));
        }

        return new Geography(GeographyKind.CostTable, grid.Locales) { GivenCosts = costs };
    }

    private static double ReadCost(Table table, int column, NumberColumn numbers, out NumberForm form) =>
        numbers.Read(table, column, out form) is var cost && cost < 0
            ? throw table.Error(
                column,
                $"the cost {Wording.Quote(table.Text(column))} is negative. Costs must be zero or more; "
                    + "leave the field empty to forbid the lane."
            )
            : cost + 0.0;

    private void ReadFile(Table table)
    {
        var columns = new ColumnFinder(table, context.Columns, Role.From, Role.To, Role.Cost);
        var (from, to) = (columns.Find(Role.From), columns.Find(Role.To));
        var numbers = new NumberColumn();
        if (columns.Named("latitude", "longitude").Count == 2 && from < 0)
        {
            throw table.HeaderError("this table has coordinates, and no costs. Give it with --locales instead of --costs.");
        }

        if (from >= 0 != to >= 0 && table.Header.Count <= 3 && columns.Named("cost").Count > 0)
        {
            throw columns.Missing(from < 0 ? Role.From : Role.To);
        }

        if (from >= 0 && to >= 0)
        {
            var cost =
                columns.Find(Role.Cost) is var named and >= 0 ? named
                : columns.Free.ToList() is [_] only ? columns.Take(Role.Cost, only)
                : throw columns.Missing(Role.Cost);
            table.File.Describe("shape", "a row per lane");
            columns.Describe();
            context.Problems.ForEachRow(table, () =>
            {
                if ((table.Text(from).IsEmpty || table.Text(to).IsEmpty) && TotalLabel.Is(table.Text(0)))
                {
                    table.File.Skip(table.Line, "of totals");
                    return;
                }

                _lanes.Add(table, from, to, ReadCost(table, cost, numbers, out var form), form, numbers);
            });
            NumberColumn.Settle(table, [numbers], context.Options.DecimalMark);
        }
        else if (fileCount > 1)
        {
            throw table.HeaderError("costs in several files need the columns from, to and cost. Give a square table as one file.");
        }
        else
        {
            ReadSquare(table, numbers);
        }
    }

    private void ReadSquare(Table table, NumberColumn numbers)
    {
        const string Shapes =
            "A square table has the same locales down its first column and across its header; "
            + "a long one has the columns from, to and cost.";
        table.File.Describe("shape", "square, with a row for each forecast locale");
        var label = LabelColumn(table);
        var columns = Enumerable
            .Range(0, table.Header.Count)
            .Where(i => i != label && table.Header[i].Length > 0 && !IsAside(table, i))
            .ToArray();
        GeographyReader.RequireFewLocales(columns.Length, table.File, table.HeaderLine);
        var ids = Array.ConvertAll(columns, i => FieldText.Compose(table.Header[i]));
        if (ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1 || id.Key.Length > InputLimits.IdLength).Key is { } bad)
        {
            throw table.HeaderError(
                $"the locale {Wording.Quote(bad)} "
                    + $"{(bad.Length > InputLimits.IdLength ? "is too long. Shorten it" : "heads two columns. Remove one")}."
            );
        }

        var index = LocaleIndex.Of(ids);
        var grid = new CostGrid(ids, ignored);
        var lines = new long[ids.Length];
        context.Problems.ForEachRow(table, () =>
        {
            if (!index.HasExactly(table.Text(label)) && TotalLabel.Is(table.Text(label)))
            {
                table.File.Skip(table.Line, "of totals");
                return;
            }

            var from = index.Find(table.Id(label, "locale")) is var found and >= 0
                ? found
                : throw table.Error(label, $"the locale {Wording.Quote(table.Text(label))} is not in the header. {Shapes}");
            lines[from] =
                lines[from] == 0
                    ? table.Line
                    : throw table.Error(
                        label,
                        $"a second row for the locale {Wording.Quote(ids[from])}; the first is at {table.File.At(lines[from])}. Remove one."
                    );
            for (var to = 0; to < columns.Length; to++)
            {
                grid.Set(from, to, ReadCost(table, columns[to], numbers, out var form), form);
            }
        });

        if (Array.IndexOf(lines, 0) is var absent and >= 0 && context.Problems.IsEmpty)
        {
            throw table.HeaderError($"the locale {Wording.Quote(ids[absent])} has a column but no row. {Shapes}");
        }

        NumberColumn.Settle(table, [numbers], context.Options.DecimalMark);
        grid.ApplyDecimalMark(numbers);
        grid.PlaceOf = (from, to) => (table.File, lines[from], ids[to]);
        _square = grid;
    }

    /// <summary>The column of row labels: the first, unless that only numbers the rows or the labels were saved last.</summary>
    private int LabelColumn(Table table)
    {
        var named = context
            .Columns.Chosen(Role.Locale, table)
            .Concat(
                Enumerable.Range(0, table.Header.Count).Where(i => ColumnNames.Fold(table.Header[i]) is "locale" or "from" or "indexlevel0")
            );
        return named.FirstOrDefault(table.Header is ["", "", ..] && table.ContentOf(0) == ColumnContent.Nothing ? 1 : 0);
    }

    /// <summary>Whether a column holds names, remarks or a pivot table's totals, and no locale's costs.</summary>
    private static bool IsAside(Table table, int column) =>
        ColumnNames.Fold(table.Header[column]) switch
        {
            "name" or "remarks" or "notes" or "note" or "comment" or "comments" => table.ContentOf(column) != ColumnContent.Numbers,
            "total" or "grandtotal" => column == table.Header.Count - 1,
            _ => false,
        };
}
