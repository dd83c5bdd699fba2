using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Products;

/// <summary>Reads each product's weight, and keeps the table's other columns for grouping.</summary>
internal sealed class ProductTableReader(ReadContext context)
{
    /// <summary>Leaves room for the sums and squares of weighted demand.</summary>
    private const double MostWeight = 1e100;

    private readonly SortedDictionary<string, Entry> _entries = new(StringComparer.Ordinal);
    private readonly List<string> _columns = [];

    /// <returns>Null when there is no such table.</returns>
    public static ProductTable? Read(IReadOnlyList<InputSource> sources, ReadContext context)
    {
        if (sources.Count == 0)
        {
            return null;
        }

        var reader = new ProductTableReader(context);
        context.ReadFiles(TableKind.Products, sources, table => reader.ReadFile(context.Filters.Apply(table)), context.Cancellation);
        return new ProductTable(reader._columns, reader._entries.ToDictionary(entry => entry.Key, entry => reader.RowOf(entry.Value)));
    }

    /// <exception cref="BadInputException">The table lacks some of the products.</exception>
    public static void RequireAll(ProductTable table, IEnumerable<string> products)
    {
        if (
            products.Where(product => !table.Products.ContainsKey(product)).Distinct().Order(StringComparer.Ordinal).ToList() is
            { Count: > 0 } lacking
        )
        {
            throw new BadInputException(
                $"The product table has no row for {Wording.List(lacking, 5)}. "
                    + "Add a row for each product, spelled as in the forecasts and actuals, or leave it out with --ignore-product."
            );
        }
    }

    private static string Some(List<string> products) => $"{Wording.Count(products.Count, "product")} ({Wording.List(products, 3)})";

    private void ReadFile(Table table)
    {
        var columns = new ColumnFinder(table, context.Columns, Role.Product);
        var id = columns.Find(Role.Product, ["id"]) is var found and >= 0 ? found : throw columns.Missing(Role.Product);
        var weights = columns.Named("weight");
        var weight =
            weights.Count > 1
                ? throw table.HeaderError("two columns are called \"weight\". Rename or remove one.")
                : weights.DefaultIfEmpty(-1).First();
        columns.Take("weight", weights);
        int[] others = [.. columns.Free];
        if (others.CountBy(column => table.Header[column]).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw table.HeaderError($"two columns are called {Wording.Quote(twice)}. Rename or remove one.");
        }

        columns.Take("to group by", others);
        columns.Describe();
        NoteDoubtfulColumn(table, weight, others);
        _columns.AddRange(others.Select(column => table.Header[column]).Except(_columns).ToList());

        var (numbers, read) = (new NumberColumn(), new List<Entry>());
        context.Problems.ForEachRow(table, ReadRow);
        if (weight >= 0)
        {
            NumberColumn.Settle(table, [numbers], context.Options.DecimalMark);
            read.ForEach(entry => entry.Weight = numbers.Final(entry.Weight, entry.Form));
            NoteOddWeights(table.File, read);
        }

        void ReadRow()
        {
            var entry = new Entry(FieldText.Compose(table.Id(id, "product").ToString()), table.File, table.Line);
            entry.Values = others.ToDictionary(column => table.Header[column], column => FieldText.Compose(table.Text(column).ToString()));
            entry.IsGiven = weight >= 0 && !table.Text(weight).IsEmpty;
            if (entry.IsGiven && (entry.Weight = numbers.Read(table, weight, out entry.Form)) is not (>= 0 and <= MostWeight))
            {
                throw table.Error(
                    weight,
                    $"{Wording.Quote(table.Text(weight))} cannot be the weight of {Wording.Quote(entry.Product)}. "
                        + "Give the worth of one unit, as a number from 0 to 1e100."
                );
            }

            if (!_entries.TryAdd(entry.Product, entry))
            {
                var first = _entries[entry.Product];
                throw table.Error(
                    id,
                    $"a second row for the product {Wording.Quote(entry.Product)}; "
                        + $"the first is at {first.File.At(first.Line, table.File)}. Remove one."
                );
            }

            read.Add(entry);
        }
    }

    /// <summary>A product's weight in kilograms is rarely its worth, and its price often is.</summary>
    private static void NoteDoubtfulColumn(Table table, int weight, int[] others)
    {
        if (weight >= 0 && !table.Header[weight].Equals("weight", StringComparison.OrdinalIgnoreCase))
        {
            table.File.Note($"read {Wording.Quote(table.Header[weight])} as the worth of one unit. If it is not, rename the column.");
        }
        else if (
            weight < 0
            && others.Select(i => table.Header[i]).FirstOrDefault(name => ColumnNames.Fold(name) is "price" or "unitprice" or "worth")
                is { } price
        )
        {
            table.File.Note($"has no weight, so all units count alike. To weigh them by {Wording.Quote(price)}, rename it to weight.");
        }
    }

    private static void NoteOddWeights(FileReading file, List<Entry> entries)
    {
        if (entries.Count > 0 && entries.TrueForAll(entry => entry.Weight == 0))
        {
            throw file.Error("every weight is 0, so nothing would count. Give each product the worth of one unit.");
        }

        if (entries.FindAll(entry => !entry.IsGiven).ConvertAll(entry => entry.Product) is { Count: > 0 } blank)
        {
            file.Note($"the weight is empty for {Some(blank)}, and is taken as 1. Fill it in if that is wrong.");
        }

        if (entries.FindAll(entry => entry.Weight == 0).ConvertAll(entry => entry.Product) is { Count: > 0 } worthless)
        {
            file.Note($"the weight is 0 for {Some(worthless)}, whose demand then counts in no aggregate.");
        }
    }

    private ProductRow RowOf(Entry entry) => new(entry.Weight, [.. _columns.Select(column => entry.Values.GetValueOrDefault(column, ""))]);

    private sealed record Entry(string Product, FileReading File, long Line)
    {
        public NumberForm Form;

        public double Weight { get; set; } = 1;

        public bool IsGiven { get; set; }

        public Dictionary<string, string> Values { get; set; } = [];
    }
}
