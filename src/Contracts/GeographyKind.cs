namespace GotEval.Contracts;

/// <summary>Where the costs between locales come from.</summary>
public enum GeographyKind
{
    /// <summary>Great-circle distances between latitudes and longitudes.</summary>
    GreatCircle,

    /// <summary>Straight-line distances between points in a plane.</summary>
    Euclidean,

    /// <summary>A table that the user gave.</summary>
    CostTable,
}
