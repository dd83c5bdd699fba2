using GotEval.Input.Fields;
using GotEval.Input.Streams;
using Parquet;
using Parquet.Schema;

namespace GotEval.Input.Lakehouse;

/// <summary>One part of a Delta checkpoint: the actions that still held at some version, one to a row of a Parquet file.</summary>
internal static class DeltaCheckpoint
{
    /// <returns>The names of any further parts that it refers to, which lie in the log's folder of sidecars.</returns>
    public static List<string> Apply(Stream content, DeltaState state)
    {
        using var whole = new MemoryStream();
        content.CopyTo(whole);
        var reader = ParquetFile.Open(whole, default);
        using var pages = new PageReader(whole);
        var fields = reader.Schema.GetDataFields();
        var sidecars = new List<string>();
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var (places, offsets) = (
                Texts("add", "deletionVector", "pathOrInlineDv"),
                Read<int>(pages, group, Find("add", "deletionVector", "offset"))
            );
            foreach (var (row, path) in Texts("add", "path"))
            {
                state.Files.Add(
                    (path, DeltaState.VectorOf(places.GetValueOrDefault(row), offsets.TryGetValue(row, out var at) ? at : null))
                );
            }

            state.Schema ??= Texts("metaData", "schemaString").Values.FirstOrDefault();
            state.PartitionColumns.AddRange(Texts("metaData", "partitionColumns").Values);
            state.Features.AddRange(Texts("protocol", "readerFeatures").Values);
            sidecars.AddRange(Texts("sidecar", "path").Values);

            Dictionary<int, string> Texts(params string[] path) =>
                Read<ReadOnlyMemory<char>>(pages, group, Find(path)).ToDictionary(entry => entry.Key, entry => entry.Value.ToString());
        }

        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        return sidecars;

        // Writers name the levels inside a list in several ways.
        DataField? Find(params string[] path) => Array.Find(fields, field => field.Path.ToList().Take(path.Length).SequenceEqual(path));
    }

    /// <summary>The values that are not null, by their place in the column. Outside a list, that is their row.</summary>
    private static Dictionary<int, T> Read<T>(PageReader pages, ParquetRowGroupReader group, DataField? field)
        where T : struct
    {
        if (field is null || group.GetMetadata(field)?.MetaData is not { } chunk)
        {
            return [];
        }

        if (chunk.NumValues > InputLimits.ValuesAtOnce / 4 || chunk.TotalUncompressedSize > InputLimits.BytesAtOnce)
        {
            throw new InvalidDataException("a row group is too large");
        }

        pages.Verify(chunk);
        var (values, depths) = (new T[chunk.NumValues], new int[chunk.NumValues]);
        group
            .ReadRawAsync<T>(field, values, depths, field.MaxRepetitionLevel > 0 ? new int[values.Length] : default(Memory<int>?), default)
            .AsTask()
            .GetAwaiter()
            .GetResult();
        return Enumerable.Range(0, depths.Length).Where(place => depths[place] == field.MaxDefinitionLevel).Zip(values).ToDictionary();
    }
}
