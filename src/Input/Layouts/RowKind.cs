namespace GotEval.Input.Layouts;

/// <summary>What a row says of a forecast. Among the rows of one key, only the first kind after <see cref="Plain"/> counts.</summary>
internal enum RowKind
{
    /// <summary>The table has one kind of row.</summary>
    Plain,
    Median,
    HalfQuantile,
    Mean,

    /// <summary>One of several draws, whose mean is the forecast.</summary>
    Sample,

    /// <summary>It is the forecast only if its key has no other row.</summary>
    OtherQuantile,

    /// <summary>It is no forecast of a period, and is not kept.</summary>
    Skipped,
}
