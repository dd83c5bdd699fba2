namespace GotEval.Scoring.Measuring;

/// <summary>A column of the page's table of measures.</summary>
/// <param name="Heading">Its title.</param>
/// <param name="Style">How its numbers are written.</param>
/// <param name="Place">Columns go from the lowest place to the highest, and otherwise as the measures are listed.</param>
internal sealed record Display(string Heading, NumberStyle Style = NumberStyle.Plain, int Place = 0)
{
    /// <summary>Counts the cells that the figure should cover and does not.</summary>
    public SumRollup? Without { get; init; }
}

internal enum NumberStyle
{
    Plain,
    Percent,
    SignedPercent,
}
