using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Phrasing;
using GotEval.Running.Scheduling;

namespace GotEval.Cli.Commands.Scheduling;

internal sealed class ScheduleAddCommand : ScheduleCommand
{
    private readonly Option<string> _cron = new("--cron")
    {
        Required = true,
        HelpName = "EXPRESSION",
        Description = "Minute, hour, day, month and weekday, in quotes.",
    };
    private readonly Option<string> _timeZone = new("--time-zone")
    {
        HelpName = "ZONE",
        Description = "The zone of --cron and of the dates, such as Europe/Berlin. [default: UTC]",
    };
    private readonly Option<bool> _replace = new("--replace") { Description = "Replaces a schedule of the same name." };
    private readonly Option<string> _waitForFiles = new("--wait-for-files")
    {
        HelpName = "TIME",
        Description = "Waits up to this long for missing files, such as 4h, before a night fails.",
    };
    private readonly Option<string> _lookBack = new("--look-back")
    {
        HelpName = "TIME",
        Description = "Also reads new or changed files of this many days before, such as 35d, so that late rows join their periods.",
    };
    private readonly InputArguments _input;
    private readonly ProductTableOption _productTable;
    private readonly SettingsArguments _settings;
    private readonly ThresholdArguments _thresholds;
    private readonly RankingArguments _ranking;

    public ScheduleAddCommand()
        : base(
            "add",
            "Adds a schedule, which feeds the scorecard of its name. "
                + "Its files are paths or globs in the store's inbox, and may hold {date}, {date-1} or {date:yyyyMMdd}.",
            "schedule add nightly --cron \"0 2 * * *\" --time-zone America/New_York --forecasts \"forecasts/*.csv\" --actuals "
                + "\"actuals/{date-1}.csv\" --locales us-states"
        )
    {
        Add(_cron);
        Add(_timeZone);
        Add(_replace);
        Add(_waitForFiles);
        Add(_lookBack);
        _input = new InputArguments(this);
        _productTable = new ProductTableOption(this);
        _settings = new SettingsArguments(this);
        _thresholds = new ThresholdArguments(this, "Marks the run");
        _ranking = new RankingArguments(this);
    }

    protected override async Task<int> RunAsync(
        string name,
        ParseResult parsed,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var paths = _input.Paths(parsed);
        var schedule = new Schedule(name, parsed.GetRequiredValue(_cron))
        {
            TimeZone = parsed.GetValue(_timeZone) ?? "UTC",
            WaitForFiles = Duration.Of(_waitForFiles.Name, parsed.GetValue(_waitForFiles)),
            LookBack = Duration.Of(_lookBack.Name, parsed.GetValue(_lookBack)),
            Forecasts = paths.Forecasts,
            Actuals = paths.Actuals,
            Data = paths.Data,
            Locales = paths.Locales,
            Costs = paths.Costs,
            ProductTable = _productTable.Paths(parsed),
            InputOptions = _input.ReadOptions(parsed, new InputOptions()),
            Settings = _settings.Read(parsed, new ScoreSettings()),
            Terms = _ranking.AddTo(_thresholds.Read(parsed), parsed),
        };
        var next = (await client.Schedules.AddAsync(schedule, parsed.GetValue(_replace), cancellationToken)).Next.GetValueOrDefault();
        Console.WriteLine(
            $"Schedule {name} is next due at {ScheduleText.Time(next)} ({schedule.TimeZone}). "
                + $"It will read from {client.Inbox.Files.Location}:"
        );
        foreach (var path in schedule.Paths.Select(path => DatePlaceholders.Fill(path, next.DateTime)))
        {
            Console.WriteLine(UserText.Printable($"  {path}{await RemarkOnAsync(path, client, cancellationToken)}"));
        }

        await ScheduleText.WarnIfUnservedAsync(client, Store.IsEmbedded(parsed), cancellationToken);
        return ExitCode.Done;
    }

    private static async Task<string> RemarkOnAsync(string path, EvaluationClient client, CancellationToken cancellationToken)
    {
        try
        {
            await client.Inbox.FindAsync(path, cancellationToken);
            return "";
        }
        catch (BadInputException)
        {
            return path == InputSource.UsStates.Name ? " (built in)" : " (not there yet)";
        }
    }
}
