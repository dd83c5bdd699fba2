using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Layouts;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>Numbers one file's slices in order of first sight, whether it reads their rows itself or hears of them from a silo.</summary>
internal sealed class SliceBook
{
    private readonly Table _table;
    private readonly DemandLayout _layout;
    private readonly DemandTable _demand;
    private readonly PeriodColumn _periods;
    private readonly PeriodColumn _publications;
    private readonly LabelTable _models = new();
    private readonly LabelTable _horizons = new();
    private readonly LabelTable _variants = new();

    /// <summary>For each value column, the period that its name gives, if it does.</summary>
    private readonly int[] _namedPeriods;
    private readonly Dictionary<SliceKey, int> _firstSlices = [];
    private readonly List<(SliceKey Key, long Line)> _sightings = [];
    private SliceKey _lastKey;
    private int _lastFirstSlice = -1;

    public SliceBook(Table table, DemandLayout layout, DemandTable demand)
    {
        (_table, _layout, _demand) = (table, layout, demand);
        _periods = new PeriodColumn(table.File) { HoldsInstants = layout.Period >= 0 && table.HoldsInstants(layout.Period) };
        _publications = new PeriodColumn(table.File);
        _namedPeriods =
        [
            .. layout.Values.Select(value =>
                value.Names == Role.Period ? _periods.Add(table.Header[value.Column], table.HeaderLine, null) : -1
            ),
        ];
        demand.Periods.Add(_periods);
    }

    public SliceSighting[] Sightings => [.. _sightings.Select(seen => SightingOf(seen.Key, seen.Line))];

    private int SlicesOfARow => _layout.Values[0].Names == Role.Locale ? 1 : _layout.Values.Count;

    /// <summary>The slice of the current row's first value. Its other values have the slices that follow.</summary>
    [MethodImpl(Hot.Inline)]
    public int FirstOfRow(ReadOnlySpan<char> period, RowKind kind)
    {
        var (table, layout) = (_table, _layout);
        var key = new SliceKey(
            layout.Period < 0 ? -1 : _periods.Add(period, table, layout.Period),
            layout.Cutoff < 0 ? -1 : _periods.Add(table.Id(layout.Cutoff, "cutoff"), table, layout.Cutoff),
            layout.Model < 0 ? -1 : _models.Add(Optional(layout.Model, "model")),
            layout.Horizon < 0 ? -1 : _horizons.Add(Optional(layout.Horizon, "horizon")),
            layout.AsOf < 0 ? -1 : _publications.Add(table.TextOrEmpty(layout.AsOf), table, layout.AsOf),
            kind < RowKind.Sample ? -1 : _variants.Add(table.TextOrEmpty(layout.Kinds!.Variant)),
            kind
        );
        if (!key.Equals(_lastKey) || _lastFirstSlice < 0)
        {
            (_lastKey, _lastFirstSlice) = (key, FirstOf(key, table.Line));
        }

        return _lastFirstSlice;
    }

    /// <returns>The number here of each slice of a piece.</returns>
    public int[] Take(SliceSighting[] sightings, long linesBefore) =>
        [.. sightings.SelectMany(seen => Enumerable.Range(FirstOf(KeyOf(seen, linesBefore + seen.Line), seen.Line), SlicesOfARow))];

    /// <summary>Gives the slices what only the whole file could tell.</summary>
    public void Settle(CalendarOptions calendar)
    {
        _layout.Kinds?.Finish(_table.File);
        if (_layout.Kinds is null && _layout.AsOf < 0)
        {
            return;
        }

        var moments = Publication.MomentsOf(_publications, calendar);
        foreach (var (key, first) in _firstSlices)
        {
            var published = key.Publication < 0 ? null : moments[key.Publication];
            var isTooLate = published > calendar.AsOf;
            if (isTooLate)
            {
                _table.File.Note($"left out the values published after {FieldText.Of(calendar.AsOf!.Value.Date)}, as --as-of says.");
            }

            for (var i = first; i < first + SlicesOfARow; i++)
            {
                _demand.Slices[i] = _demand.Slices[i] with
                {
                    Published = published,
                    IsDiscarded = isTooLate || _layout.Kinds?.Discards(key.Kind) == true,
                };
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private ReadOnlySpan<char> Optional(int column, string role) =>
        _table.Text(column) is { Length: <= InputLimits.IdLength } text ? text : throw _table.BadId(column, role);

    private SliceSighting SightingOf(SliceKey key, long line) =>
        new(
            line,
            _periods.Spellings.ElementAtOrDefault(key.Period),
            _periods.Spellings.ElementAtOrDefault(key.Cutoff),
            _models.Labels.ElementAtOrDefault(key.Model),
            _horizons.Labels.ElementAtOrDefault(key.Horizon),
            _publications.Spellings.ElementAtOrDefault(key.Publication),
            _variants.Labels.ElementAtOrDefault(key.Variant),
            (int)key.Kind
        );

    private SliceKey KeyOf(SliceSighting seen, long line) =>
        new(
            seen.Period is null ? -1 : _periods.Add(seen.Period, line, _table.Header[_layout.Period]),
            seen.Cutoff is null ? -1 : _periods.Add(seen.Cutoff, line, _table.Header[_layout.Cutoff]),
            seen.Model is null ? -1 : _models.Add(seen.Model),
            seen.Horizon is null ? -1 : _horizons.Add(seen.Horizon),
            seen.Publication is null ? -1 : _publications.Add(seen.Publication, line, _table.Header[_layout.AsOf]),
            seen.Variant is null ? -1 : _variants.Add(seen.Variant),
            (RowKind)seen.Kind
        );

    [MethodImpl(Hot.Loop)]
    private int FirstOf(SliceKey key, long line)
    {
        ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(_firstSlices, key, out var exists);
        if (!exists)
        {
            first = _demand.Slices.Count;
            _sightings.Add((key, line));
            AddSlices(key);
        }

        return first;
    }

    private void AddSlices(SliceKey key)
    {
        if (_models.Count > 1 && (_models.Labels[key.Model].Length == 0 || _models.Labels[0].Length == 0))
        {
            _table.File.Note("some rows name no model, and are scored as a model of their own.");
        }

        if (_layout.Product < 0)
        {
            _demand.FileWithoutProducts ??= _table.File;
        }

        for (var i = 0; i < SlicesOfARow; i++)
        {
            var value = _layout.Values[i];
            var model =
                value.Names == Role.Model ? _table.Header[value.Column]
                : key.Model < 0 ? _layout.FileModel
                : _models.Labels[key.Model];
            var period = value.Names == Role.Period ? _namedPeriods[i] : key.Period;
            var horizon = key.Horizon < 0 ? null : _horizons.Labels[key.Horizon];
            _periods.Targets.Add(period);
            _demand.Rows.AddSlice(_periods.Spellings[period]);
            _demand.Slices.Add(
                new Slice(_periods, period, key.Cutoff, model, horizon, value)
                {
                    Kind = key.Kind,
                    Variant = key.Variant < 0 ? "" : _variants.Labels[key.Variant],
                }
            );
        }
    }

    private readonly record struct SliceKey(int Period, int Cutoff, int Model, int Horizon, int Publication, int Variant, RowKind Kind)
    {
        [MethodImpl(Hot.Inline)]
        public bool Equals(SliceKey other) =>
            Period == other.Period
            && Cutoff == other.Cutoff
            && Model == other.Model
            && Horizon == other.Horizon
            && Publication == other.Publication
            && Variant == other.Variant
            && Kind == other.Kind;

        public override int GetHashCode() =>
            (((((Period * 7919) + Cutoff) * 1021) + Model) * 1031) + Horizon + (Publication * 104_729) + (Variant * 1_299_709) + (int)Kind;
    }
}
