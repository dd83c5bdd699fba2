using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace GotEval.Cluster.Tests;

public sealed class HttpsTests : IDisposable
{
    private const string Setting = "Kestrel__Certificates__Default__";
    private const string Key = "0123456789abcdef0123456789abcdef";

    private static readonly string[] Https = ["--urls", "https://127.0.0.1:0"];

    private readonly ScratchFolder _files = new();
    private readonly Tool _tool;

    public HttpsTests() => _tool = new(_files.Root) { Environment = { ["GOTEVAL_API_KEY"] = Key } };

    [Fact]
    public async Task The_API_is_served_with_the_certificate_that_the_files_now_hold_or_the_last_sound_one()
    {
        using var first = new Authority();
        using var root = new Authority();
        using var intermediate = new Authority(root);
        first.Issue(_files.PathOf("tls"));
        (_tool.Environment[Setting + "Path"], _tool.Environment[Setting + "KeyPath"]) = ("tls/tls.crt", "tls/tls.key");
        using var server = new SiloProcess(_tool, Https);
        var address = await server.StartedAsync();
        Assert.Equal(HttpStatusCode.OK, await GetRunsAsync(address, trusting: first));

        // Half-way through a renewal, the key is not the certificate's.
        File.Copy(Path.Combine(intermediate.Issue(_files.PathOf("next")), "tls.crt"), _files.PathOf("tls", "tls.crt"), overwrite: true);
        Assert.Equal(HttpStatusCode.OK, await GetRunsAsync(address, trusting: first));
        await server.WaitForLineAsync("the earlier certificate stays in use");

        File.Copy(_files.PathOf("next", "tls.key"), _files.PathOf("tls", "tls.key"), overwrite: true);
        Assert.Equal(HttpStatusCode.OK, await GetRunsAsync(address, trusting: root));
        await Assert.ThrowsAsync<HttpRequestException>(() => GetRunsAsync(address, trusting: first));
    }

    [Fact]
    public async Task A_PFX_file_with_a_password_serves_too()
    {
        using var root = new Authority();
        using var certificate = Authority.Member(root.Certificate);
        await File.WriteAllBytesAsync(_files.PathOf("site.pfx"), certificate.Export(X509ContentType.Pfx, "open"));
        (_tool.Environment[Setting + "Path"], _tool.Environment[Setting + "Password"]) = ("site.pfx", "open");
        using var server = new SiloProcess(_tool, Https);

        Assert.Equal(HttpStatusCode.OK, await GetRunsAsync(await server.StartedAsync(), trusting: root));
    }

    [Theory]
    [InlineData("")]
    [InlineData("absent.crt")]
    public async Task Without_a_usable_certificate_one_line_says_what_to_set(string path)
    {
        _tool.Environment[Setting + "Path"] = path;

        var result = await _tool.RunAsync(["serve", .. Https]);

        Assert.Matches($@"\A2 error: .*Set {Setting}Path to .*\n\z", $"{result.ExitCode} {result.Error}");
    }

    public void Dispose() => _files.Dispose();

    private static async Task<HttpStatusCode> GetRunsAsync(Uri address, Authority trusting)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { trusting.Certificate },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = policy, AllowTlsResume = false } }
        );
        http.DefaultRequestHeaders.Authorization = new("Bearer", Key);
        using var response = await http.GetAsync(new Uri(address, "/api/v1/runs"));
        return response.StatusCode;
    }
}
