namespace GotEval.Silo.Api.Responses;

/// <summary>Some or all of a list.</summary>
/// <param name="Items">The items.</param>
/// <param name="Next">The cursor of the next page, or null after the last.</param>
internal sealed record Listing<T>(IReadOnlyList<T> Items, string? Next = null);
