namespace GotEval.Contracts;

/// <summary>The tables of a run, each named by paths, folders or globs inside a store's inbox.</summary>
public record InboxTables
{
    /// <summary>Forecasts by product, period and locale.</summary>
    public IReadOnlyList<string> Forecasts { get; init; } = [];

    /// <summary>Actual demand by product, period and locale.</summary>
    public IReadOnlyList<string> Actuals { get; init; } = [];

    /// <summary>Tables that hold forecasts and actuals side by side.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];

    /// <summary>Where the locales are, or the built-in us-states. Beside the costs, they serve only the maps.</summary>
    public IReadOnlyList<string> Locales { get; init; } = [];

    /// <summary>The cost of each lane. Without them, the locales' distances serve.</summary>
    public IReadOnlyList<string> Costs { get; init; } = [];

    /// <summary>Each product's weight, and any columns to group by.</summary>
    public IReadOnlyList<string> ProductTable { get; init; } = [];

    internal IEnumerable<string> Paths => [.. Forecasts, .. Actuals, .. Data, .. Locales, .. Costs, .. ProductTable];
}
