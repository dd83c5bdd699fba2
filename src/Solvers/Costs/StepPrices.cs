using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Prices the rows of a <see cref="SubTable"/> over <see cref="StepCosts"/> against column potentials v, without its lanes.
/// </summary>
/// <remarks>
/// The best step at which to reach locale j from step t does not depend on the origin. So with the envelope
/// eₜ[j] = maxᵤ v[u, j] − charge(t, u), a row's least price is minⱼ M[i, j] − eₜ[j]. A pass over all (nT)² lanes thus reads n²T costs,
/// as T passes over single steps would.
/// </remarks>
internal sealed class StepPrices
{
    private StepCosts _costs = null!;
    private Buffer<int> _steps;
    private Buffer<int> _origins;
    private Buffer<double> _envelopes;
    private Buffer<ulong> _marks;
    private int _locales;
    private int _stride;

    public StepCosts Costs => _costs;

    /// <summary>Takes the place of each row.</summary>
    [MethodImpl(Hot.Loop)]
    public void Select(StepCosts costs, ReadOnlySpan<int> rows)
    {
        (_costs, _locales, _stride) = (costs, costs.Locales, RowScan.Padded(costs.Locales));
        _envelopes.Reset(costs.Steps * _stride);
        _steps.Reserve(rows.Length);
        _origins.Reserve(rows.Length);
        for (var row = 0; row < rows.Length; row++)
        {
            (_steps[row], _origins[row]) = Math.DivRem(rows[row], _locales);
        }
    }

    [MethodImpl(Hot.Inline)]
    public int StepOf(int row) => _steps[row];

    /// <summary>The start of a row's costs to all locales, without the charges.</summary>
    [MethodImpl(Hot.Inline)]
    public ref double Row(int row) => ref _costs.Row(_origins[row]);

    /// <summary>Brings every envelope up to date.</summary>
    [MethodImpl(Hot.Loop)]
    public void Update(ref double potentials)
    {
        for (var locale = 0; locale < _locales; locale++)
        {
            UpdateLocale(locale, ref potentials);
        }
    }

    /// <summary>Brings one step's envelope up to date.</summary>
    [MethodImpl(Hot.Loop)]
    public void UpdateStep(int step, ref double potentials)
    {
        var (locales, width) = (_locales, Vector<double>.Count);
        ref var envelope = ref _envelopes[step * _stride];
        _envelopes.Slice(step * _stride, locales).Fill(double.NegativeInfinity);
        for (var other = 0; other < _costs.Steps; other++)
        {
            ref var block = ref Unsafe.Add(ref potentials, other * locales);
            var (charge, locale) = (_costs.Charge(step, other), 0);
            for (var charges = new Vector<double>(charge); locale + width <= locales; locale += width)
            {
                var reach = Vector.LoadUnsafe(ref block, (nuint)locale) - charges;
                Vector.MaxNative(Vector.LoadUnsafe(ref envelope, (nuint)locale), reach).StoreUnsafe(ref envelope, (nuint)locale);
            }

            for (; locale < locales; locale++)
            {
                Unsafe.Add(ref envelope, locale) = double.MaxNative(
                    Unsafe.Add(ref envelope, locale),
                    Unsafe.Add(ref block, locale) - charge
                );
            }
        }
    }

    /// <summary>Brings one locale up to date in every envelope, by a sweep each way that carries the best step so far.</summary>
    [MethodImpl(Hot.Loop)]
    public void UpdateLocale(int locale, ref double potentials)
    {
        ref var own = ref Unsafe.Add(ref potentials, locale);
        for (int step = 0, best = 0; step < _costs.Steps; step++)
        {
            best = Reach(ref own, step, step) >= Reach(ref own, step, best) ? step : best;
            _envelopes[(step * _stride) + locale] = Reach(ref own, step, best);
        }

        for (int step = _costs.Steps - 1, best = step; step >= 0; step--)
        {
            best = Reach(ref own, step, step) >= Reach(ref own, step, best) ? step : best;
            ref var envelope = ref _envelopes[(step * _stride) + locale];
            envelope = double.MaxNative(envelope, Reach(ref own, step, best));
        }
    }

    /// <summary>The least of cost − potential in a row.</summary>
    [MethodImpl(Hot.Inline)]
    public double Least(int row) => RowScan.Least(ref Row(row), ref _envelopes[_steps[row] * _stride], _locales);

    /// <summary>A column whose price is the given least one.</summary>
    [MethodImpl(Hot.Loop)]
    public int IndexOf(int row, ref double potentials, double least)
    {
        var (step, best) = (_steps[row], _steps[row]);
        var locale = RowScan.IndexOf(ref Row(row), ref _envelopes[step * _stride], _locales, least);
        ref var own = ref Unsafe.Add(ref potentials, locale);
        for (var other = 0; other < _costs.Steps; other++)
        {
            best = Reach(ref own, step, other) > Reach(ref own, step, best) ? other : best;
        }

        return (best * _locales) + locale;
    }

    /// <summary>One bit for each column whose price is at most the limit, in the words of <see cref="RowScan.AtMost"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public Buffer<ulong> AtMost(int row, ref double potentials, double limit)
    {
        _marks.Reset(((_costs.Steps * _locales) + 63) / 64);
        var step = _steps[row];
        ref var costs = ref Row(row);
        for (var start = 0; start < _locales; start += 64)
        {
            for (
                var found = RowScan.AtMost(ref costs, ref _envelopes[step * _stride], start, _locales, limit);
                found != 0;
                found &= found - 1
            )
            {
                var locale = start + BitOperations.TrailingZeroCount(found);
                for (int other = 0, column = locale; other < _costs.Steps; other++, column += _locales)
                {
                    var price = Unsafe.Add(ref costs, locale) - Reach(ref Unsafe.Add(ref potentials, locale), step, other);
                    _marks[column >> 6] |= (price <= limit ? 1UL : 0) << column;
                }
            }
        }

        return _marks;
    }

    /// <summary>The potential of one locale at another step, less the charge for getting there.</summary>
    [MethodImpl(Hot.Inline)]
    private double Reach(ref double atFirstStep, int from, int to) => Unsafe.Add(ref atFirstStep, to * _locales) - _costs.Charge(from, to);
}
