using GotEval.Input.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>The products of all tables, in ordinal order. Ids are text, so <c>007</c> and <c>7</c> are two products.</summary>
internal sealed class ProductNames
{
    /// <summary>The name of the single product when no file gives one.</summary>
    private const string Unnamed = "all";

    private readonly IReadOnlyList<DemandTable> _tables;
    private readonly int[] _ranks;

    public ProductNames(IReadOnlyList<DemandTable> tables, ParentRun? parent, ReadContext context)
    {
        _tables = tables;
        var written = tables.SelectMany(table => table.Products.Labels).Select(name => FieldText.Compose(name)).ToArray();
        if (tables.Select(table => table.FileWithoutProducts).FirstOrDefault(file => file is not null) is { } file)
        {
            var only = OnlyProduct(
                file,
                [.. written.Where(name => name.Length > 0).Distinct().Order(StringComparer.Ordinal)],
                parent,
                context.Problems
            );
            written = Array.ConvertAll(written, name => name.Length > 0 ? name : only);
        }

        (Names, _ranks) = Ranking.Of(written, StringComparer.Ordinal);
        NoteTwins(context);
    }

    public string[] Names { get; }

    /// <summary>For each product as a table numbered it, its place in <see cref="Names"/>.</summary>
    public int[] RanksOf(DemandTable table) =>
        _ranks.AsSpan(_tables.TakeWhile(other => other != table).Sum(other => other.Products.Count), table.Products.Count).ToArray();

    /// <summary>Such a pair is often one product that was typed, or passed through a spreadsheet, in two ways.</summary>
    private void NoteTwins(ReadContext context)
    {
        var seen = new Dictionary<string, string>(Names.Length, StringComparer.OrdinalIgnoreCase);
        foreach (var name in Names)
        {
            var plain = FieldText.Narrow(name).TrimEnd('.');
            plain = FieldText.WholeNumber(plain) ?? plain;
            if (!seen.TryAdd(plain, name))
            {
                context.Note(
                    $"The products {Wording.Quote(seen[plain])} and {Wording.Quote(name)} look alike, but are kept apart. "
                        + "If they are one, spell it one way."
                );
                return;
            }
        }
    }

    private string OnlyProduct(FileReading file, List<string> named, ParentRun? parent, ProblemList problems)
    {
        if (parent is null ? named.Count > 1 : parent.OnlyProduct is null)
        {
            var others = parent is null ? $"other files have the products {Wording.List(named, 3)}" : "the run has several products";
            var filter =
                parent is null && _tables.FirstOrDefault(table => table.ProductColumn is not null) is { } table
                    ? $" If the file is of one of them, keep that one with --where "
                        + $"{Wording.Argument($"{table.Kind.ToString().ToLowerInvariant()}.{table.ProductColumn}=PRODUCT")}."
                    : "";
            problems.Report(
                file.Error($"there is no product column, but {others}. Add one, or name it with --column product=NAME.{filter}")
            );
        }

        var only = parent?.OnlyProduct ?? (named is [var name] ? name : Unnamed);
        file.Describe("product", $"no column, so every row is {Wording.Quote(only)}");
        return only;
    }
}
