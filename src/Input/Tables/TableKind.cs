namespace GotEval.Input.Tables;

/// <summary>Which table a file holds.</summary>
internal enum TableKind
{
    Forecasts,
    Actuals,
    Data,
    Locales,
    Costs,
    Products,
}
