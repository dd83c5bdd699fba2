using GotEval.Contracts;
using GotEval.Testing;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>The fixture's first model lost a row, and its second was overwritten. All four data files are still there.</summary>
public sealed class LakehouseTests : IDisposable
{
    private const string Log = "t/_delta_log/0000000000000000000";
    private const string Second = "model=c/part-00000-7e81d399-efe0-4a23-a7ee-6693214f3ecd-c000.snappy.parquet";
    private const string Vector = """{"storageType":"u","pathOrInlineDv":"ab","offset":1,"sizeInBytes":36,"cardinality":1}""";

    private static readonly string[] Current = ["all 1 a b/: A=1", "all 1 c/: A=4 B=5", "all 1 actual: A=1"];

    private readonly ScratchFolder _scratch = new();

    public LakehouseTests()
    {
        var table = Repository.PathOf("tests", "Input.Tests", "Fixtures", "delta");
        foreach (var file in Directory.EnumerateFiles(table, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, _scratch.Write(Path.Combine("t", Path.GetRelativePath(table, file)), ""), overwrite: true);
        }
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("t")]
    [InlineData("")]
    [InlineData("t/**/*.parquet")]
    [InlineData("t", "0.json", "1.json")]
    [InlineData("t", "1.checkpoint.parquet")]
    public void A_delta_table_gives_its_current_version_from_its_checkpoint_or_its_commits(string path, params string[] expired)
    {
        Array.ForEach(expired, name => File.Delete(_scratch.PathOf(Log + name)));

        Assert.Equal(Current, Read(path));
    }

    [Fact]
    public void One_partition_gives_its_current_files() => Assert.Equal(Current[1..], Read("t/model=c"));

    [Fact]
    public void A_checkpoint_counts_only_with_all_its_parts()
    {
        File.Move(_scratch.PathOf(Log + "1.checkpoint.parquet"), _scratch.PathOf(Log + "1.checkpoint.0000000001.0000000001.parquet"));
        File.Delete(_scratch.PathOf(Log + "0.json"));
        _scratch.Write(Log + "2.checkpoint.0000000001.0000000002.parquet", "half written");

        Assert.Equal(Current, Read("t"));
    }

    [Fact]
    public void Of_files_that_a_shell_has_listed_a_replaced_one_is_refused()
    {
        var errors = Directory.GetFiles(_scratch.PathOf("t", "model=c")).Select(file => Record.Exception(() => InputSource.FromPath(file)));

        Assert.Contains("Give the table's folder", Assert.Single(errors.OfType<BadInputException>()).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        Log + "3.json",
        $$$"""{"add":{"path":"{{{Second}}}","deletionVector":{{{Vector}}} }}""" + "\n" + $$$"""{"remove":{"path":"{{{Second}}}"}}""",
        "deletion vectors"
    )]
    [InlineData(Log + "3.json", """{"protocol":{"minReaderVersion":3,"readerFeatures":["catalogManaged"]}}""", "\"catalogManaged\"")]
    [InlineData(Log + "3.json", """{"metaData":{"schemaString":"{\"delta.columnMapping.physicalName\":\"col-1\"}"}}""", "other names")]
    [InlineData(Log + "3.json", """{"add":{"path":"abfss://lake/other/model=c/part.parquet"}}""", "outside its folder")]
    [InlineData(Log + "3.json", """{"add":{"path":"Xy/part.parquet"}}""", "\"model\" only in its log")]
    [InlineData(Log + "3.json", """{"add":{"path":"model=d/part.parquet"}}""", "lacks its file \"model=d/part.parquet\"")]
    [InlineData(Log + "3.json", """{"add":{"pa""", "3.json\" that cannot be read")]
    [InlineData(Log + "4.json", "{}", "lacks version 3")]
    [InlineData(".hoodie/hoodie.properties", "", "a Hudi table")]
    [InlineData("metadata/00001-0c5f7a52-6b1e-4f0e-9d0a-3a1b2c3d4e5f.metadata.json", "{}", "an Iceberg table")]
    [InlineData("metadata/v3.metadata.json", "{}", "an Iceberg table")]
    public void A_table_whose_files_are_not_its_rows_is_refused_with_the_way_to_export_it(string name, string text, string reason)
    {
        _scratch.Write(name, text);

        var message = Assert.ThrowsAny<BadInputException>(() => Read("t")).Message;

        Assert.Contains(reason, message, StringComparison.Ordinal);
        Assert.Contains(".write.parquet(FOLDER)", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_deletion_vector_that_a_later_commit_has_dropped_does_no_harm()
    {
        _scratch.Write(Log + "3.json", $$$"""{"add":{"path":"model=c/old.parquet","deletionVector":{{{Vector}}} }}""");
        _scratch.Write(Log + "4.json", $$$"""{"remove":{"path":"model=c/old.parquet","deletionVector":{{{Vector}}} }}""");

        Assert.Equal(Current, Read("t"));
    }

    private List<string> Read(string path) =>
        Vectors(Set("", "period,locale,actual\n1,A,1\n") with { Forecasts = InputSource.FromPath(_scratch.PathOf(path)) });
}
