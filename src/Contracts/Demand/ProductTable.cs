namespace GotEval.Contracts.Demand;

/// <summary>What each product is worth, and what else the user says of it.</summary>
/// <param name="Columns">The names of the columns that results can be grouped by.</param>
/// <param name="Products">By product id, in ordinal order.</param>
internal sealed record ProductTable(IReadOnlyList<string> Columns, IReadOnlyDictionary<string, ProductRow> Products);

/// <param name="Weight">The worth of one unit.</param>
/// <param name="Values">Its text in each of the table's columns.</param>
internal sealed record ProductRow(double Weight, string[] Values);
