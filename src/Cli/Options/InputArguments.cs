using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Cli.Options;

/// <summary>The options that name the input tables and say how to read them.</summary>
internal sealed class InputArguments
{
    private readonly Option<string[]> _forecasts = Table(
        "--forecasts",
        "Columns product, period, locale, forecast; optionally model and horizon. "
            + "Any table may be CSV, Parquet, xlsx or JSON Lines, in files, a folder, a glob, or - for standard input."
    );

    private readonly Option<string[]> _actuals = Table("--actuals", "Columns product, period, locale, actual.");
    private readonly Option<string[]> _data = Table("--data", "One table with both forecast and actual, or with a column for each model.");
    private readonly Option<string[]> _locales = Table(
        "--locales",
        "Columns locale with latitude and longitude, or with x and y; GeoJSON; or the built-in us-states. Beside --costs, for maps only."
    );
    private readonly Option<string[]> _costs = Table("--costs", "A square cost table, or columns from, to, cost.");
    private readonly Option<string> _unit = Text(
        "--unit",
        "km|mi",
        "The unit of great-circle distance, or a label for other costs. [default: km]"
    );
    private readonly NumberOption<double> _costPower = new(
        "--cost-power",
        "P",
        "Raises each cost to this power; 2 weighs long moves more. [default: 1]"
    );
    private readonly WordOption<NegativeRule> _negative = new(
        "--negative",
        "Takes negative demand as zero, or refuses it. [default: clip]"
    );
    private readonly WordOption<DuplicateRule> _duplicates = new(
        "--duplicates",
        "Refuses rows with the same key, adds them up, or keeps the last. [default: fail]"
    );
    private readonly Option<string[]> _ignoredLocales = Repeated("--ignore-locale", "ID", "Drops a locale, such as a national total.");
    private readonly Option<string[]> _ignoredProducts = Repeated(
        "--ignore-product",
        "ID",
        "Drops a product, such as the total of the others."
    );
    private readonly Option<string[]> _columns = Repeated(
        "--column",
        "ROLE=NAME",
        "Names a column, as in locale=store_nbr, or for one table as in actuals.period=date."
    );
    private readonly Option<string> _idPattern = Text(
        "--id-pattern",
        "PATTERN",
        "Splits a series id into {product}, {locale} or {period}, as in {product}_{locale}, or by a regular expression."
    );
    private readonly Option<bool?> _modelFromFileName = new("--model-from-file-name")
    {
        Description = "Takes each file of forecasts as one model, named after it.",
    };
    private readonly Option<string> _dateFormat = Text(
        "--date-format",
        "FORMAT",
        "Settles dates such as 01/02/2025: dmy, mdy, ymd, a pattern such as dd/MM/yyyy, excel or label."
    );
    private readonly WordOption<DecimalMark> _decimal = new(
        "--decimal",
        "Settles a column whose numbers, such as 1.234, all read both ways."
    );
    private readonly Option<string> _encoding = Text(
        "--encoding",
        "NAME",
        "For text that is not Unicode or Windows-1252, such as shift_jis."
    );
    private readonly Option<string[]> _sheets = Repeated("--sheet", "[TABLE=]NAME", "Picks a workbook's sheet, as in actuals=Sales.");

    private readonly Option<string[]> _where = Repeated("--where", "[TABLE.]COLUMN=VALUE", "Keeps only the rows with that value.");
    private readonly Option<string[]> _headers = Repeated(
        "--header",
        "TABLE=NAME,...",
        "Names the columns of a table that has no header, as in actuals=product,period,actual,locale."
    );
    private readonly Option<string> _asOf = Text(
        "--as-of",
        "DATE",
        "Takes each value as it was published by that date. [default: the newest]"
    );
    private readonly WordOption<PoolSpan> _pool = new("--pool", "Adds both sides up over that span before scoring.");
    private readonly WordOption<Weekday> _weekStart = new("--week-start", "The first day of pooled and numbered weeks. [default: monday]")
    {
        HelpName = "DAY",
    };
    private readonly WordOption<HorizonStep> _horizonStep = new("--horizon-step", "Counts horizons from a cutoff in this unit.");
    private readonly Option<string> _periodZone = Text(
        "--period-zone",
        "ZONE",
        "Reads instants on the clock of a zone, such as Europe/Berlin. [default: UTC]"
    );

    /// <param name="command">The command that takes the options.</param>
    /// <param name="withGeography">False for corrections, which keep their run's locales and costs.</param>
    public InputArguments(Command command, bool withGeography = true)
    {
        Option[] geography = withGeography ? [_locales, _costs, _unit, _costPower] : [];
        Option[] reading =
        [
            _negative,
            _duplicates,
            _ignoredLocales,
            _ignoredProducts,
            _columns,
            _idPattern,
            _modelFromFileName,
            _dateFormat,
            _decimal,
            _encoding,
            _sheets,
            _where,
            _headers,
            _asOf,
            _pool,
            _weekStart,
            _horizonStep,
            _periodZone,
        ];
        foreach (var option in (Option[])[_forecasts, _actuals, _data, .. geography, .. reading])
        {
            command.Add(option);
        }
    }

    /// <summary>The tables, to be read with the options given and those of <paramref name="baseline"/> for the rest.</summary>
    public InputSet Read(ParseResult parsed, InputOptions baseline)
    {
        var paths = Paths(parsed);
        return new InputSet
        {
            Forecasts = [.. paths.Forecasts.SelectMany(InputSource.FromPath)],
            Actuals = [.. paths.Actuals.SelectMany(InputSource.FromPath)],
            Data = [.. paths.Data.SelectMany(InputSource.FromPath)],
            Locales =
            [
                .. paths.Locales.SelectMany(path =>
                    path == InputSource.UsStates.Name && !File.Exists(path) ? [InputSource.UsStates] : InputSource.FromPath(path)
                ),
            ],
            Costs = [.. paths.Costs.SelectMany(InputSource.FromPath)],
            Options = ReadOptions(parsed, baseline),
        };
    }

    /// <summary>Each table's paths as typed, for a command that looks for them elsewhere than on this disk.</summary>
    public (string[] Forecasts, string[] Actuals, string[] Data, string[] Locales, string[] Costs) Paths(ParseResult parsed) =>
        (
            parsed.GetValue(_forecasts) ?? [],
            parsed.GetValue(_actuals) ?? [],
            parsed.GetValue(_data) ?? [],
            parsed.GetValue(_locales) ?? [],
            parsed.GetValue(_costs) ?? []
        );

    /// <summary>
    /// The reading options given, and those of <paramref name="baseline"/> for the rest. Ignored ids and columns add to the baseline's.
    /// </summary>
    public InputOptions ReadOptions(ParseResult parsed, InputOptions baseline) =>
        new()
        {
            Negative = parsed.GetValue(_negative) ?? baseline.Negative,
            Duplicates = parsed.GetValue(_duplicates) ?? baseline.Duplicates,
            IgnoredLocales = [.. baseline.IgnoredLocales.Union(parsed.GetValue(_ignoredLocales) ?? [])],
            IgnoredProducts = [.. baseline.IgnoredProducts.Union(parsed.GetValue(_ignoredProducts) ?? [])],
            Columns = [.. baseline.Columns.Union(parsed.GetValue(_columns) ?? [])],
            IdPattern = parsed.GetValue(_idPattern) ?? baseline.IdPattern,
            ModelFromFileName = parsed.GetValue(_modelFromFileName) ?? baseline.ModelFromFileName,
            DateFormat = parsed.GetValue(_dateFormat) ?? baseline.DateFormat,
            DecimalMark = parsed.GetValue(_decimal) ?? baseline.DecimalMark,
            Encoding = parsed.GetValue(_encoding) ?? baseline.Encoding,
            Sheets = parsed.GetValue(_sheets) is { Length: > 0 } sheets ? sheets : baseline.Sheets,
            Where = parsed.GetValue(_where) is { Length: > 0 } filters ? filters : baseline.Where,
            Headers = parsed.GetValue(_headers) is { Length: > 0 } headers ? headers : baseline.Headers,
            AsOf = parsed.GetValue(_asOf) ?? baseline.AsOf,
            Pool = parsed.GetValue(_pool) ?? baseline.Pool,
            WeekStart = parsed.GetValue(_weekStart) ?? baseline.WeekStart,
            HorizonStep = parsed.GetValue(_horizonStep) ?? baseline.HorizonStep,
            PeriodZone = parsed.GetValue(_periodZone) ?? baseline.PeriodZone,
            Unit = parsed.GetValue(_unit) ?? baseline.Unit,
            CostPower = parsed.GetValue(_costPower) ?? baseline.CostPower,
        };

    private static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    private static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name)
        {
            HelpName = placeholder,
            Description = $"{description} May be repeated.",
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>It takes several paths at once, since the shell expands a glob into them.</summary>
    private static Option<string[]> Table(string name, string description)
    {
        var option = new Option<string[]>(name)
        {
            HelpName = "FILE",
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
        };
        option.Validators.Add(result =>
        {
            // A misspelt option would otherwise pass for one more path.
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            {
                result.AddError(UsageError.Unknown(unknown.Value));
            }
        });
        return option;
    }
}
