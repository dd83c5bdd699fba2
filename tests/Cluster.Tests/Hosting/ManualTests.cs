namespace GotEval.Cluster.Tests;

/// <summary>Set-ups as docs/cluster.md words them.</summary>
public sealed class ManualTests(SharedStorage shared)
{
    [Fact]
    public async Task The_emulators_short_connection_string_and_the_manuals_certificates_make_a_cluster_with_https()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are for a POSIX shell.");
        await using var cluster = await TestCluster.CreateAsync(shared);
        using var files = new ScratchFolder();
        await cluster.Storage.MoveToUsualPortsAsync();
        var blocks = (await File.ReadAllTextAsync(Repository.PathOf("docs", "cluster.md")))
            .Split("```sh\n")
            .Select(part => part.Split("```")[0]);
        var script = string.Concat(blocks.Skip(1).Where(block => block.Contains("tls/tls.key", StringComparison.Ordinal)));
        using var shell = ChildProcess.Start("sh", ["-ec", script + "env"], files.Root);
        await shell.SucceedAsync();
        foreach (
            var setting in shell.Lines.Select(line => line.Split('=', 2)).Where(pair => pair[^1].Contains("/tls", StringComparison.Ordinal))
        )
        {
            cluster.Tool.Environment[setting[0]] = setting[1];
        }

        cluster.Tool.Environment["GOTEVAL_STORAGE"] = "UseDevelopmentStorage=true";
        var silo = cluster.Own(
            new SiloProcess(cluster.Tool, "--cluster", "--address", cluster.Address.ToString(), "--urls", "https://127.0.0.1:0")
        );
        var address = await silo.StartedAsync();

        await cluster.Tool.SucceedAsync(["score", "--cluster", .. new Catalogue(Products: 2, Periods: 1, Locales: 5).WriteTo(files.Root)]);
        Assert.Contains("GOTEVAL_TLS_FOLDER", cluster.Tool.Environment.Keys);
        using var curl = ChildProcess.Start(
            "curl",
            ["-sS", "--noproxy", "*", "--cacert", "tls/ca.crt", $"{address}api/v1/runs"],
            files.Root
        );
        await curl.SucceedAsync();
        Assert.Contains("\"completed\"", curl.Log, StringComparison.Ordinal);
    }
}
