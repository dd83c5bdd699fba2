using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests.Histories;

/// <summary>A schedule with a look-back, whose files come late, change, go and break.</summary>
internal sealed class ScheduleHistory(int seed, PlainScorecard rule, InputOptions options) : History(seed, rule)
{
    private const int LookBack = 3;

    private readonly Dictionary<string, InboxFile> _inbox = [];
    private readonly List<(int Due, InboxFile File)> _delayed = [];
    private readonly HashSet<string> _knownBad = [];
    private int _latest;

    protected override InputOptions Options => options;

    protected override async Task BeginAsync()
    {
        await Client.Inbox.PutAsync("locales.csv", Towns.StreamOf(PlainScorecard.Locales));
        await Client.Schedules.AddAsync(
            Towns.Nightly() with
            {
                Forecasts = ["forecasts/{date-1}*.csv"],
                LookBack = TimeSpan.FromDays(LookBack),
                InputOptions = options,
            }
        );
    }

    protected override async Task PlayDayAsync(int day)
    {
        // The first days are whole, since a scorecard with no scores refuses a night in which nothing joins.
        var isCalm = day < 8;
        foreach (var model in Models.Where(model => model == Models[0] || Chance(0.7)))
        {
            var rows = new Rows();
            Enumerable.Range(0, 3).ToList().ForEach(horizon => Draw(rows, model, $"{horizon}", day + horizon));
            _delayed.Add((day + (!isCalm && Chance(0.1) ? Random.Next(1, 6) : 0), new($"forecasts/{Day(day)}-{model}.csv", day, rows)));
        }

        var actuals = Draw([], null, "", day);
        if (!isCalm && Chance(0.4))
        {
            Tell("late rows");
            Draw(actuals, null, "", Random.Next(6, day), products: 0.5, towns: 0.5);
        }

        var file = new InboxFile($"actuals/{Day(day)}.csv", day, actuals) { IsBad = !isCalm && Chance(0.07) };
        _delayed.Add((day + (!isCalm && Chance(0.12) ? Random.Next(1, 6) : 0), file));
        foreach (var (_, due) in _delayed.Where(one => one.Due == day))
        {
            await PutAsync(due.Day < day ? "late file" : "file", due);
        }

        await MaybeAsync(isCalm ? 0 : 0.35, () => RewriteAsync(day));
        await MaybeAsync(isCalm ? 0 : 0.2, RemoveAsync);
        await MaybeAsync(isCalm ? 1 : 0.9, () => NightAsync("night", day));
        await MaybeAsync(isCalm ? 0 : 0.2, () => NightAsync("make-up night", Random.Next(6, day + 1)));
    }

    private async Task PutAsync(string kind, InboxFile file)
    {
        Tell(file.IsBad ? "bad file" : kind, $"{file.Path} {string.Join(' ', file.Rows.Keys.Select(row => row.Period).Distinct())}");
        _inbox[file.Path] = file;

        // Where rows add up, a repeated key is no fault.
        var (row, value) = file.Rows.First();
        var fault = Rows.LineOf(options.Duplicates == DuplicateRule.Sum ? row with { Locale = "nowhere" } : row, value);
        await Client.Inbox.PutAsync(file.Path, Towns.StreamOf(file.Rows.Csv(row.Model is null) + (file.IsBad ? fault : "")));
    }

    private Task RewriteAsync(int day)
    {
        var file = OneOf(_inbox.Values.Where(file => file.IsBad || file.Day > day - LookBack - 2).DefaultIfEmpty(_inbox.Values.Last()));
        var rows = new Rows(
            file.Rows.Where((_, index) => index == 0 || Chance(0.8))
                .Select(row => KeyValuePair.Create(row.Key, Chance(0.3) ? Random.Next(1, 50) : row.Value))
        );
        return PutAsync("revised file", file with { Rows = rows, IsBad = Chance(0.15) });
    }

    private async Task RemoveAsync()
    {
        var path = OneOf(_inbox.Keys);
        Tell("removed file", path);
        _inbox.Remove(path);
        await Client.Inbox.RemoveAsync(path);
    }

    private async Task NightAsync(string kind, int day)
    {
        Tell(kind, Day(day));
        var run = await RunAsync(() => Client.Schedules.RunNowAsync(Name, DateOf(day + 1)));
        var own = _inbox.Values.Where(file => file.Day == day).ToList();
        if (own.Exists(file => file.IsBad) || own.DistinctBy(file => file.Path[0]).Count() < 2)
        {
            Tell("failed night");
            Assert.Equal(RunState.Failed, run.State);
            Assert.Contains((await Client.Scorecards.OpenAsync(Name)).Info.Alerts, alert =>
                alert.Run == run.Id && alert.Kind == AlertKind.Failed
            );
        }
        else if (HasPruned && run.Error?.Contains("pruned", StringComparison.Ordinal) == true)
        {
            Tell("refused as pruned");
        }
        else if (run.State == RunState.Failed && options.Pool is not null)
        {
            // One run of all the rows is refused as well, when no model has forecasts for every day of any week.
            var rows = Rule.Beside(FilesOf(day).Where(file => !file.IsBad).ToDictionary(file => file.Path, file => file.Rows));
            Assert.Equal(
                run.Error,
                (
                    await Assert.ThrowsAsync<BadInputException>(() => Client.SubmitAsync(new(InputOf(rows) with { Options = options })))
                ).Message
            );
        }
        else
        {
            Assert.True(run.State == RunState.Completed, run.Error);
            _latest = Math.Max(_latest, day);
            var read = FilesOf(day);
            _knownBad.Clear();
            _knownBad.UnionWith(read.Where(file => file.IsBad).Select(file => file.Path));
            Rule.Take(read.Where(file => !file.IsBad).ToDictionary(file => file.Path, file => file.Rows), read.Select(file => file.Path));
            var left = await LeftOutAsync(Enumerable.Range(0, 200).Select(Day));
            left.Except(Frozen).ToList().ForEach(period => Tell("left out", period));
            Frozen.UnionWith(left);

            var alerts = (await Client.Scorecards.OpenAsync(Name)).Info.Alerts.Where(alert =>
                alert.Message.StartsWith("The file ", StringComparison.Ordinal)
            );
            Assert.Equal(_knownBad.Order(), alerts.Select(alert => alert.Message.Split(' ')[2]).Order());
        }

        await CompareAsync();
    }

    private List<InboxFile> FilesOf(int night) =>
        [
            .. _inbox.Values.Where(file =>
                (file.Day >= night - LookBack && file.Day <= Math.Max(_latest, night)) || _knownBad.Contains(file.Path)
            ),
        ];

    private sealed record InboxFile(string Path, int Day, Rows Rows)
    {
        public bool IsBad { get; init; }
    }
}
