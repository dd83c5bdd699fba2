using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using GotEval.Input.Periods;
using GotEval.Reports.Tables;
using GotEval.Storage.Formats;

namespace GotEval.Service.Tests;

/// <summary>Calls the HTTP API of a server that the test started. Paths count from <c>/api/v1/</c>.</summary>
internal sealed class Caller(string url, string? key = null)
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            Expect100ContinueTimeout = Eventually.Limit,
        }
    )
    {
        Timeout = Eventually.Limit,
    };

    public static StringContent Json(string text) => new(text, Encoding.UTF8, "application/json");

    /// <summary>A value with a line break is sent as a file, and any other as text.</summary>
    public static MultipartFormDataContent Form(params (string Name, string Value)[] parts)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, value) in parts)
        {
            if (value.Contains('\n'))
            {
                form.Add(new StringContent(value), name, $"{name}.csv");
            }
            else
            {
                form.Add(new StringContent(value), name);
            }
        }

        return form;
    }

    public static MultipartFormDataContent Files(int[] scores, params (string, string)[] more) =>
        Form([("forecasts", Towns.Forecasts(scores.Length)), ("actuals", Towns.Actuals(scores)), ("locales", Towns.Locales), .. more]);

    public Task<Reply> GetAsync(string path, params (string, string)[] headers) => SendAsync(HttpMethod.Get, path, null, headers);

    /// <summary>The bytes of a response, from a server with no key.</summary>
    public Task<byte[]> DownloadAsync(string path) => Http.GetByteArrayAsync($"{url}/api/v1/{path}");

    public Task<Reply> PostAsync(string path, HttpContent? body = null, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Post, path, body, headers);

    public async Task<Reply> SendAsync(
        HttpMethod method,
        string path,
        HttpContent? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, url + (path.StartsWith('/') ? path : "/api/v1/" + path)) { Content = body };
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        request.Headers.ExpectContinue = body is not null;
        foreach (var (name, value) in headers)
        {
            request.Headers.Add(name, value);
        }

        using var response = await Http.SendAsync(request);
        return new Reply(
            (int)response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Content.Headers.ContentType?.MediaType,
            response.Headers
        );
    }

    /// <summary>Follows an accepted request's location until its run has completed.</summary>
    public async Task<JsonNode> FinishAsync(Reply accepted)
    {
        var run = (await GetAsync($"{accepted.Expect(202).Headers.Location}?wait=150")).Json;
        Assert.True((string?)run["state"] == "completed", run.ToJsonString());
        return run;
    }
}

internal sealed record Reply(int Status, string Text, string? MediaType, HttpResponseHeaders Headers)
{
    public JsonNode Json => JsonNode.Parse((Status == 202 ? this : Expect(200)).Text)!;

    public IEnumerable<string> Column(string name) => Json["items"]!.AsArray().Select(row => row![name]!.ToString());

    public IEnumerable<double> Numbers(string name) => Json["items"]!.AsArray().Select(row => Math.Round((double)row![name]!, 6));

    public Reply Expect(int status)
    {
        Assert.True(Status == status, $"Expected {status} and got {Status}: {Text}");
        return this;
    }

    public Reply ExpectProblem(int status, string detail)
    {
        Assert.Equal("application/problem+json", Expect(status).MediaType);
        Assert.Contains(detail, (string?)JsonNode.Parse(Text)!["detail"]);
        return this;
    }
}
