using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>Reads locales with their coordinates.</summary>
internal sealed class LocaleTable(DemandHead demand, ReadContext context, bool needsPositions)
{
    private const string LatitudeWords = "lat latitude intptlat* breitengrad latitud latitudine";

    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, Entry> _byId = [];
    private GeographyKind? _kind;
    private string? _keyName;

    /// <summary>The locales, and the name of the column that their ids came from.</summary>
    public static (Geography Geography, string KeyName) Read(InputSet input, IgnoredLocales ignored, ReadContext context)
    {
        var reader = new LocaleTable(new DemandHead(input, context), context, needsPositions: input.Costs.Count == 0);
        context.ReadFiles(TableKind.Locales, input.Locales, table => reader.ReadFile(context.Filters.Apply(table)), context.Cancellation);

        // An ignored locale, such as a national total, need not be anywhere.
        var kept = Array.ConvertAll(ignored.Keep(reader._entries.ConvertAll(entry => entry.Locale)), i => reader._entries[i]);
        foreach (var entry in kept.Where(entry => entry.Problem is not null).OrderBy(entry => entry.Line))
        {
            context.Problems.Report(entry.Problem!);
        }

        if (reader._kind == GeographyKind.GreatCircle && context.Problems.IsEmpty)
        {
            PlacedLocale[] placed =
            [
                .. kept.Where(entry => entry.IsPlaced).Select(entry => new PlacedLocale(entry.Locale, entry.File, entry.Line)),
            ];
            context.Problems.Attempt(() => FailedGeocode.Refuse(placed));
            BentCoordinates.Note(placed);
        }

        var geography = new Geography(reader._kind ?? default, Array.ConvertAll(kept, entry => entry.Locale))
        {
            Outlines = kept.Any(entry => entry.Outline is not null)
                ? Outlines.Write(kept.Select(entry => (entry.Locale, entry.Outline)))
                : null,
        };
        return (geography, reader._keyName ?? "");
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
        var isBare =
            !needsPositions
            && Array.TrueForAll([Role.Latitude, Role.Longitude, Role.X, Role.Y], role =>
                columns.Candidates(role).Count + columns.Chosen(role).Count == 0
            )
            && !table.Header.Any(name => LabelWords.Include(name, LatitudeWords));
        var (kind, x, y) = isBare ? (_kind ?? default, -1, -1) : FindCoordinates(table, columns);
        _kind =
            (_kind ?? kind) == kind
                ? kind
                : throw table.HeaderError(
                    "one locale file has latitude and longitude, and another has x and y. Use one kind of coordinates."
                );

        // Which column is the key may depend on all of its values, so every one that could be is kept until the end.
        var key = new LocaleKey(table, columns, _keyName);
        var labels = key.Possible.Union(columns.Candidates(Role.Name)).Union(columns.Candidates(Role.Aliases)).ToArray();
        var (xs, ys, rows) = (new NumberColumn(), new NumberColumn(), new List<Entry>());
        context.Problems.ForEachRow(table, () =>
        {
            GeographyReader.RequireFewLocales(_entries.Count + rows.Count + 1, table.File, table.Line);
            var entry = new Entry(table.File, table.Line, table.Outline, labels.ToDictionary(i => i, i => table.TextOrEmpty(i).ToString()));
            rows.Add(entry);
            entry.Locale = isBare
                ? entry.Locale with
                {
                    X = double.NaN,
                    Y = double.NaN,
                }
                : entry.Locale with
                {
                    X = xs.Read(table, x, out entry.XForm),
                    Y = ys.Read(table, y, out entry.YForm),
                };
        });

        var id = key.Choose(column => rows.ConvertAll(row => row.Labels[column]), demand);
        var (name, aliases) = (columns.Find(Role.Name), columns.Find(Role.Aliases));
        columns.Describe();
        _keyName ??= table.Header[id];
        var first = _entries.Count;
        foreach (var entry in rows)
        {
            entry.Locale = entry.Locale with
            {
                Id = FieldText.Compose(entry.Labels[id]),
                Name = entry.Labels.GetValueOrDefault(name) is { Length: > 0 } given ? given : null,
                Aliases = entry
                    .Labels.GetValueOrDefault(aliases, "")
                    .Split(RowsAsCsv.AliasSeparator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            };
            context.Problems.Attempt(() => Add(entry, table.Header[id]));
        }

        if (isBare)
        {
            return;
        }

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
            entry.Problem = !needsPositions && !entry.IsPlaced ? null : Check(entry, kind, table.Header[x], table.Header[y]);
        }

        SkipTotals(first);
        if (kind == GeographyKind.Euclidean && columns.Chosen(Role.X).Count + columns.Chosen(Role.Y).Count == 0)
        {
            DegreesInAPlane.Note(table, x, y, _entries[first..].ConvertAll(entry => entry.Locale));
        }
    }

    private static double Angle(double value, NumberForm form) =>
        form == NumberForm.CommaOrThousands ? NumberText.WithDecimalComma(value, form) : value;

    private static (GeographyKind Kind, int X, int Y) FindCoordinates(Table table, ColumnFinder columns)
    {
        var isPlanar = columns.Chosen(Role.X).Count + columns.Chosen(Role.Y).Count > 0;
        var (latitude, longitude) = isPlanar ? (-1, -1) : (columns.Find(Role.Latitude), columns.Find(Role.Longitude));
        if (latitude >= 0 || longitude >= 0 || !(isPlanar || columns.Candidates(Role.X).Count > 0))
        {
            // As in GTFS's stop_lat and the Census gazetteer's INTPTLONG.
            latitude = latitude >= 0 ? latitude : columns.Take(Role.Latitude, Saying(LatitudeWords));
            longitude =
                longitude >= 0
                    ? longitude
                    : columns.Take(Role.Longitude, Saying("lon lng long longitude intptlon* längengrad longitud longitudine"));
        }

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

        List<int> Saying(string words) => [.. columns.Free.Where(i => LabelWords.Include(table.Header[i], words))];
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

    private void Add(Entry entry, string column)
    {
        if (Table.FaultOfId(entry.Locale.Id, "locale") is { } fault)
        {
            throw entry.File.Error(entry.Line, column, fault);
        }

        if (_byId.TryGetValue(entry.Locale.Id, out var first))
        {
            throw entry.File.Error(
                entry.Line,
                column,
                $"a second row for the locale {Wording.Quote(entry.Locale.Id)}; "
                    + $"the first is at {first.File.At(first.Line, entry.File)}. Remove one."
            );
        }

        _byId.Add(entry.Locale.Id, entry);
        _entries.Add(entry);
    }

    /// <summary>A spreadsheet's row of totals would be a far-off locale, and would change the cost scale.</summary>
    private void SkipTotals(int first)
    {
        if (
            _entries.Count - first > 2
            && _entries[^1] is var last
            && TotalLabel.Is(last.Locale.Id)
            && Math.Abs(_entries[first..^1].Sum(entry => entry.Locale.X) - last.Locale.X) <= 1e-6 * Math.Abs(last.Locale.X)
        )
        {
            last.File.Skip(last.Line, "of totals");
            _entries.Remove(last);
        }
    }

    private sealed record Entry(FileReading File, long Line, string? Outline, Dictionary<int, string> Labels)
    {
        public NumberForm XForm;
        public NumberForm YForm;

        public Locale Locale { get; set; } = new("");

        public bool IsPlaced => double.IsFinite(Locale.X) && double.IsFinite(Locale.Y);

        public InputException? Problem { get; set; }
    }
}
