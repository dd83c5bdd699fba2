using GotEval.Grains.Work;
using GotEval.Input;
using GotEval.Reports;
using GotEval.Reports.Tables;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Engine.Tests;

/// <summary>A real embedded silo on a store of its own.</summary>
internal sealed class Workbench : IAsyncDisposable
{
    public const string TwoTowns = "locale,x,y\na,0,0\nb,100,0\n";
    public const string ThreeTowns = TwoTowns + "c,300,0\n";

    public Workbench(EngineOptions? options = null, Action<ISiloBuilder>? configure = null) => Client = Start(options, configure);

    public ScratchFolder Files { get; } = new();

    public EvaluationClient Client { get; private set; }

    public string Store => Files.PathOf("store");

    public IReadOnlyList<InputSource> Source(string text) => [InputSource.FromFile(Files.Write($"{Guid.NewGuid():n}.csv", text))];

    /// <summary>Rows under the headers <c>product,period,locale,forecast</c> and <c>product,period,locale,actual</c>.</summary>
    public InputSet Input(string forecasts, string actuals, string locales = TwoTowns) =>
        new()
        {
            Forecasts = Source("product,period,locale,forecast\n" + forecasts),
            Actuals = Source("product,period,locale,actual\n" + actuals),
            Locales = Source(locales),
        };

    public InputSet Input(Catalogue catalogue)
    {
        var options = catalogue.WriteTo(Files.PathOf(Guid.NewGuid().ToString("n")));
        return new InputSet
        {
            Forecasts = [InputSource.FromFile(options[1])],
            Actuals = [InputSource.FromFile(options[3])],
            Locales = [InputSource.FromFile(options[5])],
        };
    }

    public async Task<RunResults> ScoreAsync(InputSet input, ScoreSettings? settings = null) =>
        await FinishAsync(await Client.SubmitAsync(new Submission(input) { Settings = settings ?? new() }));

    public async Task<RunResults> ReevaluateAsync(RunResults parent, Reevaluation changes) =>
        await FinishAsync(await Client.ReevaluateAsync(parent.Info.Id, changes));

    public async Task<RunResults> FinishAsync(RunInfo run)
    {
        run = await Client.WaitAsync(run.Id).WaitAsync(TimeSpan.FromMinutes(3));
        Assert.True(run.State == RunState.Completed, run.Error);
        return await Client.OpenAsync(run.Id);
    }

    /// <summary>Reads the run afresh and writes its files.</summary>
    public async Task<string> ExportAsync(RunResults results)
    {
        using var folder = new OutputFolder(Files.PathOf(Guid.NewGuid().ToString("n")));
        await RunExport.StageAsync(await Client.OpenAsync(results.Info.Id), folder, TableFormat.Csv, default);
        folder.Commit();
        return folder.Path;
    }

    public async Task RestartAsync(EngineOptions? options = null)
    {
        await Client.DisposeAsync();
        Client = Start(options, null);
    }

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        Files.Dispose();
    }

    private EvaluationClient Start(EngineOptions? options, Action<ISiloBuilder>? configure) =>
        new(new EmbeddedBackend(new FolderBlobStore(Store), options, configure), TimeProvider.System);
}
