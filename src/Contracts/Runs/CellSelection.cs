namespace GotEval.Contracts.Runs;

/// <summary>The cells of some products in some periods. An empty list stands for all.</summary>
[GenerateSerializer, Immutable]
internal sealed record CellSelection(string[] Products, Period[] Periods);
