using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Contracts;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GotEval.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    private readonly StoreArguments _store;
    private readonly ServerArguments _server;
    private readonly ApiArguments _api;

    public ServeCommand()
        : base(
            "serve",
            "Runs a silo, the schedules, the pages, /metrics and the HTTP API until Ctrl+C or SIGTERM. GOTEVAL_API_KEY sets the API's key; "
                + "without one it serves loopback only. Alerts are posted to GOTEVAL_WEBHOOK. "
                + "With --cluster it joins the other silos of the storage account.",
            "serve --store .goteval",
            "serve --cluster --address 10.0.0.5 --silo-port 11111 --gateway-port 30000"
        )
    {
        _store = new StoreArguments(this);
        _server = new ServerArguments(this);
        _api = new ApiArguments(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var options = _server.Read(parsed) with { Api = _api.Read(parsed), Webhook = Webhook.FromEnvironment() };
        await using var server = Server.Build(
            _store.ClusterOf(parsed) is { } cluster ? options with { Cluster = cluster } : options with { Folder = _store.FolderOf(parsed) }
        );

        // The store explains a wrong key or an unreachable account in one line, which Orleans would not.
        var blobs = server.Services.GetRequiredService<IBlobStore>();
        await Server.CheckAsync(server, cancellationToken);

        try
        {
            await server.StartAsync(cancellationToken);
        }
        catch (Exception error) when (error is SocketException || error.InnerException is AddressInUseException)
        {
            await server.StopAsync(cancellationToken);
            throw new BadInputException($"{error.Message.TrimEnd('.')}. Give --urls a free port on an address of this machine.");
        }

        if (!IPAddress.IsLoopback(options.Address) && _store.ClusterOf(parsed) is { TlsFolder: null })
        {
            Messages.Warning(
                $"Anyone who can reach the silo and gateway ports of {options.Address} can use the cluster. "
                    + "Set GOTEVAL_TLS_FOLDER for mutual TLS."
            );
        }

        var silo = server.Services.GetRequiredService<ILocalSiloDetails>();
        Messages.Say(
            $"Serving {blobs.Location} on {string.Join(", ", server.Urls)}"
                + (_store.IsEmbedded(parsed) ? "" : $" (silo {silo.SiloAddress.Endpoint}, gateway {silo.GatewayAddress.Endpoint})")
        );
        await server.WaitForShutdownAsync(cancellationToken);
        return ExitCode.Done;
    }
}
