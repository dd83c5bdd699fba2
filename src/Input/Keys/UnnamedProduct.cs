using GotEval.Input.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Keys;

/// <summary>Finds the product of the rows in files that have no column for it.</summary>
internal static class UnnamedProduct
{
    /// <summary>The name of the single product when no file gives one.</summary>
    private const string All = "all";

    /// <returns>Empty if every file names its products.</returns>
    public static string Of(IReadOnlyList<DemandTable> tables, ParentRun? parent, ReadContext context)
    {
        if (tables.Select(table => table.FileWithoutProducts).FirstOrDefault(file => file is not null) is not { } file)
        {
            return "";
        }

        var named = tables.SelectMany(table => table.Rows.Products()).Where(name => name.Length > 0).Distinct().ToList();
        named.Sort(StringComparer.Ordinal);
        var (hasEarlier, earlier) = (parent is not null || !context.HasAllFiles, parent?.OnlyProduct ?? context.Apart?.OnlyProduct);
        if (hasEarlier ? earlier is null : named.Count > 1)
        {
            var others = !hasEarlier ? $"other files have the products {Wording.List(named, 3)}" : "the run has several products";
            var filter =
                parent is null && tables.FirstOrDefault(table => table.ProductColumn is not null) is { } table
                    ? $" If the file is of one of them, keep that one with --where "
                        + $"{Wording.Argument($"{table.Kind.ToString().ToLowerInvariant()}.{table.ProductColumn}=PRODUCT")}."
                    : "";
            context.Problems.Report(
                file.Error($"there is no product column, but {others}. Add one, or name it with --column product=NAME.{filter}")
            );
        }

        var only = earlier ?? (named is [var name] ? name : All);
        file.Describe("product", $"no column, so every row is {Wording.Quote(only)}");
        return only;
    }
}
