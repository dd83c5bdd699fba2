using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using GotEval.Contracts;

namespace GotEval.Storage.Blobs;

/// <summary>The blob and table services of an Azure storage account. Making one sends no request.</summary>
internal sealed class StorageAccount
{
    private const string Forms = "Give a connection string, or an account URL such as https://NAME.blob.core.windows.net.";

    private readonly TableServiceClient? _tables;

    private StorageAccount(BlobServiceClient blobs, TableServiceClient? tables) => (Blobs, _tables) = (blobs, tables);

    public BlobServiceClient Blobs { get; }

    /// <exception cref="BadInputException">The connection string covers blobs alone, which is enough only to use the store.</exception>
    public TableServiceClient Tables =>
        _tables
        ?? throw new BadInputException(
            $"The storage account's connection string covers blobs alone, and silos are found through its tables. {Forms}"
        );

    /// <param name="text">A connection string, or the URL of the account's blob service.</param>
    /// <param name="credential">Signs in to a URL. Null takes the default Entra ID chain.</param>
    /// <exception cref="BadInputException">The text is neither. The message never repeats it, since it may hold a key.</exception>
    public static StorageAccount Parse(string text, TokenCredential? credential = null)
    {
        text = text.Trim();
        var (blobOptions, tableOptions) = (
            StorageRetryPolicy.ApplyTo(new BlobClientOptions()),
            StorageRetryPolicy.ApplyTo(new TableClientOptions())
        );
        if (text.StartsWith("http", StringComparison.OrdinalIgnoreCase))
        {
            var (blobs, tables) = EndpointsOf(text);
            credential ??= new DefaultAzureCredential();
            return new(new BlobServiceClient(blobs, credential, blobOptions), new TableServiceClient(tables, credential, tableOptions));
        }

        try
        {
            var isBlobsAlone = Has("BlobEndpoint") && Has("SharedAccessSignature") && !Has("TableEndpoint");
            return new(new BlobServiceClient(text, blobOptions), isBlobsAlone ? null : new TableServiceClient(text, tableOptions));
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new BadInputException($"The storage account is not a connection string that covers both blobs and tables. {Forms}");
        }

        bool Has(string key) => text.Split(';').Any(part => part.TrimStart().StartsWith(key + "=", StringComparison.OrdinalIgnoreCase));
    }

    private static (Uri Blobs, Uri Tables) EndpointsOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "https", PathAndQuery: "/", UserInfo: "" }
        && url.Host.IndexOf(".blob.", StringComparison.Ordinal) is var service and > 0
            ? (url, new UriBuilder(url) { Host = $"{url.Host[..service]}.table.{url.Host[(service + ".blob.".Length)..]}" }.Uri)
            : throw new BadInputException(
                $"The storage account's URL must be that of its blob service, with https and no container or token. {Forms}"
            );
}
