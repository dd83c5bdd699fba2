using System.Text;
using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

/// <summary>What every blob store must do. Each test starts with a store that has never been written to.</summary>
public abstract class BlobStoreContract
{
    public static TheoryData<string> InvalidNames =>
        [
            "",
            "/a",
            "a/",
            "a//b",
            "../a",
            "a/../b",
            "a/./b",
            ".lock",
            "a.",
            "a\\b",
            "C:a",
            "a\nb",
            "a\0b",
            new string('x', 256),
            string.Join('/', Enumerable.Repeat('a', 255)),
        ];

    internal abstract IBlobStore Store { get; }

    [Fact]
    public async Task A_missing_blob_is_null()
    {
        await WriteAsync("other", "text");

        Assert.Null(await Store.ReadAsync("a/b", default));
        Assert.Null(await Store.ReadRangeAsync("a/b", 0, 10, default));
        Assert.Null(await Store.ReadRangeAsync("a/b", 0, 0, default));
        Assert.Null(await Store.OpenReadAsync("a/b", default));
        Assert.Empty(await NamesAsync("a/"));
        await Store.DeleteAsync("a/b", default);
    }

    [Fact]
    public async Task A_listed_version_is_not_deleted_once_the_same_bytes_were_written_again()
    {
        await WriteAsync("a/b", "same");
        var first = await Store.ListAsync("a/", default).SingleAsync();
        await WriteAsync("a/b", "same");
        var second = await Store.ListAsync("a/", default).SingleAsync();

        Assert.False(await Store.DeleteVersionAsync("a/b", first.Version, default));
        Assert.Equal("same", await ReadAsync("a/b"));
        Assert.True(await Store.DeleteVersionAsync("a/b", second.Version, default));
        Assert.True(await Store.DeleteVersionAsync("a/b", second.Version, default));
        Assert.Null(await ReadAsync("a/b"));
    }

    [Fact]
    public async Task A_write_replaces_and_a_delete_removes()
    {
        await WriteAsync("a/b", "the first, longer text");
        await WriteAsync("a/b", "second");
        Assert.Equal("second", await ReadAsync("a/b"));

        await Store.DeleteAsync("a/b", default);
        Assert.Null(await ReadAsync("a/b"));
        Assert.Empty(await NamesAsync(""));
    }

    [Fact]
    public async Task An_empty_blob_exists()
    {
        await WriteAsync("mark", "");

        Assert.Equal("", await ReadAsync("mark"));
        Assert.Equal(0, (await Store.ReadRangeAsync("mark", 0, 10, default))?.Length);
        Assert.False(await WriteAsync("mark", "text", WriteCondition.IfAbsent));
    }

    [Fact]
    public async Task Of_many_creators_exactly_one_wins()
    {
        var won = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(writer => Task.Run(() => WriteAsync("run", $"{writer}", WriteCondition.IfAbsent)))
        );

        Assert.Single(won, true);
        Assert.Equal($"{Array.IndexOf(won, true)}", await ReadAsync("run"));
    }

    [Fact]
    public async Task A_stale_ETag_is_refused_also_when_the_blob_is_gone()
    {
        await WriteAsync("run", "first");
        var unchanged = WriteCondition.IfMatch((await Store.ReadAsync("run", default))!.ETag);

        Assert.True(await WriteAsync("run", "second", unchanged));
        Assert.False(await WriteAsync("run", "third", unchanged));
        Assert.Equal("second", await ReadAsync("run"));

        await Store.DeleteAsync("run", default);
        Assert.False(await WriteAsync("run", "fourth", unchanged));
        Assert.Null(await ReadAsync("run"));
    }

    [Fact]
    public async Task Updates_under_an_ETag_are_never_lost()
    {
        await WriteAsync("log", "");
        await Task.WhenAll(
            "abcdefgh".Select(letter =>
                Task.Run(async () =>
                {
                    Blob seen;
                    do
                    {
                        seen = (await Store.ReadAsync("log", default))!;
                    } while (
                        !await WriteAsync("log", Encoding.UTF8.GetString(seen.Content.Span) + letter, WriteCondition.IfMatch(seen.ETag))
                    );
                })
            )
        );

        Assert.Equal("abcdefgh", string.Concat((await ReadAsync("log"))!.Order()));
    }

    [Theory]
    [InlineData(0, 10, "0123456789")]
    [InlineData(3, 4, "3456")]
    [InlineData(9, 1, "9")]
    [InlineData(7, 100, "789")]
    [InlineData(4, 0, "")]
    [InlineData(10, 5, "")]
    [InlineData(5_000_000_000, 5, "")]
    public async Task A_range_gives_the_bytes_that_exist(long offset, int length, string expected)
    {
        await WriteAsync("digits", "0123456789");

        Assert.Equal(expected, Encoding.UTF8.GetString((await Store.ReadRangeAsync("digits", offset, length, default))!.Value.Span));
    }

    [Fact]
    public async Task A_listing_of_several_pages_is_whole_and_in_ordinal_order()
    {
        string[] names =
        [
            "runs/a-1",
            "runs/a/1",
            "runs/a0",
            "runs/Z",
            "runs/_",
            "runs/~",
            .. Enumerable.Range(0, 20).Select(number => $"runs/{number}"),
        ];
        foreach (var name in names.Concat(["runs-old/1", "run", "summaries/1"]))
        {
            await WriteAsync(name, name);
        }

        var listed = await Store.ListAsync("runs/", default).ToListAsync();

        Assert.Equal(names.Order(StringComparer.Ordinal), listed.Select(entry => entry.Name));
        Assert.All(listed, entry => Assert.Equal(entry.Name.Length, entry.Length));
        Assert.All(listed, entry => Assert.Equal(DateTimeOffset.UtcNow, entry.Modified, TimeSpan.FromMinutes(10)));
        Assert.Equal(["runs/a-1", "runs/a/1", "runs/a0"], await NamesAsync("runs/a"));
        Assert.Equal(names.Length + 3, (await NamesAsync("")).Count);
        Assert.Empty(await NamesAsync("../"));
    }

    [Fact]
    public async Task Awkward_ids_stay_apart_and_inside_their_folder()
    {
        string[] ids =
        [
            "",
            ".",
            "..",
            "../../x",
            "a",
            "A",
            "a ",
            "a/b",
            "a\\b",
            "a%2Fb",
            "a_2fb",
            "C:",
            "?#&=+",
            "\0\n",
            "é",
            "e\u0301",
            "商品🙂",
            new('x', 2000),
            new('x', 2001),
        ];
        foreach (var id in ids)
        {
            Assert.True(await WriteAsync("ids/" + BlobName.Escape(id), id, WriteCondition.IfAbsent));
        }

        Assert.Equal(ids, await Task.WhenAll(ids.Select(id => ReadAsync("ids/" + BlobName.Escape(id)))));
        Assert.Equal(ids.Select(id => "ids/" + BlobName.Escape(id)).Order(StringComparer.Ordinal), await NamesAsync(""));
    }

    [Theory]
    [InlineData("inbox/week 3 (final).csv")]
    [InlineData("inbox/100%25 & more+#1.csv")]
    [InlineData("inbox/été/商品.csv")]
    public async Task Names_of_users_files_come_back_as_they_were_given(string name)
    {
        await WriteAsync(name, "text");

        Assert.Equal([name], await NamesAsync(name[..9]));
        Assert.Equal("text", await ReadAsync(name));
    }

    [Theory]
    [MemberData(nameof(InvalidNames))]
    public async Task A_name_that_one_store_could_not_keep_is_refused_by_both(string name)
    {
        await Assert.ThrowsAsync<ArgumentException>(() => WriteAsync(name, "text"));
        await Assert.ThrowsAsync<ArgumentException>(() => ReadAsync(name));
        await Assert.ThrowsAsync<ArgumentException>(() => Store.DeleteAsync(name, default));
    }

    [Fact]
    public async Task A_blob_of_several_blocks_is_streamed_and_written_under_a_condition()
    {
        var content = new byte[17 << 20];
        new Random(1).NextBytes(content);
        await Store.UploadAsync("uploaded", new MemoryStream(content), default);
        Assert.True(await Store.WriteAsync("written", content, WriteCondition.IfAbsent, default));
        Assert.False(await Store.WriteAsync("written", new byte[content.Length], WriteCondition.IfAbsent, default));

        await using var stream = await Store.OpenReadAsync("uploaded", default);
        using var copy = new MemoryStream();
        await stream!.CopyToAsync(copy);
        Assert.True(copy.ToArray().AsSpan().SequenceEqual(content));
        Assert.True((await Store.ReadAsync("written", default))!.Content.Span.SequenceEqual(content));
    }

    [Fact]
    public async Task An_upload_that_breaks_off_leaves_the_old_blob()
    {
        await WriteAsync("file", "old");
        var pipe = new System.IO.Pipelines.Pipe();
        var upload = Store.UploadAsync("file", pipe.Reader.AsStream(), default);
        await pipe.Writer.WriteAsync(new byte[1 << 20]);
        await pipe.Writer.CompleteAsync(new InvalidDataException());

        await Assert.ThrowsAsync<InvalidDataException>(() => upload);
        Assert.Equal("old", await ReadAsync("file"));
        Assert.Equal(["file"], await NamesAsync(""));
    }

    private Task<bool> WriteAsync(string name, string text, WriteCondition condition = default) =>
        Store.WriteAsync(name, Encoding.UTF8.GetBytes(text), condition, default);

    private async Task<string?> ReadAsync(string name) =>
        await Store.ReadAsync(name, default) is { } blob ? Encoding.UTF8.GetString(blob.Content.Span) : null;

    private ValueTask<List<string>> NamesAsync(string prefix) => Store.ListAsync(prefix, default).Select(entry => entry.Name).ToListAsync();
}
