using GotEval.Grains.Cells;
using GotEval.Grains.Periods;
using GotEval.Grains.Placement;
using GotEval.Grains.Readers;
using GotEval.Grains.Runs;
using GotEval.Grains.Shards;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;

namespace GotEval.Grains;

/// <summary>What the grains need on any silo, embedded or clustered.</summary>
internal static class EngineServices
{
    public static ISiloBuilder AddEngine(this ISiloBuilder silo, IBlobStore blobs)
    {
        silo.AddPlacementDirector<BesideCallerPlacement, BesideCallerDirector>();
        silo.Configure<GrainDirectoryOptions>(directory => directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.Custom);
        silo.Services.TryAddSingleton(new EngineOptions());
        silo.Services.TryAddSingleton<LentFiles>();
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.AddSingleton(blobs)
            .AddSingleton<IGrainDirectoryCache, BesideCallerCache>()
            .AddSingleton<RunStore>()
            .AddSingleton<ShardStore>()
            .AddSingleton<Retry>()
            .AddSingleton<WorkUnderWay>()
            .AddSingleton<CostCache>()
            .AddSingleton<SolverPool>()
            .AddSingleton<ReaderPool>()
            .AddSingleton<DonorReader>()
            .AddSingleton<AttemptStore>()
            .AddSingleton<ShardWorker>()
            .AddSingleton<ShardExecutor>()
            .AddSingleton<PeriodTallier>()
            .AddSingleton<ShardDispatcher>()
            .AddSingleton<RunAggregator>()
            .AddSingleton<RunReviver>()
            .AddSingleton<ScorecardStep>()
            .AddSingleton<RunDriver>();
        return silo;
    }
}
