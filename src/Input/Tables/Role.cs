namespace GotEval.Input.Tables;

/// <summary>What a column can mean. In lower case, these are the words that <c>--column</c> takes.</summary>
internal enum Role
{
    Product,
    Period,
    Locale,
    Forecast,
    Actual,
    Model,
    Horizon,
    Cutoff,

    /// <summary>When a value was published, where several editions of it are kept.</summary>
    AsOf,

    /// <summary>One id for a product and a locale together.</summary>
    Id,
    Latitude,
    Longitude,
    X,
    Y,
    Name,
    Aliases,
    From,
    To,
    Cost,
}
