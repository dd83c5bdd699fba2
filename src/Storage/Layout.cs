using System.Globalization;
using System.Text;
using GotEval.Contracts.Grains;
using GotEval.Solvers;
using GotEval.Storage.Blobs;

namespace GotEval.Storage;

/// <summary>Where each kind of blob lives in a store, and how results are named.</summary>
internal static class Layout
{
    public const string Runs = "runs/";
    public const string Active = "active/";
    public const string Manifests = "manifests/";
    public const string Summaries = "summaries/";
    public const string Costs = "costs/";
    public const string Inputs = "inputs/";
    public const string Results = "results/";
    public const string Requests = "requests/";
    public const string Leases = "leases/";
    public const string Schedules = "schedules/";
    public const string Servers = "servers/";
    public const string Inbox = "inbox/";

    /// <summary>Raise this when the same cell would get other figures for a reason outside the solvers.</summary>
    private const int ScoringRevision = 1;

    /// <summary>All that decides a result besides the demand. Written out, so that a new setting need not rename old results.</summary>
    public static byte[] MethodOf(ShardJob job)
    {
        var settings = job.Settings;
        return Encoding.UTF8.GetBytes(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{ScoringRevision}|{TransportSolvers.Revision}|{job.Costs}|{settings.Solver}|{settings.Lambda}|{settings.CostScale}|{settings.Tolerance}|{settings.MaxIterations}|{settings.NoiseDraws}|{settings.ShortfallCost}|{settings.SurplusCost}|"
            )
        );
    }

    /// <summary>The name under which any run finds this job's result.</summary>
    public static string SharedResultOf(ShardJob job) =>
        Results + BlobName.HashOf([.. MethodOf(job), .. Encoding.UTF8.GetBytes(job.Shard.Input)]);

    /// <summary>The name for a result that other runs must not take whole: it has failed cells, or was solved again on request.</summary>
    public static string PrivateResultOf(ShardJob job) => $"{SharedResultOf(job)}-{job.Run}";
}
