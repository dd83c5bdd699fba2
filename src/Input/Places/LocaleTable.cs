using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>Reads locales with their coordinates.</summary>
internal sealed class LocaleTable(ReadContext context)
{
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, Entry> _byId = [];
    private GeographyKind? _kind;

    public static Geography Read(IReadOnlyList<InputSource> sources, IgnoredLocales ignored, ReadContext context)
    {
        var reader = new LocaleTable(context);
        context.ReadFiles(TableKind.Locales, sources, reader.ReadFile, context.Cancellation);

        // An ignored locale, such as a national total, need not be anywhere.
        var kept = Array.ConvertAll(ignored.Keep(reader._entries.ConvertAll(entry => entry.Locale)), i => reader._entries[i]);
        foreach (var entry in kept.Where(entry => entry.Problem is not null).OrderBy(entry => entry.Line))
        {
            context.Problems.Report(entry.Problem!);
        }

        return new Geography(reader._kind ?? default, Array.ConvertAll(kept, entry => entry.Locale))
        {
            Outlines = kept.Any(entry => entry.Outline is not null)
                ? Outlines.Write(kept.Select(entry => (entry.Locale, entry.Outline)))
                : null,
        };
    }

    private void ReadFile(Table table)
    {
        var columns = new ColumnFinder(
            table,
            context.Columns,
            Role.Locale,
            Role.Latitude,
            Role.Longitude,
            Role.X,
            Role.Y,
            Role.Name,
            Role.Aliases
        );
        var (kind, x, y) = FindCoordinates(columns);
        var id = FindId(table, columns);
        var (name, aliases) = (columns.Find(Role.Name), columns.Find(Role.Aliases));
        columns.Describe();
        _kind =
            (_kind ?? kind) == kind
                ? kind
                : throw table.HeaderError(
                    "one locale file has latitude and longitude, and another has x and y. Use one kind of coordinates."
                );

        var (xs, ys) = (new NumberColumn(), new NumberColumn());
        var first = _entries.Count;
        context.Problems.ForEachRow(table, () =>
        {
            var locale = new Locale(
                FieldText.Compose(table.Id(id, "locale").ToString()),
                name < 0 || table.Text(name).IsEmpty ? null : table.Text(name).ToString()
            )
            {
                Aliases =
                    aliases < 0
                        ? []
                        : table
                            .Text(aliases)
                            .ToString()
                            .Split(RowsAsCsv.AliasSeparator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            };
            var entry = new Entry(table.File, table.Line, table.Outline) { Locale = locale };
            Add(entry, table, id);
            entry.Locale = locale with { X = xs.Read(table, x, out entry.XForm), Y = ys.Read(table, y, out entry.YForm) };
        });

        // No angle has thousands, so its one mark is decimal whichever it is.
        if (kind == GeographyKind.Euclidean)
        {
            NumberColumn.Settle(table, [xs, ys], context.Options.DecimalMark);
        }

        foreach (var entry in _entries[first..])
        {
            entry.Locale =
                kind == GeographyKind.Euclidean
                    ? entry.Locale with
                    {
                        X = xs.Final(entry.Locale.X, entry.XForm),
                        Y = ys.Final(entry.Locale.Y, entry.YForm),
                    }
                    : entry.Locale with
                    {
                        X = Angle(entry.Locale.X, entry.XForm),
                        Y = Angle(entry.Locale.Y, entry.YForm),
                    };
            entry.Problem = Check(entry, kind, table.Header[x], table.Header[y]);
        }

        SkipTotals(first);
    }

    private static double Angle(double value, NumberForm form) =>
        form == NumberForm.CommaOrThousands ? NumberText.WithDecimalComma(value, form) : value;

    private static int FindId(Table table, ColumnFinder columns)
    {
        // Beside "state" or "city", a bare "id" may be the locale or only a row number.
        var tiers = ColumnNames.Tiers(Role.Locale).Select(columns.Named).ToList();
        var id =
            columns.Chosen(Role.Locale).Count == 0 && tiers is [[], [], [_, ..] vague] && columns.Named("id") is [_] bare
                ? columns.Take(Role.Locale, [.. bare, .. vague])
                : columns.Find(Role.Locale, [.. ColumnNames.PlainIds.Select(name => new[] { name })]);
        return id >= 0 ? id
            : table.Header[0].Length == 0 ? columns.Take(Role.Locale, [0])
            : throw columns.Missing(Role.Locale);
    }

    private static (GeographyKind Kind, int X, int Y) FindCoordinates(ColumnFinder columns)
    {
        var isPlanar = columns.Chosen(Role.X).Count + columns.Chosen(Role.Y).Count > 0;
        var (latitude, longitude) = isPlanar ? (-1, -1) : (columns.Find(Role.Latitude), columns.Find(Role.Longitude));
        if (latitude >= 0 || longitude >= 0)
        {
            return latitude < 0 || longitude < 0
                ? throw columns.Missing(latitude < 0 ? Role.Latitude : Role.Longitude)
                : (GeographyKind.GreatCircle, longitude, latitude);
        }

        var (x, y) = (columns.Find(Role.X), columns.Find(Role.Y));
        return x >= 0 && y >= 0
            ? (GeographyKind.Euclidean, x, y)
            : throw (
                x < 0 && y < 0
                    ? columns.Missing(Role.Latitude, ". Locales need latitude and longitude, or x and y; a table of costs goes in --costs")
                    : columns.Missing(x < 0 ? Role.X : Role.Y)
            );
    }

    private static InputException? Check(Entry entry, GeographyKind kind, string xName, string yName)
    {
        var (x, y) = (entry.Locale.X, entry.Locale.Y);
        if (!double.IsFinite(x) || !double.IsFinite(y))
        {
            return entry.File.Error(
                entry.Line,
                double.IsFinite(x) ? yName : xName,
                $"the locale {Wording.Quote(entry.Locale.Id)} has no finite coordinate here. Give it one, or drop it with --ignore-locale."
            );
        }

        const string Planar = "For points in a plane, such as projected metres, call the columns x and y.";
        return kind == GeographyKind.Euclidean ? null
            : Math.Abs(y) > 90
                ? entry.File.Error(
                    entry.Line,
                    yName,
                    $"the latitude {Wording.Value(y)} is outside -90 to 90. Are latitude and longitude swapped? {Planar}"
                )
            : Math.Abs(x) > 180
                ? entry.File.Error(
                    entry.Line,
                    xName,
                    $"the longitude {Wording.Value(x)} is outside -180 to 180. Are columns swapped, or does it count to 360? {Planar}"
                )
            : null;
    }

    private void Add(Entry entry, Table table, int column)
    {
        if (_byId.TryGetValue(entry.Locale.Id, out var first))
        {
            throw table.Error(
                column,
                $"a second row for the locale {Wording.Quote(entry.Locale.Id)}; "
                    + $"the first is at {first.File.At(first.Line, table.File)}. Remove one."
            );
        }

        GeographyReader.RequireFewLocales(_entries.Count + 1, table.File, table.Line);
        _byId.Add(entry.Locale.Id, entry);
        _entries.Add(entry);
    }

    /// <summary>A spreadsheet's row of totals would be a far-off locale, and would change the cost scale.</summary>
    private void SkipTotals(int first)
    {
        if (
            _entries.Count - first > 2
            && _entries[^1] is var last
            && ColumnNames.IsTotal(last.Locale.Id)
            && Math.Abs(_entries[first..^1].Sum(entry => entry.Locale.X) - last.Locale.X) <= 1e-6 * Math.Abs(last.Locale.X)
        )
        {
            last.File.Skip(last.Line, "of totals");
            _entries.Remove(last);
        }
    }

    private sealed record Entry(FileReading File, long Line, string? Outline)
    {
        public NumberForm XForm;
        public NumberForm YForm;

        public required Locale Locale { get; set; }

        public InputException? Problem { get; set; }
    }
}
