using Parquet;

namespace GotEval.Service.Tests;

/// <summary>The names of a Parquet file's columns, and the values of <c>product</c> and <c>got</c>.</summary>
internal sealed record ParquetFile(List<string> Columns, List<string?> Products, List<double?> Scores)
{
    public static async Task<ParquetFile> ReadAsync(byte[] bytes)
    {
        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        var file = new ParquetFile([.. reader.Schema.DataFields.Select(field => field.Name)], [], []);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var (products, scores) = (new string?[group.RowCount], new double?[group.RowCount]);
            await group.ReadAsync(reader.Schema.FindDataField("product"), products.AsMemory());
            await group.ReadAsync<double>(reader.Schema.FindDataField("got"), scores.AsMemory());
            file.Products.AddRange(products);
            file.Scores.AddRange(scores);
        }

        return file;
    }
}
