[assembly: AssemblyFixture(typeof(GotEval.Cluster.Tests.Workloads))]

namespace GotEval.Cluster.Tests;

/// <summary>The two shapes of input that all tests share, each made when first needed.</summary>
public sealed class Workloads : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly Lazy<Task<Workload>> _nightly;
    private readonly Lazy<Task<Workload>> _backtest;

    public Workloads()
    {
        _nightly = new(() => Workload.CreateAsync(_scratch.PathOf("nightly"), products: Workload.Cells));
        _backtest = new(() => Workload.CreateAsync(_scratch.PathOf("backtest"), products: 1));
    }

    /// <summary>One period with many products.</summary>
    internal Task<Workload> Nightly => _nightly.Value;

    /// <summary>One product with many periods.</summary>
    internal Task<Workload> Backtest => _backtest.Value;

    public void Dispose() => _scratch.Dispose();
}
