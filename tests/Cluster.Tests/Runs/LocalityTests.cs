using System.Diagnostics.Metrics;
using GotEval.Input.Periods;
using GotEval.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Cluster.Tests;

public sealed class LocalityTests(SharedStorage shared)
{
    [Fact]
    public async Task No_other_silo_is_asked_where_a_cell_or_a_period_lives()
    {
        var connection = await shared.NewConnectionAsync(Eventually.Limit);
        await using var servers = new LocalServers();
        var options = new ServerOptions { Cluster = connection };
        object[] scopes =
        [
            .. new[] { await servers.StartAsync(options), await servers.StartAsync(options) }.Select(silo =>
                silo.Services.GetRequiredService<IMeterFactory>()
            ),
        ];
        var lookups = 0;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "orleans-directory-lookups-full-issued" && scopes.Contains(instrument.Meter.Scope))
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((_, count, _, _) => Interlocked.Add(ref lookups, count));
        listener.Start();

        await using var client = connection.CreateClient();
        var catalogue = new Catalogue(Products: 5, Periods: 200, Locales: 8);
        var run = await client.SubmitAsync(servers.Submission(catalogue));
        run = await client.WaitAsync(run.Id).WaitAsync(Eventually.Limit);

        // The run's and its shards' grains are in the directory, which shows that the count is live.
        Assert.Equal(catalogue.Cells, run.Statuses[CellStatus.Scored]);
        Assert.InRange(lookups, 1, 50);
    }
}
