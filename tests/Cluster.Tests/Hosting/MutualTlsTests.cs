using System.Security.Cryptography.X509Certificates;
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

    [Fact]
    public async Task A_running_silo_takes_up_a_certificate_from_a_new_authoritys_intermediate()
    {
        var (storage, name) = ((await shared.GetAsync()).ConnectionString, Azurite.NewClusterName());
        using var first = new Authority();
        using var root = new Authority();
        using var forSilos = new Authority(root);
        using var forClients = new Authority(root);
        await using var servers = new LocalServers();
        var folder = first.Issue(servers.Files.PathOf("silo"));
        await servers.StartAsync(
            new ServerOptions
            {
                Cluster = new(storage) { Name = name, TlsFolder = folder },
            }
        );

        forSilos.Issue(folder);

        // Neither side trusts the first authority now, and each knows the other's intermediate only from the handshake.
        var renewed = new ClusterConnection(storage) { Name = name, TlsFolder = forClients.Issue(servers.Files.PathOf("client")) };
        await using var client = renewed.CreateClient();
        var run = await client.SubmitAsync(servers.Submission(new Catalogue(Products: 1, Periods: 1, Locales: 5)));
        Assert.Equal(RunState.Completed, (await client.WaitAsync(run.Id)).State);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_a_sound_chain_to_the_authority_is_trusted_whether_or_not_that_is_a_root(bool isRoot)
    {
        using var root = new Authority();
        using var middle = new Authority(root);
        using var sibling = new Authority(root);
        using var stranger = new Authority();
        var member = Authority.Member(middle.Certificate);

        Assert.True(Trusts(member));
        Assert.Equal(isRoot, Trusts(Authority.Member(sibling.Certificate)));
        Assert.False(Trusts(Authority.Member(stranger.Certificate)));
        Assert.False(Trusts(Authority.Member(middle.Certificate, signer: stranger.Certificate)));
        Assert.False(Trusts(Authority.Member(root.Certificate, signer: stranger.Certificate)));
        Assert.False(Trusts(Authority.Member(middle.Certificate, days: -0.5)));
        Assert.False(Trusts(Authority.Member(member)));

        bool Trusts(X509Certificate2 certificate) =>
            MutualTls.Trusts(
                [(isRoot ? root : middle).Certificate],
                certificate,
                [middle.Certificate, sibling.Certificate, stranger.Certificate, member]
            );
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
