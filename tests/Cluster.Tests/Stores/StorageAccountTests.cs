using Azure.Core;
using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

/// <summary>None of these sends a request or asks for a token.</summary>
public sealed class StorageAccountTests
{
    private static readonly TokenCredential Unused = DelegatedTokenCredential.Create(
        (_, _) => throw new InvalidOperationException("No test may sign in.")
    );

    [Theory]
    [InlineData("https://shop.blob.example.invalid", "https://shop.table.example.invalid/")]
    [InlineData(" https://shop.z7.blob.storage.invalid/\n", "https://shop.z7.table.storage.invalid/")]
    public void An_account_URL_also_locates_the_tables(string url, string tables) =>
        Assert.Equal(new Uri(tables), StorageAccount.Parse(url, Unused).Tables.Uri);

    [Theory]
    [InlineData("SECRET")]
    [InlineData("AccountKey=SECRET")]
    [InlineData("AccountName=shop;AccountKey=SECRET!;EndpointSuffix=example.invalid")]
    [InlineData("BlobEndpoint=https://shop.blob.example.invalid;SharedAccessSignature=sig=SECRET")]
    [InlineData("http://SECRET.blob.example.invalid")]
    [InlineData("https://shop.blob.example.invalid/?sig=SECRET")]
    [InlineData("https://shop.blob.example.invalid/SECRET")]
    [InlineData("https://SECRET.example.invalid")]
    public void Anything_else_is_refused_without_being_repeated(string text)
    {
        var error = Assert.Throws<BadInputException>(() => StorageAccount.Parse(text, Unused).Tables);

        Assert.DoesNotContain("SECRET", error.ToString(), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void A_shared_access_signature_stays_out_of_the_location()
    {
        var connection = new ClusterConnection(
            "BlobEndpoint=https://shop.blob.example.invalid;TableEndpoint=https://shop.table.example.invalid;"
                + "SharedAccessSignature=sv=2024-11-04&sig=SECRET"
        );

        Assert.Equal("https://shop.blob.example.invalid/goteval", connection.Open().Blobs.Location);
    }

    [Theory]
    [InlineData("ab")]
    [InlineData("Nightly")]
    [InlineData("a--b")]
    [InlineData("abc-")]
    [InlineData("a/b/c")]
    public void A_cluster_name_must_suit_a_container(string name) =>
        Assert.Contains(
            "cannot name a cluster",
            Assert.Throws<BadInputException>(new ClusterConnection("") { Name = name }.CreateClient).Message,
            StringComparison.Ordinal
        );
}
