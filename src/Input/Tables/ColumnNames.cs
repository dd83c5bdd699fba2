using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>The names that mean each <see cref="Role"/>: the user's choices, the role's own name, and the usual ones.</summary>
internal sealed class ColumnNames
{
    /// <summary>Names for an amount that do not say whether it is forecast or actual.</summary>
    public static readonly string[] Quantities = Split(
        "sales qty quantity units demand value volume unitssold unitsales salesqty salesunits sold count orders target"
    );

    /// <summary>Names that mean a locale only in the locale table, the likeliest first.</summary>
    public static readonly string[] PlainIds = Split("id code geoid key uniqueid abbreviation abbr stusps iso isoa2 isoa3 featureid name");

    /// <summary>For each role, its usual names, and then names that count only when no usual one is there.</summary>
    private static readonly Dictionary<Role, string[][]> Usual = new()
    {
        [Role.Product] =
        [
            Split("sku item productid itemid skuid itemnbr itemno productcode itemcode article asin upc ean material"),
            Split("productname itemname"),
        ],
        [Role.Period] =
        [
            Split(
                "date week ds month day timestamp datetime targetenddate targetdate weekending weekstart weekenddate weekstartdate periodid"
            ),
            Split("time forecastdate quarter year"),
        ],
        [Role.Locale] =
        [
            Split("store location storeid storenbr storeno storenumber locationid locationcode localeid site siteid shop shopid warehouse"),
            Split(
                "state stateid statecode region regionid fips zip zipcode zip3 postcode county city country market area zone "
                    + "station sensor node"
            ),
        ],
        [Role.Forecast] =
        [
            Split(
                "prediction forecasts predictions predicted pred yhat ypred fcst forecastqty forecastunits forecastvalue forecasted "
                    + "pointforecast"
            ),
            Split("median p50 mean"),
        ],
        [Role.Actual] =
        [
            Split("actuals observed observation truth ytrue actualqty actualunits actualsales actualvalue actualdemand oraclevalue"),
        ],
        [Role.Model] = [Split("modelid modelname"), Split("method forecaster")],
        [Role.Horizon] = [Split("h forecasthorizon stepsahead weeksahead")],
        [Role.Cutoff] = [Split("cutoffdate forecastorigin")],
        [Role.AsOf] = [],
        [Role.Id] = [Split("uniqueid seriesid")],
        [Role.Latitude] = [Split("lat")],
        [Role.Longitude] = [Split("lon lng long")],
        [Role.X] = [Split("easting xcoord pointx")],
        [Role.Y] = [Split("northing ycoord pointy")],
        [Role.Name] = [Split("localename locationname storename")],
        [Role.Aliases] = [],
        [Role.From] = [Split("origin source src fromlocale fromid originid")],
        [Role.To] = [Split("destination dest dst target tolocale toid destinationid")],
        [Role.Cost] = [Split("distance dist distancekm km miles"), Split("value time minutes duration price weight")],
    };

    private readonly List<Choice> _choices;
    private readonly HashSet<Choice> _used = [];
    private readonly HashSet<string> _known;

    /// <param name="choices">The user's <c>role=name</c> options.</param>
    /// <param name="mentioned">Columns that other options name.</param>
    public ColumnNames(IEnumerable<string> choices, IEnumerable<string> mentioned)
    {
        _choices = [.. choices.Select(ParseChoice).Distinct()];
        _known =
        [
            .. Usual.SelectMany(role => role.Value.SelectMany(names => names).Append(Word(role.Key))),
            .. Quantities,
            "id",
            .. mentioned.Select(Fold),
            .. _choices.Select(choice => Fold(choice.Name)),
        ];
    }

    public static string Word(Role role) => role.ToString().ToLowerInvariant();

    /// <summary>A name without its case, spaces and punctuation, or a unit in brackets after it.</summary>
    public static string Fold(string name)
    {
        name = FieldText.Narrow(name);
        var unit = name is [.., ')' or ']'] ? name.AsSpan().IndexOfAny('(', '[') : -1;
        return string.Concat((unit > 0 ? name[..unit] : name).Where(char.IsLetterOrDigit)).ToLowerInvariant();
    }

    /// <summary>
    /// The folded names of a role, the surest first. A bare <c>id</c> could be anything, so only the user can make it a series id.
    /// </summary>
    public static IEnumerable<string[]> Tiers(Role role) => role == Role.Id ? Usual[role] : Usual[role].Prepend([Word(role)]);

    /// <summary>Whether a name is a usual one for forecasts or actuals.</summary>
    public static bool IsValue(string name) =>
        Tiers(Role.Forecast).Concat(Tiers(Role.Actual)).Append(Quantities).Any(names => names.Contains(Fold(name)));

    /// <summary>Whether a name is one that programs give to a column that only numbers the rows.</summary>
    public static bool IsRowNumber(string name) => Fold(name) is "index" or "unnamed0" or "indexlevel0" or "level0" or "rowid";

    public bool IsKnown(string name) =>
        name.Length is > 0 and <= InputLimits.IdLength && Fold(name) is { Length: > 0 } folded && _known.Contains(folded);

    /// <summary>Whether a name is a usual one for a role other than the locale, and so is no locale column whatever it holds.</summary>
    public static bool IsNoLocale(string name) =>
        Fold(name) is var folded
        && folded != "itemid"
        && (
            Quantities.Contains(folded)
            || Usual.Keys.Any(role =>
                role is not (Role.Locale or Role.Id or Role.Name or Role.From or Role.To)
                && Tiers(role).Any(names => names.Contains(folded))
            )
        );

    /// <summary>The table that a word of an option names.</summary>
    public static TableKind? TableOf(string word) =>
        Enum.GetValues<TableKind>().Cast<TableKind?>().FirstOrDefault(kind => Fold($"{kind}") == Fold(word));

    /// <summary>Whether two names are the same, or both mean one role.</summary>
    public bool AreAlike(string a, string b) => Fold(a) == Fold(b) || Usual.Keys.Any(role => Means(role, Fold(a)) && Means(role, Fold(b)));

    /// <summary>The columns that the user chose for a role. A choice for this kind of table displaces those for all tables.</summary>
    public List<int> Chosen(Role role, Table table)
    {
        var (header, columns) = (table.Header, new List<int>());
        var scope = _choices.Exists(choice => choice.Role == role && choice.Table == table.File.Table)
            ? table.File.Table
            : (TableKind?)null;
        foreach (var choice in _choices.Where(choice => choice.Role == role && choice.Table == scope))
        {
            var all = Enumerable.Range(0, header.Count);
            var found = all.Where(i => header[i] == choice.Name).ToList() is { Count: > 0 } exact
                ? exact
                : all.Where(i =>
                        header[i].Length > 0 && Fold(header[i]) == Fold(choice.Name) && header[i].Contains('(') == choice.Name.Contains('(')
                    )
                    .ToList();
            columns.AddRange(found);
            if (found.Count > 0)
            {
                lock (_used)
                {
                    _used.Add(choice);
                }
            }
        }

        return [.. columns.Distinct()];
    }

    /// <summary>A misspelt choice must not leave some other column to be read in its place.</summary>
    public void RequireChoicesUsed()
    {
        if (_choices.Except(_used).FirstOrDefault() is var (_, role, name))
        {
            throw new BadInputException(
                $"--column {Word(role)}={Wording.Quote(name)} names a column that no file has. Check its spelling against the header."
            );
        }
    }

    private bool Means(Role role, string folded) =>
        Tiers(role).Take(2).Any(names => names.Contains(folded))
        || _choices.Any(choice => choice.Role == role && Fold(choice.Name) == folded);

    private static string[] Split(string names) => names.Split(' ');

    private static Choice ParseChoice(string choice)
    {
        if (choice?.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, { Length: > 0 } name])
        {
            var words = key.Split('.', 2);
            var table = TableOf(words[0]);
            var role = Usual
                .Keys.Cast<Role?>()
                .FirstOrDefault(role => Fold($"{role}") == Fold(words[^1]).Replace("uniqueid", "id", StringComparison.Ordinal));
            if (role is not null && (words.Length == 1 || table is not null))
            {
                return new(words.Length == 1 ? null : table, role.Value, name);
            }
        }

        throw new BadInputException(
            $"--column {Wording.Quote(choice)} must be ROLE=NAME or TABLE.ROLE=NAME, such as locale=store_nbr. "
                + $"The roles are {string.Join(", ", Usual.Keys.Select(Word))}."
        );
    }

    private sealed record Choice(TableKind? Table, Role Role, string Name);
}
