using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using GotEval.Cli.Options;

namespace GotEval.Cluster.Tests;

public sealed class ServeCommandTests(SharedStorage shared)
{
    [Fact]
    public async Task With_no_options_two_silos_share_a_machine_and_listen_on_loopback_only()
    {
        await using var cluster = await TestCluster.CreateAsync(shared);
        SiloProcess[] silos =
        [
            cluster.Own(new SiloProcess(cluster.Tool, "--cluster")),
            cluster.Own(new SiloProcess(cluster.Tool, "--cluster")),
        ];

        var lines = await Task.WhenAll(silos.Select(silo => silo.WaitForLineAsync("Serving ")));
        var ports = lines
            .SelectMany(line => Regex.Matches(line.Split(" on ")[1], @"127\.0\.0\.1:(\d+)"))
            .Select(match => IPEndPoint.Parse(match.Value).Port)
            .ToHashSet();

        Assert.Equal(6, ports.Count);
        Assert.Subset(
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(listener => listener.Address.Equals(IPAddress.Loopback))
                .Select(listener => listener.Port)
                .ToHashSet(),
            ports
        );
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.OK], await Task.WhenAll(silos.Select(silo => silo.StatusOfAsync("/health/ready"))));
    }

    [Theory]
    [InlineData("GOTEVAL_STORAGE is not set", "serve", "--cluster")]
    [InlineData("GOTEVAL_STORAGE is not set", "runs", "--cluster")]
    [InlineData("two different stores", "runs", "--cluster", "--store", "folder")]
    public async Task A_missing_or_doubtful_store_is_bad_usage(string message, params string[] arguments)
    {
        using var scratch = new ScratchFolder();

        var result = await new Tool(scratch.Root).RunAsync(arguments);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--urls", "8080")]
    [InlineData("--urls", "http://127.0.0.1:port")]
    [InlineData("--urls", "http://127.0.0.l:8080")]
    [InlineData("--urls", "http://127.0.0.1:8080/api")]
    [InlineData("--address", "0.0.0.0")]
    [InlineData("--address", "somewhere")]
    [InlineData("--workers", "0")]
    [InlineData("--probe-seconds", "NaN")]
    [InlineData("--drain-seconds", "-1")]
    public void A_bad_option_is_named(string option, string value)
    {
        var command = new Command("serve");
        var arguments = new ServerArguments(command);

        Assert.StartsWith(
            option,
            Assert.Throws<BadInputException>(() => arguments.Read(command.Parse([option, value]))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Address_auto_picks_an_address_of_this_machine_beyond_loopback()
    {
        var own = IPGlobalProperties
            .GetIPGlobalProperties()
            .GetUnicastAddresses()
            .Select(unicast => unicast.Address)
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
            .ToList();
        Assert.SkipWhen(own.Count == 0, "This machine has only loopback.");
        var command = new Command("serve");

        Assert.Contains(new ServerArguments(command).Read(command.Parse("--address auto")).Address, own);
    }

    [Fact]
    public async Task A_taken_port_and_a_wrong_key_each_give_one_line()
    {
        await using var cluster = await TestCluster.CreateAsync(shared);
        using var squatter = new TcpListener(IPAddress.Loopback, 0);
        squatter.Start();
        var port = $"{((IPEndPoint)squatter.LocalEndpoint).Port}";

        var siloPort = await cluster.Tool.RunAsync("serve", "--cluster", "--silo-port", port);
        var httpPort = await cluster.Tool.RunAsync("serve", "--urls", $"http://127.0.0.1:{port}");
        cluster.Tool.Environment["GOTEVAL_STORAGE"] = cluster.Storage.ConnectionString.Replace(
            Azurite.Key,
            Convert.ToBase64String(new byte[64]),
            StringComparison.Ordinal
        );
        var refused = await cluster.Tool.RunAsync("serve", "--cluster");

        Assert.Equal([2, 2, 1], [siloPort.ExitCode, httpPort.ExitCode, refused.ExitCode]);
        Assert.Matches($@"\Aerror: --silo-port {port} is in use.*\n\z", siloPort.Error);
        Assert.Matches($@"\Aerror: .*{port}.* in use.*--urls.*\n\z", httpPort.Error);
        Assert.Matches(@"\Aerror: .*access was refused.*\n\z", refused.Error);
    }
}
