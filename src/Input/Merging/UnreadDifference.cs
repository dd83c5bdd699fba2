using GotEval.Contracts;
using GotEval.Input.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Layouts;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Merging;

/// <summary>What a column that was not read may say about two rows, the most telling first.</summary>
internal enum UnreadMeaning
{
    /// <summary>One row is a forecast and another an actual, or they are scenarios or quantiles.</summary>
    Alternatives,

    /// <summary>When each was made or published.</summary>
    Editions,

    /// <summary>Orders, channels or customers.</summary>
    Parts,
    Unknown,
}

/// <summary>A column that was not read, in which two rows with one key differ.</summary>
/// <param name="Column">Its name.</param>
/// <param name="Values">Its values in those two rows, and then some others.</param>
/// <param name="Meaning">What it seems to be.</param>
internal sealed record UnreadDifference(string Column, List<string> Values, UnreadMeaning Meaning)
{
    private const int MostValues = 20;
    private const int MostColumns = 64;
    private const int LeastRows = 1000;

    private const string ActualWords = "actual* observ* sold sales histor* ist real réel* reel* truth shipped";
    private const string ForecastWords = "forecast* fcst* consensus predict* plan* progno* prévision* previsi* soll";
    private const string AlternativeWords =
        "figure measure metric scenario version variable indicator kpi kennzahl statistic quantile percentile unit uom currency";
    private const string PartWords =
        "order invoice transaction receipt ticket basket channel customer client size colour color segment shift kanal kunde auftrag canal";

    /// <summary>Reads two rows again, since scanning keeps nothing of unread columns. Null if a file can be read only once.</summary>
    public static List<UnreadDifference>? Between(
        (FileReading File, long Line) first,
        (FileReading File, long Line) second,
        LocaleIndex locales,
        ReadContext context
    )
    {
        var names = second
            .File.UnusedColumns.Intersect(first.File.UnusedColumns)
            .Where(name => !ColumnNames.IsRowNumber(name))
            .Take(MostColumns)
            .ToList();
        var seen = names.ToDictionary(name => name, _ => new HashSet<string>());
        if (names.Count == 0)
        {
            return [];
        }

        if (FieldsAt(first) is not { } ours || FieldsAt(second) is not { } theirs)
        {
            return null;
        }

        var isBothSides = IsBothSides(second.File, context);
        return
        [
            .. from name in names.Index()
            where ours[name.Index] != theirs[name.Index]
            let values = new[] { ours[name.Index], theirs[name.Index] }.Union(seen[name.Item].Order(StringComparer.Ordinal)).ToList()
            let meaning = MeaningOf(name.Item, values, isBothSides, context.Calendar.Format)
            where meaning is not null
            select new UnreadDifference(name.Item, values, meaning.Value),
        ];

        string[]? FieldsAt((FileReading File, long Line) row)
        {
            try
            {
                using var open = context.Reopen(row.File);
                return open is null ? null : Read(LayoutSearch.Reshape(open.Table, locales, context), row.Line, seen);
            }
            catch (Exception e) when (e is BadInputException or IOException)
            {
                // The repeat is the error to report, with or without this advice.
                return null;
            }
        }
    }

    public string Advice(Slice slice, ReadContext context)
    {
        var table = slice.File.TableName;
        var remedy = Meaning switch
        {
            UnreadMeaning.Alternatives when IsBothSides(slice.File, context) => PickEachSide(),
            UnreadMeaning.Alternatives => PickOne(slice),
            UnreadMeaning.Editions when slice.IsActual || !Values.Exists(context.Calendar.Format.IsOnCalendar) =>
                $"If they are revisions, read the newest with {GiveRole($"{table}.as_of")}.",
            UnreadMeaning.Editions => $"If that is when each was made, score each as a horizon with {GiveRole($"{table}.cutoff")}.",
            UnreadMeaning.Parts => $"Add them up with --duplicates sum, or keep one kind, as with {Keep(table, Values[0])}.",
            _ => $"Keep one kind, as with {Keep(table, Values[0])}, or give the column its role, "
                + $"as with {GiveRole(slice.File.HasNoProducts || slice.IsActual ? "product" : "model")}. "
                + "Only if they are parts of one demand, add them up with --duplicates sum.",
        };
        return $"They differ in the column {Wording.Quote(Column)} ({Wording.List(Values, 4)}). {remedy}";
    }

    private static bool IsBothSides(FileReading file, ReadContext context) =>
        context.Files.Any(other => other.Table != file.Table && other.Sha256 == file.Sha256);

    private static string[]? Read(Table table, long line, Dictionary<string, HashSet<string>> seen)
    {
        var columns = seen.Keys.Select(name => table.Header.ToList().IndexOf(name)).ToArray();
        string[]? found = null;
        for (var rows = 0; !columns.Contains(-1) && (found is null || rows < LeastRows) && table.MoveNext(); rows++)
        {
            if (rows < LeastRows || table.Line == line)
            {
                var fields = Array.ConvertAll(columns, column => table.TextOrEmpty(column).ToString());
                found ??= table.Line == line ? fields : null;
                foreach (var (values, field) in seen.Values.Zip(fields).Where(column => column.First.Count <= MostValues))
                {
                    values.Add(field);
                }
            }
        }

        return found;
    }

    /// <summary>Null for a column of amounts, such as prices, which differs between any two rows.</summary>
    private static UnreadMeaning? MeaningOf(string name, List<string> values, bool isBothSides, DateFormat format)
    {
        var filled = values.FindAll(value => !NumberText.IsUnknown(value));
        var areNumbers = filled.TrueForAll(value => FieldText.ContentOf(value) == ColumnContent.Numbers);
        var isFew = values.Count <= MostValues;
        return filled.TrueForAll(format.IsOnCalendar) ? (LabelWords.Include(name, PartWords) ? UnreadMeaning.Parts : UnreadMeaning.Editions)
            : areNumbers
            && LabelWords.Include(name, "revision rev edition snapshot")
            && filled.TrueForAll(value => value.All(char.IsAsciiDigit))
                ? UnreadMeaning.Editions
            : (LabelWords.Include(name, AlternativeWords) && !LabelWords.Include(name, "price cost"))
            || values.Exists(value => value is "50%" or "p50" or "P50" || LabelWords.Include(value, "median mean"))
            || (areNumbers && values.Exists(value => value is "0.5" or "0,5") && filled.TrueForAll(value => value is ['0', ..]))
                ? UnreadMeaning.Alternatives
            : LabelWords.Include(name, PartWords) ? UnreadMeaning.Parts
            : !areNumbers && isFew && (isBothSides || values.Exists(value => LabelWords.Include(value, ForecastWords)))
                ? UnreadMeaning.Alternatives
            : areNumbers
            && (!isFew || filled.Exists(value => FieldText.WholeNumber(value) is null))
            && !LabelWords.Include(name, "id no nbr code number")
                ? null
            : UnreadMeaning.Unknown;
    }

    private string? ValueLike(string words) =>
        words.Split(' ').Select(word => Values.Find(value => LabelWords.Include(value, word))).FirstOrDefault(value => value is not null);

    private string PickEachSide()
    {
        var (forecast, actual) = (ValueLike(ForecastWords), ValueLike(ActualWords));
        (forecast, actual) = forecast == actual ? (null, null) : (forecast, actual);
        return $"Pick each side's rows, as with {Keep("forecasts", forecast ?? "VALUE")} {Keep("actuals", actual ?? "VALUE")}.";
    }

    private string PickOne(Slice slice)
    {
        var likeliest = ValueLike(slice.IsActual ? ActualWords : "median mean point " + ForecastWords)
            ?? Values.Find(value => QuantileRows.IsHalf(value));
        var asModels = slice.IsActual || slice.Model is not null ? "" : $" To score each as a model, give {GiveRole("model")}.";
        return $"Keep one kind, as with {Keep(slice.File.TableName, likeliest ?? Values[0])}.{asModels}";
    }

    private string Keep(string table, string value) => $"--where {Wording.Argument($"{table}.{Column}={value}")}";

    private string GiveRole(string role) => $"--column {Wording.Argument($"{role}={Column}")}";
}
