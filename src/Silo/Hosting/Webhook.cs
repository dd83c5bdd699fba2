using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using GotEval.Contracts;
using GotEval.Storage.Formats;

namespace GotEval.Silo.Hosting;

/// <summary>Where alerts are posted, and how they are signed: with the headers of Standard Webhooks.</summary>
/// <remarks>It is a class, so that no log can print it. An address is often a secret too.</remarks>
internal sealed class Webhook
{
    public const string UrlVariable = "GOTEVAL_WEBHOOK";
    public const string SecretVariable = "GOTEVAL_WEBHOOK_SECRET";

    private const string EncodedPrefix = "whsec_";

    private readonly byte[]? _key;

    /// <exception cref="BadInputException">The address or the secret cannot be used.</exception>
    public Webhook(string url, string? secret)
    {
        Url =
            Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https"
                ? parsed
                : throw new BadInputException($"{UrlVariable} is not a web address. Give one that starts with https:// or http://.");
        _key = secret switch
        {
            null or "" => null,
            _ when !secret.StartsWith(EncodedPrefix, StringComparison.Ordinal) => Encoding.UTF8.GetBytes(secret),
            _ when System.Buffers.Text.Base64.IsValid(secret.AsSpan(EncodedPrefix.Length)) => Convert.FromBase64String(
                secret[EncodedPrefix.Length..]
            ),
            _ => throw new BadInputException($"{SecretVariable} starts with {EncodedPrefix}, so the rest must be Base64. Copy it again."),
        };
    }

    public Uri Url { get; }

    /// <returns>Null when no address is set.</returns>
    public static Webhook? FromEnvironment() =>
        Environment.GetEnvironmentVariable(UrlVariable)?.Trim() is { Length: > 0 } url
            ? new(url, Environment.GetEnvironmentVariable(SecretVariable)?.Trim())
            : null;

    /// <summary>The signature covers the id and the time too, so that a request cannot be replayed as another or later.</summary>
    public HttpRequestMessage RequestFor(string scorecard, Alert alert, DateTimeOffset now)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                alert.Id,
                Scorecard = scorecard,
                alert.Kind,
                alert.Date,
                alert.Run,
                alert.Raised,
                alert.Message,
                Text = ForChat(
                    $"GotEval {scorecard}, {Period.Of(alert.Date)}: {Json.NameOf(alert.Kind)}. {alert.Message} {alert.Remedy}".TrimEnd()
                ),
                alert.Remedy,
            },
            Json.Options
        );
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var request = new HttpRequestMessage(HttpMethod.Post, Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers = { { "webhook-id", alert.Id }, { "webhook-timestamp", timestamp } },
        };
        if (_key is not null)
        {
            byte[] signed = [.. Encoding.UTF8.GetBytes($"{alert.Id}.{timestamp}."), .. body];
            request.Headers.Add("webhook-signature", "v1," + Convert.ToBase64String(HMACSHA256.HashData(_key, signed)));
        }

        return request;
    }

    /// <summary>Chat tools read angle brackets as links and mentions, and a message may quote a user's file.</summary>
    private static string ForChat(string text) => text.Replace('<', '‹').Replace('>', '›');
}
