namespace GotEval.Contracts;

/// <summary>A place where demand occurs.</summary>
/// <param name="Id">The id that results show.</param>
/// <param name="Name">A name for people, if one was given.</param>
/// <param name="X">Longitude in degrees, or x in the plane. Zero where it is not given, beside a cost table.</param>
/// <param name="Y">Latitude in degrees, or y in the plane. Zero where it is not given, beside a cost table.</param>
public sealed record Locale(string Id, string? Name = null, double X = 0, double Y = 0)
{
    /// <summary>Other ids that mean this locale in input files.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];
}
