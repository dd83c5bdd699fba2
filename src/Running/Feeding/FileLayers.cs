using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Input.Keys;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;

namespace GotEval.Running.Feeding;

/// <summary>Puts the layers of the files that a night has read in the place of their earlier ones, each under its period or pool.</summary>
internal sealed class FileLayers(ScorecardDraft draft, FileIndex index, RunInfo run, List<NightFile> read, HashSet<Period> wanted)
{
    /// <summary>A pool's periods are judged among those of a quarter to either side, which show their length and closed days.</summary>
    private static readonly TimeSpan Around = TimeSpan.FromDays(100);

    private readonly Dictionary<string, IndexedFile> _known = index.Files.ToDictionary(file => file.Key);
    private readonly Dictionary<string, NightFile> _read = read.ToDictionary(file => file.Key);
    private readonly PoolSpan _pool = run.InputOptions.Pool ?? PoolSpan.None;
    private readonly Dictionary<Period, List<Layer>> _filed = [];
    private List<Layer> _fresh = [];

    /// <summary>The periods whose demand may have changed.</summary>
    public HashSet<Period> Changed { get; } = [];

    /// <summary>Those, and the periods that gain a layer of rows which a run had given them already.</summary>
    public HashSet<Period> Touched { get; } = [];

    /// <summary>The periods of the night's own actuals.</summary>
    public HashSet<Period> Own { get; } = [];

    /// <summary>The keys of files that have gone, and some of whose layers new files replace.</summary>
    public HashSet<string> Replaced { get; private set; } = [];

    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <param name="stored">The files' rows.</param>
    /// <param name="listed">The keys of all files that the look-back has found.</param>
    /// <param name="others">Periods that the night may score although its files have no rows for them.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The geography in which they are scored.</returns>
    public async Task<Geography> FileAsync(
        RunManifest stored,
        HashSet<string> listed,
        IEnumerable<Period> others,
        CancellationToken cancellationToken
    )
    {
        var geography = (await draft.Sources.Shards.FindGeographyAsync(stored.Costs, cancellationToken).ConfigureAwait(false))!;
        var byPrefix = read.ToDictionary(file => FilesApart.PrefixOf(file.Table, file.Source.Name));
        _fresh = (
            await new LayerMaker(draft.Sources.Shards).MakeAsync(run.Id, stored, amendments: null, cancellationToken).ConfigureAwait(false)
        ).ConvertAll(OfFile);
        var periods = read.SelectMany(file => _known.GetValueOrDefault(file.Key)?.Periods ?? []).ToHashSet();
        periods.UnionWith(
            _pool == PoolSpan.None ? _fresh.Select(PeriodOf) : [.. others, .. PeriodsAround([.. periods, .. _fresh.Select(PeriodOf)])]
        );
        await draft.Sources.ReadAheadAsync(periods, cancellationToken).ConfigureAwait(false);
        var old = (
            await periods
                .ToAsyncEnumerable()
                .SelectMany(async (period, token) => (await draft.Sources.ReadAsync(period, token).ConfigureAwait(false)).AsEnumerable())
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false)
        ).FindAll(layer => layer.File is not null && layer.Pool == _pool);
        var rewritten = _fresh.Where(layer => !_known.ContainsKey(layer.File!.Key)).Select(PartsOf).OfType<(string, Period)>().ToHashSet();
        var replaced = old.Where(layer => !listed.Contains(layer.File!.Key) && PartsOf(layer) is { } parts && rewritten.Contains(parts))
            .ToHashSet();
        Replaced = [.. replaced.Select(layer => layer.File!.Key)];
        var earlier = old.ToDictionary(layer => (layer.File!.Key, layer.File.Period));
        List<Layer> all =
        [
            .. old.Where(layer => !_read.ContainsKey(layer.File!.Key) && !replaced.Contains(layer)),
            .. _fresh.Select(layer => Over(layer, earlier.GetValueOrDefault((layer.File!.Key, layer.File.Period)))),
        ];
        if (_pool != PoolSpan.None)
        {
            var plan = PoolPlan.Of([.. all.SelectMany(layer => layer.Sides, SideOf)], run.InputOptions, run.Settings, geography);
            var places = new Queue<PoolPlace>(plan.Places);
            all = all.ConvertAll(layer => layer with { Sides = [.. layer.Sides.Select(side => side with { Place = places.Dequeue() })] });
            (geography, Notes) = (plan.Geography, plan.Notes);
        }

        // A file that is read again for one period brings back no other that was pruned or forgotten.
        all.RemoveAll(layer =>
            IsOnlyWanted(layer) && !wanted.Contains(PeriodOf(layer)) && !earlier.ContainsKey((layer.File!.Key, layer.File.Period))
        );
        var (before, after) = (
            old.ToLookup(PeriodOf),
            all.Where(layer => layer.Sides.Count > 0 || _pool == PoolSpan.None).ToLookup(PeriodOf)
        );
        foreach (var period in before.Concat(after).Select(layers => layers.Key).Distinct())
        {
            var files = _filed[period] = [
                .. after[period].Select(layer => layer with { File = layer.File! with { HasAll = layer.File.HasAll || HasAll(period) } }),
            ];
            var (was, now) = (Contents(before[period]), Contents(files));
            if (!was.SetEquals(now))
            {
                var runs = (await draft.ReadLayersAsync(period, cancellationToken).ConfigureAwait(false)).FindAll(layer =>
                    layer.File is null
                );
                Touched.Add(period);
                Changed.UnionWith(
                    was.Count == 0 && files.TrueForAll(layer => layer.Sides.All(side => layer.Repeats(side, runs))) ? [] : [period]
                );
            }

            Own.UnionWith(
                files.Exists(layer => _read.GetValueOrDefault(layer.File!.Key) is { IsOwn: true } && layer.SideOf(null) is not null)
                    ? [period]
                    : []
            );
        }

        return geography;

        Layer OfFile(Layer layer)
        {
            var cut = layer.StoredAs.Label.IndexOf('|') + 1;
            var file = byPrefix[layer.StoredAs.Label[..cut]];
            var adds = run.InputOptions.Duplicates == DuplicateRule.Sum;
            return layer with { Pool = _pool, File = new(file.Key, NightOf(file), new(layer.StoredAs.Label[cut..]), adds, HasAll: false) };
        }
    }

    /// <summary>All layers of a period, with the night's.</summary>
    public async Task<List<Layer>> ReadAsync(Period period, CancellationToken cancellationToken)
    {
        var layers = await draft.ReadLayersAsync(period, cancellationToken).ConfigureAwait(false);
        return _filed.TryGetValue(period, out var files)
            ? LayerStack.InOrder([.. layers.Where(layer => layer.File is null), .. files])
            : layers;
    }

    /// <summary>Whether a period begins after the first day that any look-back has reached.</summary>
    public bool HasAll(Period period) =>
        PeriodBounds.SpanOf(period, run.InputOptions)?.Start >= index.WholeFrom?.ToDateTime(TimeOnly.MinValue);

    /// <summary>The index, with only the files that were read.</summary>
    public FileIndex IndexOf(HashSet<Period> leftOut, string? onlyProduct)
    {
        var periods = _filed
            .SelectMany(period => period.Value, (period, layer) => (layer.File!.Key, period.Key))
            .ToLookup(one => one.Item1, one => one.Item2);
        return index with
        {
            Files =
            [
                .. read.Select(file =>
                {
                    var before = IsOnlyWanted(file) ? _known[file.Key] : null;
                    var held = periods[file.Key].Except(leftOut).ToList();
                    return new IndexedFile(file.Table, file.Source.Name, NightOf(file), file.Source.Version, index.Options)
                    {
                        Periods = [.. held.Union(before?.Periods ?? [])],
                        Unheld =
                        [
                            .. periods[file.Key]
                                .Union(_known.GetValueOrDefault(file.Key)?.Periods ?? [])
                                .Intersect(leftOut)
                                .Union(before?.Unheld ?? [])
                                .Except(held),
                        ],
                    };
                }),
                .. Replaced.Select(key =>
                    _known[key] with
                    {
                        Periods =
                        [
                            .. _known[key]
                                .Periods.Where(period =>
                                    !_filed.ContainsKey(period) || leftOut.Contains(period) || periods[key].Contains(period)
                                ),
                        ],
                    }
                ),
            ],
            Periods = [.. index.Periods.Union(_fresh.Select(layer => layer.File!.Period)).Order(Period.Order)],
            OnlyProduct =
                index.Files.Count == 0 || _fresh.Count == 0 ? onlyProduct ?? index.OnlyProduct
                : index.OnlyProduct == onlyProduct ? onlyProduct
                : null,
        };
    }

    public BadInputException NothingJoins()
    {
        return new(
            $"No forecast finds any actuals. The forecasts are for {PeriodsOf(side => side.Series is not null)}, and the actuals for "
                + $"{PeriodsOf(side => side.Series is null)}. Check that both cover the same products in the same periods, as `goteval validate` shows them."
        );

        string PeriodsOf(Func<LayerSide, bool> isOfSide) =>
            _filed
                .Where(period => period.Value.Exists(layer => layer.Sides.Any(isOfSide)))
                .Select(period => period.Key)
                .Order(Period.Order)
                .ToList()
                is { Count: > 0 } periods
                ? Wording.List(periods.Select(period => period.Label), 3)
                : "no such period";
    }

    /// <summary>Spark and Delta write a folder again under new names, so there the new parts of a period replace those that have gone.</summary>
    private static (string Folder, Period Period)? PartsOf(Layer layer) =>
        layer.File!.Key.LastIndexOf('/') is var end && layer.File.Key.AsSpan(end).StartsWith("/part-")
            ? (layer.File.Key[..end], layer.File.Period)
            : null;

    private static Period PeriodOf(Layer layer) => layer.Sides is [{ Place: { } place }, ..] ? place.Pool : layer.File!.Period;

    private static UnpooledSide SideOf(Layer layer, LayerSide side) =>
        new(layer.File!.Key[(layer.File.Key.IndexOf('/') + 1)..], layer.File.Period, side.Series, side.Total);

    private static HashSet<(string, Period, bool, LayerSide)> Contents(IEnumerable<Layer> layers) =>
        [
            .. layers.SelectMany(
                layer => layer.Sides,
                (layer, side) => (layer.File!.Key, layer.File.Period, layer.File.Adds, side with { Total = 0 })
            ),
        ];

    private DateTimeOffset NightOf(NightFile file) => _known.GetValueOrDefault(file.Key)?.Night ?? file.Night;

    private bool IsUnchanged(NightFile file) =>
        _known.GetValueOrDefault(file.Key) is { Error: null } known
        && (known.Version, known.Options) == (file.Source.Version, index.Options);

    private bool IsOnlyWanted(NightFile file) => !file.IsOwn && IsUnchanged(file);

    private bool IsOnlyWanted(Layer layer) => _read.GetValueOrDefault(layer.File!.Key) is { } file && IsOnlyWanted(file);

    /// <summary>Rows that only come again keep their place among the layers, and a model that was forgotten stays so.</summary>
    private Layer Over(Layer layer, Layer? earlier)
    {
        if (earlier is not null && IsUnchanged(_read[layer.File!.Key]) && !_known[layer.File.Key].Unheld.Contains(PeriodOf(earlier)))
        {
            layer = layer with { Sides = [.. layer.Sides.Where(side => earlier.SideOf(side.Series) is not null)] };
        }

        var isSame = earlier
            ?.Sides.Select(side => (side.Series, side.Rows))
            .SequenceEqual(layer.Sides.Select(side => (side.Series, side.Rows)));
        return isSame == true ? layer with { Arrival = earlier!.Arrival } : layer;
    }

    private IEnumerable<Period> PeriodsAround(List<Period> periods)
    {
        var starts = periods.ConvertAll(StartOf);
        var (first, last) = (starts.Min() - Around, starts.Max() + Around);
        return draft.Sources.Periods.Where(period => StartOf(period) is { } start && start >= first && start <= last);

        DateTime? StartOf(Period period) => PeriodBounds.SpanOf(period, run.InputOptions)?.Start;
    }
}
