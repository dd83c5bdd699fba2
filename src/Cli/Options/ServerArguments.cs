using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using GotEval.Contracts;
using GotEval.Silo.Hosting;
using Microsoft.AspNetCore.Http;

namespace GotEval.Cli.Options;

/// <summary>Where a server listens, and how it paces itself.</summary>
internal sealed class ServerArguments
{
    private readonly Option<string> _urls = new("--urls")
    {
        HelpName = "URL",
        Description = "The HTTP addresses, separated by ';'. [default: http://127.0.0.1:8080, or the next free port]",
    };

    private readonly Option<string> _address = new("--address")
    {
        HelpName = "IP",
        Description =
            "With --cluster, this machine's address for other silos and clients. "
            + "'auto' takes its first IPv4 address beyond loopback. [default: 127.0.0.1]",
    };

    private readonly NumberOption<int> _siloPort = new(
        "--silo-port",
        "N",
        "With --cluster, the port for other silos. [default: 11111, or the next free port]"
    );
    private readonly NumberOption<int> _gatewayPort = new(
        "--gateway-port",
        "N",
        "With --cluster, the port for clients. [default: 30000, or the next free port]"
    );
    private readonly NumberOption<int> _workers = new("--workers", "N", "The threads that solve. [default: one for each core]");
    private readonly NumberOption<double> _probe = new(
        "--probe-seconds",
        "S",
        "With --cluster, how often silos probe each other. Three misses mark a silo dead. [default: 5]"
    );
    private readonly NumberOption<double> _drain = new(
        "--drain-seconds",
        "S",
        "How long a stopping silo works on the shards that it has begun. [default: 20]"
    );

    public ServerArguments(Command command)
    {
        foreach (var option in new Option[] { _urls, _address, _siloPort, _gatewayPort, _workers, _probe, _drain })
        {
            command.Add(option);
        }
    }

    public ServerOptions Read(ParseResult parsed)
    {
        var usual = new ServerOptions();
        var workers = parsed.GetValue(_workers) ?? usual.Engine.Workers;
        return new ServerOptions
        {
            Urls =
            [
                .. (parsed.GetValue(_urls) ?? "")
                    .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .Select(CheckedUrl),
            ],
            Address = parsed.GetValue(_address) is { } address ? AddressOf(address) : usual.Address,
            SiloPort = parsed.GetValue(_siloPort),
            GatewayPort = parsed.GetValue(_gatewayPort),
            ProbePeriod = Seconds(parsed, _probe, least: 0.1) ?? usual.ProbePeriod,
            DrainTime = Seconds(parsed, _drain, least: 0) ?? usual.DrainTime,
            Engine = usual.Engine with
            {
                Workers = workers is >= 1 and <= 1024
                    ? workers
                    : throw new BadInputException($"--workers must be from 1 to 1024, not {workers}."),
            },
        };
    }

    private static TimeSpan? Seconds(ParseResult parsed, NumberOption<double> option, double least) =>
        parsed.GetValue(option) switch
        {
            null => null,
            { } seconds when seconds >= least && seconds <= 3600 => TimeSpan.FromSeconds(seconds),
            var seconds => throw new BadInputException($"{option.Name} must be from {least} to 3600, not {seconds}."),
        };

    /// <summary>Kestrel takes whatever it cannot read for a host name, and then listens on every interface.</summary>
    private static string CheckedUrl(string url) =>
        Uri.TryCreate(
            url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal),
            UriKind.Absolute,
            out var uri
        )
        && uri is { Scheme: "http" or "https", PathAndQuery: "/" }
        && BindingAddress.Parse(url).Host is var host
        && (host is "*" or "+" or "localhost" || IPAddress.TryParse(host, out _))
            ? url
            : throw new BadInputException(
                $"--urls '{url}' is not an address to listen on. Give an IP address and a port, such as http://127.0.0.1:8080."
            );

    private static IPAddress AddressOf(string text)
    {
        if (text == "auto")
        {
            return NetworkInterface
                .GetAllNetworkInterfaces()
                .Where(card => card.OperationalStatus == OperationalStatus.Up)
                .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
                .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
                ?? throw new BadInputException("--address auto found no IPv4 address beyond loopback. Name an address.");
        }

        return IPAddress.TryParse(text, out var named) && !named.Equals(IPAddress.Any) && !named.Equals(IPAddress.IPv6Any)
            ? named
            : throw new BadInputException(
                $"--address '{text}' is not an address that others can dial. Give one IP address of this machine, or 'auto'."
            );
    }
}
