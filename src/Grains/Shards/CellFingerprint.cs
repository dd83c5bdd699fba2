using System.IO.Hashing;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Storage.Formats;

namespace GotEval.Grains.Shards;

/// <summary>Hashes all that decides a cell's result, so that a cell is reused exactly when none of it has changed.</summary>
internal static class CellFingerprint
{
    /// <summary>One for each cell of a shard. The method is all that decides a result besides the demand.</summary>
    public static UInt128[] Of(DemandShard shard, byte[] method, ScoreSettings settings)
    {
        var (fingerprints, bytes) = (new UInt128[shard.Cells.Length], new ByteWriter());
        for (var cell = 0; cell < fingerprints.Length; cell++)
        {
            var (group, series, forecast) = shard.Cells[cell];
            var (key, actuals, first, count) = shard.Groups[group];
            bytes.Length = 0;
            Append<byte>(bytes, method);
            Append<char>(bytes, series.Model);
            Append<char>(bytes, series.Horizon);
            Append<char>(bytes, key.Product);
            Append<char>(bytes, key.Period.Label);
            Append(bytes, shard[forecast]);
            Append(bytes, shard[actuals.GetValueOrDefault()]);
            if (actuals is { Count: 0 })
            {
                // A product that sold nothing has as few rows as one whose sales are not known.
                bytes.Value(-1);
            }

            // Under this setting the other models' unknown values count too.
            foreach (ref readonly var rival in settings.CommonLocales ? shard.Cells.Slice(first, count) : [])
            {
                Append<char>(bytes, rival.Series.Horizon);
                Append(bytes, shard[rival.Forecast]);
            }

            fingerprints[cell] = XxHash128.HashToUInt128(bytes.Written.Span);
        }

        return fingerprints;
    }

    private static void Append(ByteWriter bytes, DemandRows rows)
    {
        Append<ushort>(bytes, rows.Locales);
        Append<double>(bytes, rows.Values);
    }

    private static void Append<T>(ByteWriter bytes, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        bytes.Value(values.Length);
        bytes.Values(values);
    }
}
