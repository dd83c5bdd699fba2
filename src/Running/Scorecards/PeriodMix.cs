using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>One period while its cells are chosen one by one, from those that it holds and from a run's.</summary>
/// <param name="period">The period.</param>
/// <param name="held">What it holds.</param>
/// <param name="run">The run as a holder. Null when cells are only removed.</param>
/// <param name="succeeds">The holder whose place the run takes.</param>
internal sealed class PeriodMix(Period period, HeldScores held, Holder? run, RunId? succeeds)
{
    private const int InFlight = 4;
    private const int ProductsPerPart = 1000;

    /// <summary>The index of the run among the holders, which is moved to the front when they are written.</summary>
    private readonly int _mine = held.Entry?.Holders.Count ?? 0;

    private readonly SortedDictionary<string, List<HeldProduct>> _cells = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, HeldProduct> _unforecast = new(StringComparer.Ordinal);
    private bool _isWhole;

    /// <summary>The cells that the picked products had, in order.</summary>
    public List<HeldProduct> Touched { get; } = [];

    public IEnumerable<HeldProduct> CellsOf(IReadOnlyDictionary<string, Pick> picks) =>
        _cells.Where(product => picks.ContainsKey(product.Key)).SelectMany(product => product.Value);

    public async Task PickAsync(List<HeldProduct> offered, IReadOnlyDictionary<string, Pick> picks, CancellationToken cancellationToken)
    {
        var own = offered.ToDictionary(product => product.Product, product => product with { Holder = _mine });
        var before = (await held.ReadCellsAsync(cancellationToken).ConfigureAwait(false)).ToLookup(cells => cells.Product);
        foreach (var product in before.Select(cells => cells.Key).Union(picks.Keys))
        {
            var (old, @new) = (
                before[product].SelectMany(cells => cells.Cells),
                own.TryGetValue(product, out var range) ? range.Cells : []
            );
            if (picks.TryGetValue(product, out var pick))
            {
                Touched.AddRange(before[product]);
                Set(
                    product,
                    old.Where(cell => pick.Keep.Contains(cell.Series)).Concat(@new.Where(cell => pick.Take.Contains(cell.Series)))
                );
            }
            else
            {
                Set(
                    product,
                    old.Select(cell => IsSucceeded(cell) ? @new.FirstOrDefault(rival => rival.Series == cell.Series, cell) : cell)
                );
            }
        }

        foreach (
            var line in (await held.ReadUnforecastAsync(cancellationToken).ConfigureAwait(false)).Where(line =>
                !picks.ContainsKey(line.Product)
            )
        )
        {
            _unforecast[line.Product] = IsSucceeded(line) ? line with { Holder = _mine } : line;
        }

        foreach (var product in picks.Values.Select(pick => pick.Unforecast).OfType<UnforecastProduct>())
        {
            _unforecast[product.Key.Product] = UnforecastPart.LineOf(product) with { Holder = _mine };
        }

        var all = _cells.Values.SelectMany(cells => cells).ToList();
        _isWhole = all.Concat(_unforecast.Values).All(cell => cell.Holder == _mine) && all.Count == offered.Sum(product => product.Count);
    }

    /// <summary>Keeps all cells but one model's. A product that only it forecast keeps its actuals, as one that no model forecast.</summary>
    public async Task RemoveAsync(string model, SheetWriter writer, CancellationToken cancellationToken)
    {
        (await held.ReadUnforecastAsync(cancellationToken).ConfigureAwait(false)).ForEach(line => _unforecast[line.Product] = line);
        foreach (var product in (await held.ReadCellsAsync(cancellationToken).ConfigureAwait(false)).GroupBy(cells => cells.Product))
        {
            Set(product.Key, product.SelectMany(cells => cells.Cells).Where(cell => cell.Series.Model != model));
            if (!_cells.ContainsKey(product.Key) && writer.Count(product) is { Products: > 0 } actuals)
            {
                _unforecast[product.Key] = UnforecastPart.LineOf(new(new(period, product.Key), actuals.Units, (int)actuals.Rows)) with
                {
                    Holder = product.First().Holder,
                };
            }
        }
    }

    /// <returns>Null when no cell has actuals.</returns>
    public async Task<PeriodEntry?> WriteAsync(SheetWriter writer, CancellationToken cancellationToken)
    {
        var cells = _cells.Values.SelectMany(product => product);
        if (!cells.Any(cell => cell.HasActuals))
        {
            return null;
        }

        var used = cells
            .Concat(_unforecast.Values)
            .Select(cell => cell.Holder)
            .Distinct()
            .OrderBy(holder => (holder != _mine, holder))
            .ToList();
        var parts = await _cells
            .Values.Chunk(ProductsPerPart)
            .SelectAhead(
                InFlight,
                products => writer.WritePartAsync(Renumbered(products.SelectMany(product => product)), source: null, cancellationToken),
                cancellationToken
            )
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        Holder[] holders = [.. used.Select(index => (index == _mine ? run! : held.Entry!.Holders[index]) with { IsPartial = !_isWhole })];
        return await writer
            .WriteSheetAsync(period, parts, Renumbered(_unforecast.Values), holders, known: null, cancellationToken)
            .ConfigureAwait(false);

        List<HeldProduct> Renumbered(IEnumerable<HeldProduct> lines) =>
            [.. lines.Select(line => line with { Holder = used.IndexOf(line.Holder) })];
    }

    private bool IsSucceeded(HeldProduct cell) =>
        held.Entry!.Holders[cell.Holder].Run is var holder && (holder == succeeds || holder == run?.Run);

    private void Set(string product, IEnumerable<HeldProduct> cells)
    {
        if (cells.OrderBy(cell => cell.Series, Series.Order).ToList() is { Count: > 0 } ordered)
        {
            _cells[product] = ordered;
        }
    }
}
