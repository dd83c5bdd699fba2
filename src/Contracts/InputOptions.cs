using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>How to read the tables of a run. The defaults suit any file that is not ambiguous.</summary>
public sealed record InputOptions
{
    /// <summary>What a negative forecast or actual means.</summary>
    public NegativeRule Negative { get; init; }

    /// <summary>What two rows with the same key mean.</summary>
    public DuplicateRule Duplicates { get; init; }

    /// <summary>Locales to drop from every table, such as a national total.</summary>
    public IReadOnlyList<string> IgnoredLocales
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>Products to drop from every table, such as the total of the others.</summary>
    public IReadOnlyList<string> IgnoredProducts
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>
    /// Columns named outright, each as <c>role=name</c>, such as <c>locale=store_nbr</c>. Each holds for the files that have that column,
    /// or for one table as in <c>actuals.period=date</c>.
    /// </summary>
    public IReadOnlyList<string> Columns
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>
    /// Splits a series id into product, locale or period: a template such as <c>{product}_{locale}</c>, or a regular expression.
    /// </summary>
    public string? IdPattern { get; init; }

    /// <summary>
    /// Keeps only some rows, each as <c>column=value</c>, or for one table as in <c>actuals.measure=sold</c>.
    /// </summary>
    public IReadOnlyList<string> Where
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>The columns of files that have no header, each as in <c>actuals=product,period,actual,locale</c>.</summary>
    public IReadOnlyList<string> Headers
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>With a column of publication dates, takes each key's newest value up to this date instead of its newest.</summary>
    public string? AsOf { get; init; }

    /// <summary>Adds both sides up over this span before scoring.</summary>
    public PoolSpan? Pool { get; init; }

    /// <summary>The first day of pooled and numbered weeks. Monday unless given.</summary>
    public Weekday? WeekStart { get; init; }

    /// <summary>The unit of horizons that come from a cutoff. Unless given, the longest that fits every period and cutoff.</summary>
    public HorizonStep? HorizonStep { get; init; }

    /// <summary>The time zone on whose clock instants are read, such as <c>Europe/Berlin</c>. UTC unless given.</summary>
    public string? PeriodZone { get; init; }

    /// <summary>Names the model after the file, for forecasts that have no model column.</summary>
    public bool ModelFromFileName { get; init; }

    /// <summary>
    /// Settles ambiguous periods: <c>dmy</c>, <c>mdy</c>, <c>ymd</c>, a pattern such as <c>dd/MM/yyyy</c>, <c>excel</c> or <c>label</c>.
    /// </summary>
    public string? DateFormat { get; init; }

    /// <summary>Settles a column whose numbers, such as <c>1.234</c>, all read both ways.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The encoding of text without a byte-order mark, when it is neither UTF-8 nor Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The sheets to read from workbooks, each as a name, or for one table as in <c>actuals=Sales</c>.</summary>
    public IReadOnlyList<string> Sheets
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>The unit of distance: <c>km</c> (the default) or <c>mi</c> on the sphere, and otherwise only a label.</summary>
    public string? Unit { get; init; }

    /// <summary>The power to which each distance or given cost is raised.</summary>
    public double CostPower { get; init; } = 1;

    internal bool IsPooled => Pool is not (null or PoolSpan.None);
}

/// <summary>What a negative forecast or actual means.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<NegativeRule>))]
public enum NegativeRule
{
    /// <summary>It is taken as zero, and counted.</summary>
    [JsonStringEnumMemberName("clip")]
    Clip,

    /// <summary>It is an error.</summary>
    [JsonStringEnumMemberName("fail")]
    Fail,
}

/// <summary>What two rows with the same key mean.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<DuplicateRule>))]
public enum DuplicateRule
{
    /// <summary>They are an error.</summary>
    [JsonStringEnumMemberName("fail")]
    Fail,

    /// <summary>Their values are added.</summary>
    [JsonStringEnumMemberName("sum")]
    Sum,

    /// <summary>The later line wins, and the later file in order of name.</summary>
    [JsonStringEnumMemberName("last")]
    Last,
}

/// <summary>The character before a number's decimals.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<DecimalMark>))]
public enum DecimalMark
{
    /// <summary>Whichever the column shows.</summary>
    [JsonStringEnumMemberName("auto")]
    Auto,

    /// <summary>As in <c>1,234.5</c>.</summary>
    [JsonStringEnumMemberName("point")]
    Point,

    /// <summary>As in <c>1.234,5</c>.</summary>
    [JsonStringEnumMemberName("comma")]
    Comma,
}
