using System.Net;
using System.Text.Json;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace GotEval.Cluster.Tests;

/// <summary>
/// Runs what deploy/ would run, as plain processes. Each container's network is a loopback address of its own, so ports stay as written.
/// </summary>
public sealed class DeployTests(SharedStorage shared, Workloads workloads)
{
    private const string ApiKey = "a-long-random-text-for-this-test-only";

    [Fact]
    public async Task The_Compose_services_form_a_cluster_that_scores()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has many loopback addresses.");
        var (azurite, workload) = (await shared.GetAsync(), await workloads.Nightly);
        var services = Read("compose.yaml").GetProperty("services");
        await using var cluster = await TestCluster.CreateAsync(shared);
        Assert.Equal(Azurite.Image, Text(services, "azurite", "image"));
        Assert.Contains("--disableTelemetry", List(services, "azurite", "command"));

        var silos = services
            .EnumerateObject()
            .Where(service => service.Name.StartsWith("silo", StringComparison.Ordinal))
            .Select(service => service.Value)
            .ToList();
        var started = silos
            .Select(silo =>
            {
                var address = SiloProcess.NewLoopbackAddress();
                SetEnvironment(silo);
                return (
                    Process: Serve(cluster, List(silo, "command"), address),
                    Check: List(silo, "healthcheck", "test")[1..]
                        .Select(word => word.Replace("127.0.0.1", $"{address}", StringComparison.Ordinal))
                        .ToArray()
                );
            })
            .ToList();
        foreach (var (silo, check) in started)
        {
            await silo.StartedAsync();
            await cluster.Own(ChildProcess.Start(check[0], check[1..])).SucceedAsync();
        }

        SetEnvironment(services.GetProperty("client"));
        await cluster.Tool.SucceedAsync(["score", "--cluster", .. workload.Options]);
        workload.AssertSameFilesIn(cluster.Out);
        Assert.Contains(
            "completed",
            (await cluster.Tool.SucceedAsync(List(services, "client", "command"))).Output,
            StringComparison.Ordinal
        );
        Assert.Equal(3, started.Count(silo => TestCluster.ShardsStoredBy(silo.Process) > 0));

        void SetEnvironment(JsonElement service)
        {
            cluster.Tool.Environment.Remove("GOTEVAL_STORAGE");
            foreach (var variable in service.GetProperty("environment").EnumerateObject())
            {
                cluster.Tool.Environment[variable.Name] = variable.Value.GetString()!.StartsWith("${", StringComparison.Ordinal)
                    ? ApiKey
                    : variable
                        .Value.GetString()!
                        .Replace("azurite:10000", azurite.Blobs.Authority, StringComparison.Ordinal)
                        .Replace("azurite:10002", azurite.Tables.Authority, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public async Task A_Kubernetes_pod_passes_its_probes_and_the_images_own_command_joins_it()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has many loopback addresses.");
        var pod = Find(Read("kubernetes/deployment.yaml"), "spec", "template", "spec");
        var container = pod.GetProperty("containers")[0];
        await using var cluster = await TestCluster.CreateAsync(shared);
        using var volumes = new ScratchFolder();
        using var authority = new Authority();
        var secrets = new Dictionary<string, string> { ["storage"] = cluster.Storage.ConnectionString, ["api-key"] = ApiKey };
        authority.Issue(
            volumes.Root
                + Text(container.GetProperty("volumeMounts").EnumerateArray().Single(mount => Text(mount, "name") == "tls"), "mountPath")
        );
        cluster.Tool.Environment.Remove("GOTEVAL_STORAGE");
        foreach (var variable in container.GetProperty("env").EnumerateArray())
        {
            cluster.Tool.Environment[Text(variable, "name")] =
                !variable.TryGetProperty("valueFrom", out var source) ? volumes.Root + Text(variable, "value")
                : source.TryGetProperty("secretKeyRef", out var secret) ? secrets[Text(secret, "key")]
                : $"{cluster.Address}";
        }

        var dockerfile = await File.ReadAllLinesAsync(Repository.PathOf("deploy", "Dockerfile"));
        var silo = Serve(
            cluster,
            List(container, "args").Select(word => word == "$(POD_IP)" ? cluster.Tool.Environment["POD_IP"] : word),
            cluster.Address
        );
        var joiner = Serve(
            cluster,
            JsonSerializer.Deserialize<string[]>(dockerfile.Single(line => line.StartsWith("CMD ", StringComparison.Ordinal))[4..])!,
            SiloProcess.NewLoopbackAddress()
        );

        var ports = container
            .GetProperty("ports")
            .EnumerateArray()
            .ToDictionary(port => Text(port, "name"), port => $"{cluster.Address}:{Text(port, "containerPort")}");
        Assert.EndsWith(
            $"on http://{ports["http"]} (silo {ports["silo"]}, gateway {ports["gateway"]})",
            await silo.WaitForLineAsync("Serving "),
            StringComparison.Ordinal
        );
        foreach (var probe in new[] { "startupProbe", "readinessProbe", "livenessProbe" })
        {
            Assert.Equal(
                ("http", HttpStatusCode.OK),
                (Text(container, probe, "httpGet", "port"), await silo.StatusOfAsync(Text(container, probe, "httpGet", "path")))
            );
        }

        await joiner.StartedAsync();
        await silo.SignalAsync("TERM");
        await silo.SucceedAsync();
        Assert.Matches("^USER [1-9][0-9]*$", dockerfile.Last(line => line.StartsWith("USER ", StringComparison.Ordinal)));
    }

    private static SiloProcess Serve(TestCluster cluster, IEnumerable<string> command, IPAddress address)
    {
        Assert.Equal("serve", command.First());
        return cluster.Own(
            new SiloProcess(
                cluster.Tool,
                [
                    .. command
                        .Skip(1)
                        .Select(word => word == "auto" ? $"{address}" : word.Replace("0.0.0.0", $"{address}", StringComparison.Ordinal)),
                ]
            )
        );
    }

    private static JsonElement Read(string name)
    {
        using var reader = File.OpenText(Repository.PathOf("deploy", name));
        return JsonSerializer.SerializeToElement(new Deserializer().Deserialize(new MergingParser(new Parser(reader))));
    }

    private static JsonElement Find(JsonElement node, params string[] path) =>
        path.Aggregate(node, (parent, name) => parent.GetProperty(name));

    private static string Text(JsonElement node, params string[] path) => Find(node, path).GetString()!;

    private static string[] List(JsonElement node, params string[] path) => Find(node, path).Deserialize<string[]>()!;
}
