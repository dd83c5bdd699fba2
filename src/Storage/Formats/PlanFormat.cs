using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>A plan, told by how it differs from what the cell's input already says. Every share comes back to the bit.</summary>
/// <remarks>
/// The last lane out of a locale carries what is left of its forecast, and the last lane into one what is left of its actuals. Most
/// lanes are one or the other, and take a byte or three instead of twelve. One instance serves one thread.
/// </remarks>
internal sealed class PlanFormat(int locales)
{
    // The low two bits of a lane's first count. The rest is its destination's place among the actuals.
    private const int RestOfRow = 0;
    private const int NearRestOfRow = 1;
    private const int NearRestOfColumn = 2;
    private const int Given = 3;

    private const int BytesPerPlainLane = sizeof(double) + (2 * sizeof(ushort));

    private readonly int[] _places = new int[locales];
    private readonly int[] _lastInto = new int[locales];
    private readonly double[] _wanted = new double[locales];

    /// <summary>All shares, then all origins, then all destinations, as the first version stored every plan.</summary>
    public static void ReadPlain(ReadOnlySpan<byte> bytes, PlanLanes plan)
    {
        var reader = new ByteReader(bytes);
        plan.Reset(bytes.Length / BytesPerPlainLane);
        reader.Fill(plan.Share);
        reader.Fill(plan.From);
        reader.Fill(plan.To);
    }

    /// <summary>A cell's plan. Without the shard's input, it is in the first version's form.</summary>
    public void Read(ReadOnlySpan<byte> bytes, DemandShard? input, int cell, PlanLanes plan)
    {
        if (input is null)
        {
            ReadPlain(bytes, plan);
            return;
        }

        try
        {
            var (group, _, forecast) = input.Cells[cell];
            Read(bytes, input[forecast], input[input.Groups[group].Actuals.GetValueOrDefault()], plan);
        }
        catch (Exception error) when (Frame.IsMalformed(error))
        {
            throw new StoreException("A stored plan does not fit its cell's input. Score the original files again in a new store.", error);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ByteWriter writer, PlanLanes plan, DemandRows forecast, DemandRows actuals)
    {
        if (plan.Count == 0)
        {
            return;
        }

        if (ForecastTotal(plan.From, forecast) is not { } forecastTotal || ActualTotal(plan.To, actuals) is not { } actualTotal)
        {
            writer.Count(0);
            writer.Values<double>(plan.Share);
            writer.Values<ushort>(plan.From);
            writer.Values<ushort>(plan.To);
            return;
        }

        writer.Count(plan.Count);
        writer.Values([forecastTotal, actualTotal]);
        var wanted = Wanted(actuals, actualTotal);
        ReadOnlySpan<ushort> from = plan.From,
            to = plan.To;
        var shares = plan.Share;
        var room = writer.Room(checked((13 * plan.Count) + (3 * forecast.Count)));
        var length = 0;
        for (int row = 0, lane = 0; lane < shares.Length; row++)
        {
            if (forecast.Locales[row] != from[lane])
            {
                // A place past the actuals skips a row that has a forecast and no lane.
                length += forecast.Values[row] > 0 ? ByteWriter.PutCount(room[length..], (ulong)actuals.Count << 2) : 0;
                continue;
            }

            for (var left = forecast.Values[row] / forecastTotal; ; lane++)
            {
                var (place, share) = (_places[to[lane]], shares[lane]);
                var endsRow = lane + 1 == shares.Length || from[lane + 1] != from[lane];
                var steps = BitConverter.DoubleToInt64Bits(share) - BitConverter.DoubleToInt64Bits(endsRow ? left : wanted[place]);
                var form =
                    endsRow ? (steps == 0 ? RestOfRow : NearRestOfRow)
                    : _lastInto[place] == lane ? NearRestOfColumn
                    : Given;
                length += ByteWriter.PutCount(room[length..], (ulong)((place << 2) + form));
                if (form == Given)
                {
                    MemoryMarshal.Write(room[length..], share);
                    length += sizeof(double);
                }
                else if (form != RestOfRow)
                {
                    length += ByteWriter.PutCount(room[length..], ByteWriter.Fold(steps));
                }

                (left, wanted[place]) = (left - share, wanted[place] - share);
                if (endsRow)
                {
                    break;
                }
            }

            lane++;
        }

        writer.Length += length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<byte> bytes, DemandRows forecast, DemandRows actuals, PlanLanes plan)
    {
        var reader = new ByteReader(bytes);
        if ((bytes.IsEmpty ? 0 : reader.Items()) is not (> 0 and var count))
        {
            ReadPlain(bytes.IsEmpty ? [] : bytes[1..], plan);
            return;
        }

        plan.Reset(count);
        var forecastTotal = reader.Value<double>();
        var wanted = Wanted(actuals, reader.Value<double>());
        Span<ushort> from = plan.From,
            to = plan.To;
        var shares = plan.Share;
        for (int row = 0, lane = 0; lane < shares.Length; row++)
        {
            var left = forecast.Values[row] / forecastTotal;
            for (var goesOn = forecast.Values[row] > 0; goesOn; lane++)
            {
                var first = (int)reader.LongCount();
                var (place, form) = (first >> 2, first & 3);
                if (place == wanted.Length)
                {
                    break;
                }

                var share = form switch
                {
                    RestOfRow => left,
                    Given => reader.Value<double>(),
                    _ => BitConverter.Int64BitsToDouble(
                        BitConverter.DoubleToInt64Bits(form == NearRestOfRow ? left : wanted[place]) + ByteReader.Unfold(reader.LongCount())
                    ),
                };
                (from[lane], to[lane], shares[lane]) = (forecast.Locales[row], actuals.Locales[place], share);
                (left, wanted[place], goesOn) = (left - share, wanted[place] - share, form >= NearRestOfColumn);
            }
        }
    }

    /// <summary>The forecast at the plan's origins. Null if one of them has none, or the sum overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double? ForecastTotal(ReadOnlySpan<ushort> from, DemandRows forecast)
    {
        var (total, lane) = (default(CarefulSum), 0);
        for (var row = 0; row < forecast.Count && lane < from.Length; row++)
        {
            if (forecast.Locales[row] == from[lane] && forecast.Values[row] > 0)
            {
                total.Add(forecast.Values[row]);
                while (++lane < from.Length && from[lane] == from[lane - 1]) { }
            }
        }

        return lane == from.Length ? total.Value : null;
    }

    /// <summary>The same for the actuals at the destinations. It also finds each one's place and last lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? ActualTotal(ReadOnlySpan<ushort> to, DemandRows actuals)
    {
        for (var place = 0; place < actuals.Count; place++)
        {
            (_places[actuals.Locales[place]], _lastInto[place]) = (place, -1);
        }

        for (var lane = 0; lane < to.Length; lane++)
        {
            var place = _places[to[lane]];
            if (place >= actuals.Count || actuals.Locales[place] != to[lane] || !(actuals.Values[place] > 0))
            {
                return null;
            }

            _lastInto[place] = lane;
        }

        var total = default(CarefulSum);
        for (var place = 0; place < actuals.Count; place++)
        {
            total.Add(_lastInto[place] < 0 ? 0 : actuals.Values[place]);
        }

        return total.Value;
    }

    private Span<double> Wanted(DemandRows actuals, double total)
    {
        for (var place = 0; place < actuals.Count; place++)
        {
            _wanted[place] = actuals.Values[place] / total;
        }

        return _wanted.AsSpan(0, actuals.Count);
    }

    /// <summary>
    /// As near the true sum as the solver's, so that a share is mostly its value over the total. The total is stored, so it need not be.
    /// </summary>
    private struct CarefulSum
    {
        private double _sum;
        private double _lost;

        public readonly double? Value => double.IsFinite(_sum + _lost) ? _sum + _lost : null;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double term)
        {
            var sum = _sum + term;
            var kept = sum - _sum;
            (_sum, _lost) = (sum, _lost + (_sum - (sum - kept) + (term - kept)));
        }
    }
}
