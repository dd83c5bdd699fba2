namespace GotEval.Contracts.Demand;

/// <summary>The locales of a run, and what it costs to move demand between them.</summary>
/// <param name="Kind">Where the costs come from.</param>
/// <param name="Locales">In ordinal order of id, so that the order of the user's rows cannot change a result.</param>
internal sealed record Geography(GeographyKind Kind, IReadOnlyList<Locale> Locales)
{
    /// <summary>The unit of distance: <c>km</c> or <c>mi</c> on the sphere, and otherwise a label, empty when unknown.</summary>
    public string Unit { get; init; } = Kind == GeographyKind.GreatCircle ? "km" : "";

    /// <summary>The power to which each distance or given cost is raised.</summary>
    public double CostPower { get; init; } = 1;

    /// <summary>For a cost table, its entries row by row, with infinity for a forbidden lane. Otherwise empty.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public ReadOnlyMemory<double> GivenCosts { get; init; }

    /// <summary>For a cost table whose locales have positions, what kind those are. They serve only the maps.</summary>
    [System.Text.Json.Serialization.JsonIgnore(Condition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull)]
    public GeographyKind? PlacedAs { get; init; }

    /// <summary>What kind of coordinates the locales have. Null when they have none.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public GeographyKind? Coordinates => Kind == GeographyKind.CostTable ? PlacedAs : Kind;

    /// <summary>The user's outlines for maps, as GeoJSON text, when the locales came as polygons.</summary>
    public string? Outlines { get; init; }

    /// <summary>Null unless demand keeps its own period within a pool.</summary>
    [System.Text.Json.Serialization.JsonIgnore(Condition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull)]
    public SubPeriods? SubPeriods { get; init; }

    /// <summary>What demand and plans are indexed by: each locale at each step, numbered step × locales + locale.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public int Places => Locales.Count * (SubPeriods?.Count ?? 1);
}
