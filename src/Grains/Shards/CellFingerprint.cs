using System.IO.Hashing;
using System.Runtime.InteropServices;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Running.Runs;
using GotEval.Scoring;

namespace GotEval.Grains.Shards;

/// <summary>Hashes all that decides a cell's result, so that a cell is reused exactly when none of it has changed.</summary>
internal sealed class CellFingerprint(ShardJob job, MeasureList measures)
{
    private readonly XxHash128 _hash = new();
    private readonly byte[] _method = measures.MethodOf(job);

    public UInt128 Of(ProductPeriod demand, SeriesForecast forecast)
    {
        _hash.Reset();
        Append<byte>(_method);
        Append<char>(forecast.Series.Model);
        Append<char>(forecast.Series.Horizon);
        Append<char>(demand.Key.Product);
        Append<char>(demand.Key.Period.Label);
        Append<ushort>(forecast.Demand.Locales);
        Append<double>(forecast.Demand.Values);
        Append<ushort>(demand.Actuals?.Locales);
        Append<double>(demand.Actuals?.Values);
        return _hash.GetCurrentHashAsUInt128();
    }

    private void Append<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        _hash.Append(MemoryMarshal.AsBytes([values.Length]));
        _hash.Append(MemoryMarshal.AsBytes(values));
    }
}
