using System.Net;
using System.Text.RegularExpressions;

namespace GotEval.Testing;

/// <summary><c>goteval serve</c> in a process of its own.</summary>
/// <param name="tool">Gives the folder and the variables.</param>
/// <param name="options">The options after <c>serve</c>.</param>
public sealed partial class SiloProcess(Tool tool, params string[] options) : ChildProcess(tool.Start(["serve", .. options]))
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>
    /// A fresh loopback address where the system has many, so that a cluster never dials a port that another has taken over.
    /// </summary>
    public static IPAddress NewLoopbackAddress() =>
        OperatingSystem.IsLinux()
            ? new([127, (byte)Random.Shared.Next(1, 255), (byte)Random.Shared.Next(256), (byte)Random.Shared.Next(1, 255)])
            : IPAddress.Loopback;

    /// <summary>Waits until the silo has joined its cluster.</summary>
    /// <returns>Its HTTP address.</returns>
    public async Task<Uri> StartedAsync() => new(HttpAddress().Match(await WaitForLineAsync("Serving ")).Groups[1].Value);

    public async Task<HttpStatusCode> StatusOfAsync(string path)
    {
        using var response = await Http.GetAsync(new Uri(await StartedAsync(), path));
        return response.StatusCode;
    }

    [GeneratedRegex(@" on (https?://[^\s,]+)")]
    private static partial Regex HttpAddress();
}
