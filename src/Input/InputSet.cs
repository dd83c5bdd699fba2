using GotEval.Contracts;

namespace GotEval.Input;

/// <summary>The tables of a run, each in any number of files, and how to read them.</summary>
public sealed record InputSet
{
    /// <summary>Forecasts by product, period and locale.</summary>
    public IReadOnlyList<InputSource> Forecasts { get; init; } = [];

    /// <summary>Actual demand by product, period and locale.</summary>
    public IReadOnlyList<InputSource> Actuals { get; init; } = [];

    /// <summary>Tables that hold forecasts and actuals side by side.</summary>
    public IReadOnlyList<InputSource> Data { get; init; } = [];

    /// <summary>Where the locales are. Beside <see cref="Costs"/>, they serve only the maps.</summary>
    public IReadOnlyList<InputSource> Locales { get; init; } = [];

    /// <summary>The cost of each lane. Without them, the distances between <see cref="Locales"/> serve.</summary>
    public IReadOnlyList<InputSource> Costs { get; init; } = [];

    /// <summary>A row for each product, with an optional <c>weight</c> for one unit of it, and any columns to group by.</summary>
    public IReadOnlyList<InputSource> ProductTable { get; init; } = [];

    /// <summary>How to read the tables.</summary>
    public InputOptions Options { get; init; } = new();

    /// <summary>Null unless each file's rows are to be kept apart.</summary>
    internal FilesApart? Apart { get; init; }

    /// <summary>Hears what share of the reading is done, when the input is large.</summary>
    internal Action<double>? Progress { get; init; }
}
