using GotEval.Input;

namespace GotEval.Engine.Tests;

public sealed class DamageTests : IAsyncLifetime
{
    private readonly Workbench _bench = new();
    private InputSet _input = null!;
    private RunResults _run = null!;
    private string _intact = "";

    private string Result => _run.Stored.Summary.Results[0];

    private string Input => _run.Stored.Manifest.Shards[0].Input;

    public async ValueTask InitializeAsync()
    {
        _input = _bench.Input(new Catalogue(Products: 3, Periods: 2, Locales: 10));
        _run = await _bench.ScoreAsync(_input);
        _intact = await _bench.ExportAsync(_run);
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    [Theory]
    [InlineData("delete")]
    [InlineData("empty")]
    [InlineData("truncate")]
    [InlineData("flip header")]
    [InlineData("flip table")]
    public async Task A_damaged_result_is_named_and_computed_again(string damage)
    {
        Damage(Result, damage);

        var reopened = await _bench.Client.OpenAsync(_run.Info.Id);

        Assert.Equal(6, (await reopened.ReadSortedScoresAsync()).Count);
        Assert.Equal([Result], reopened.Repaired);
        ResultFiles.AssertSame(_intact, await _bench.ExportAsync(reopened));
    }

    [Fact]
    public async Task A_repair_whose_solver_fails_stores_nothing_for_later_runs_to_reuse()
    {
        Damage(Result, "delete");
        await _bench.RestartAsync(WatchedSolver.Options(_ => throw new InvalidOperationException("out of luck")));

        var error = await Assert.ThrowsAsync<StoreException>(() => _bench.ExportAsync(_run));

        Assert.Contains("out of luck", error.Message, StringComparison.Ordinal);
        await _bench.RestartAsync();
        ResultFiles.AssertSame(_intact, await _bench.ExportAsync(await _bench.ScoreAsync(_input)));
    }

    [Fact]
    public async Task A_damaged_plan_is_never_served()
    {
        var last = (await _run.ReadScoresAsync().LastAsync()).Key;
        var intact = await _run.ReadPlanAsync(last);
        Damage(Result, "flip end");

        Assert.Equal(intact.Lanes, (await _run.ReadPlanAsync(last)).Lanes);
        Assert.Equal([Result], _run.Repaired);
    }

    [Theory]
    [InlineData("delete")]
    [InlineData("flip table")]
    public async Task A_damaged_summary_is_computed_again(string damage)
    {
        Damage($"summaries/{_run.Info.Id}", damage);

        var reopened = await _bench.Client.OpenAsync(_run.Info.Id);

        Assert.Equal([$"summaries/{_run.Info.Id}"], reopened.Repaired);
        ResultFiles.AssertSame(_intact, await _bench.ExportAsync(reopened));
    }

    [Fact]
    public async Task A_new_run_mends_a_damaged_result_and_input_instead_of_reusing_them()
    {
        Damage(Result, "flip table");
        Damage(Input, "flip table");

        var again = await _bench.ScoreAsync(_input);

        Assert.Equal(6, again.Info.Solved);
        Assert.Equal([Result], again.Info.Repaired);
        ResultFiles.AssertSame(_intact, await _bench.ExportAsync(again));
    }

    [Fact]
    public async Task Without_its_input_a_lost_result_is_an_error_that_names_both()
    {
        Damage(Result, "delete");
        Damage(Input, "delete");

        var error = await Assert.ThrowsAsync<StoreException>(() => _bench.ExportAsync(_run));

        Assert.Contains(Result, error.Message, StringComparison.Ordinal);
        Assert.Contains(Input, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_whose_input_is_lost_fails_with_the_name()
    {
        Damage(Input, "truncate");

        var child = await _bench.Client.ReevaluateAsync(_run.Info.Id, new Reevaluation { Settings = new() { Lambda = 3 } });
        child = await _bench.Client.WaitAsync(child.Id);

        Assert.Equal(RunState.Failed, child.State);
        Assert.Contains(Input, child.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("manifests")]
    [InlineData("summaries")]
    [InlineData("results")]
    public async Task A_newer_format_is_refused_and_left_alone(string folder)
    {
        var path = Assert.Single(Directory.GetFiles(Path.Combine(_bench.Store, folder)));
        var blob = await File.ReadAllBytesAsync(path);
        blob[blob.AsSpan().IndexOfAnyInRange((byte)'1', (byte)'8')] = (byte)'9';
        await File.WriteAllBytesAsync(path, blob);

        var error = await Assert.ThrowsAsync<StoreException>(() => _bench.ExportAsync(_run));

        Assert.Contains("format version 9", error.Message, StringComparison.Ordinal);
        Assert.Equal(blob, await File.ReadAllBytesAsync(path));
    }

    [Fact]
    public async Task A_damaged_record_is_listed_and_never_passed_over_for_an_older_run()
    {
        var newer = await _bench.ScoreAsync(_input);
        Damage($"runs/{newer.Info.Id}", "flip table");

        Assert.Equal([RunState.Failed, RunState.Completed], await _bench.Client.ListRunsAsync().Select(run => run.State).ToListAsync());
        await Assert.ThrowsAnyAsync<StoreException>(() => _bench.Client.ResolveAsync("latest"));
    }

    private void Damage(string name, string how)
    {
        var path = Path.Combine(_bench.Store, name);
        var blob = File.ReadAllBytes(path);
        File.Delete(path);
        if (how.StartsWith("flip", StringComparison.Ordinal))
        {
            blob[
                how switch
                {
                    "flip header" => 2,
                    "flip table" => 200,
                    _ => blob.Length - 1,
                }
            ] ^= 1;
        }

        if (how != "delete")
        {
            File.WriteAllBytes(
                path,
                how switch
                {
                    "empty" => [],
                    "truncate" => blob[..100],
                    _ => blob,
                }
            );
        }
    }
}
