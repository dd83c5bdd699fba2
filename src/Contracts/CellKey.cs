namespace GotEval.Contracts;

/// <summary>Names a cell: one forecast of one product in one period, over all locales.</summary>
/// <param name="Series">The model and horizon.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Period">The period.</param>
[GenerateSerializer, Immutable]
public readonly record struct CellKey(Series Series, string Product, Period Period);
