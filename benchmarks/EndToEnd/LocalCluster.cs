using System.Diagnostics;
using GotEval.Client;
using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Silo processes of the published tool, on an Azurite of their own.</summary>
internal sealed class LocalCluster(string tool, Azurite azurite) : IAsyncDisposable
{
    private readonly string _name = Azurite.NewClusterName();
    private readonly List<ChildProcess> _silos = [];

    public EvaluationClient Client => field ??= new ClusterConnection(azurite.ConnectionString) { Name = _name }.CreateClient();

    public double PeakSiloMegabytes => _silos.Max(silo => Child.PeakMegabytes(silo.Process));

    public double[] SiloProcessorSeconds => [.. _silos.Select(silo => silo.Process.TotalProcessorTime.TotalSeconds)];

    public TimeSpan? StorageProcessorTime => azurite.ProcessorTime;

    public IReadOnlyCollection<string> StorageLog => azurite.AccessLog;

    private (string Name, string Value)[] Variables => [("GOTEVAL_STORAGE", azurite.ConnectionString), ("GOTEVAL_CLUSTER_NAME", _name)];

    public static async Task<LocalCluster> StartAsync() => new(await Child.ToolAsync(), await Azurite.StartAsync());

    /// <param name="cores">The cores that the silo may use, as <c>taskset</c> spells them. Null for all.</param>
    public Task AddSiloAsync(string? cores)
    {
        string[] serve = [tool, "serve", "--cluster", "--urls", "http://127.0.0.1:0"];
        string[] command = cores is null ? serve : ["taskset", "-c", cores, .. serve];
        _silos.Add(new ChildProcess(Process.Start(Child.StartInfo(command[0], command[1..], Variables))!));
        return _silos[^1].WaitForLineAsync("Serving ");
    }

    public Task<Measurement> RunAsync(params string[] arguments) => Child.RunAsync(tool, [.. arguments, "--cluster"], Variables);

    /// <summary>The same, with a watcher of the client's process.</summary>
    public Task<Measurement> RunAsync(string[] arguments, Func<Process, Task> watch) =>
        Child.RunAsync(Child.StartInfo(tool, [.. arguments, "--cluster"], Variables), watch);

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        _silos.ForEach(silo => silo.Dispose());
        await azurite.DisposeAsync();
    }
}
