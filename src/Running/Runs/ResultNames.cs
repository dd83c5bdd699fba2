using System.Globalization;
using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Scoring;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Runs;

/// <summary>Names a shard's result by all that it is computed from, so that any run which needs the same work finds it done.</summary>
internal static class ResultNames
{
    /// <summary>All that decides a result besides the demand.</summary>
    public static byte[] MethodOf(this MeasureList measures, ShardJob job) =>
        Encoding.UTF8.GetBytes($"{job.Costs}|{measures.For(job.Settings).Method}|");

    /// <summary>The same as the second release put it into a cell's fingerprint.</summary>
    public static byte[] SecondReleaseMethodOf(ShardJob job, RunMeasures measures) =>
        Encoding.UTF8.GetBytes($"{job.Costs}|{measures.SecondReleaseMethod}|");

    /// <summary>The name under which any run finds this job's result.</summary>
    public static string SharedResultOf(this MeasureList measures, ShardJob job) =>
        Layout.Results
        + BlobName.HashOf([
            .. measures.MethodOf(job),
            .. Encoding.UTF8.GetBytes(string.Join('\0', [job.Shard.Input, .. (job.Shard.UnsoldIn ?? []).Select(period => period.Label)])),
        ]);

    /// <summary>The name for a result that other runs must not take whole: it has failed cells, or was solved again on request.</summary>
    public static string PrivateResultOf(this MeasureList measures, ShardJob job) => $"{measures.SharedResultOf(job)}-{job.Run}";

    /// <summary>The method as the first release put it into a cell's fingerprint. Null under settings that it did not have.</summary>
    public static byte[]? FirstReleaseMethodOf(ShardJob job)
    {
        var settings = job.Settings;
        object?[] parts = [1, 5, job.Costs, .. settings.FirstReleaseValues()];
        return settings is { CommonLocales: false, AbsentForecasts: not AbsentRule.Unknown, AbsentActuals: not AbsentRule.Unknown }
            ? Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => Convert.ToString(part, CultureInfo.InvariantCulture) + "|")))
            : null;
    }
}
