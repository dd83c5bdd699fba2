namespace GotEval.Running.Runs;

/// <summary>About what one cell costs to store and solve, in no particular unit.</summary>
internal static class CellWork
{
    /// <summary>What a cell costs besides its solve.</summary>
    public const double Overhead = 50;

    /// <summary>Bytes grow with the locales, and a solve with their square, which takes over at about a thousand.</summary>
    public static double Of(int locales) => Overhead + locales + (locales * (locales / 1000.0));
}
