using GotEval.Client.Clustering;
using GotEval.Silo.Hosting;

namespace GotEval.Cluster.Tests;

public sealed class MutualTlsTests(SharedStorage shared)
{
    [Fact]
    public async Task Only_holders_of_the_authoritys_certificates_get_in_and_they_trust_no_other()
    {
        var (storage, name) = ((await shared.GetAsync()).ConnectionString, Azurite.NewClusterName());
        using var authority = new Authority();
        using var other = new Authority();
        await using var servers = new LocalServers();
        foreach (var silo in new[] { "first", "second" })
        {
            // The second can join only by reaching the first over TLS.
            await servers.StartAsync(new ServerOptions { Cluster = Connection(authority.Issue(servers.Files.PathOf(silo))) });
        }

        var submission = servers.Submission(new Catalogue(Products: 3, Periods: 2, Locales: 5));
        await using var member = Connection(authority.Issue(servers.Files.PathOf("member")), seconds: 200).CreateClient();
        Assert.Equal(RunState.Completed, (await member.WaitAsync((await member.SubmitAsync(submission)).Id)).State);

        string?[] outsiders = [null, other.Issue(servers.Files.PathOf("trusting"), authority), other.Issue(servers.Files.PathOf("wary"))];
        await Task.WhenAll(
            outsiders.Select(async folder =>
            {
                await using var outsider = Connection(folder).CreateClient();
                var error = await Assert.ThrowsAsync<TimeoutException>(() => outsider.SubmitAsync(submission));
                Assert.Contains("GOTEVAL_TLS_FOLDER", error.Message, StringComparison.Ordinal);
            })
        );
        Assert.Single(await member.ListRunsAsync().ToListAsync());

        ClusterConnection Connection(string? folder, int seconds = 6) =>
            new(storage)
            {
                Name = name,
                TlsFolder = folder,
                ConnectTimeout = TimeSpan.FromSeconds(seconds),
            };
    }

    [Theory]
    [InlineData("tls.crt")]
    [InlineData("tls.key")]
    [InlineData("ca.crt")]
    public void A_foreign_empty_or_missing_file_is_bad_input(string file)
    {
        using var scratch = new ScratchFolder();
        using var authority = new Authority();
        using var other = new Authority();
        var folder = authority.Issue(scratch.PathOf("own"));
        var path = Path.Combine(folder, file);
        Action[] spoilers =
        [
            () => File.Copy(Path.Combine(other.Issue(scratch.PathOf("other")), file), path, overwrite: true),
            () => File.WriteAllText(path, ""),
            () => File.Delete(path),
        ];

        Assert.All(spoilers, spoil =>
        {
            spoil();
            Assert.Contains(folder, Assert.Throws<BadInputException>(() => MutualTls.Load(folder)).Message, StringComparison.Ordinal);
        });
    }
}
