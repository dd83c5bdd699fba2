namespace GotEval.Contracts;

/// <summary>Drives one run, named by its id, from its stored manifest to its stored summary.</summary>
/// <remarks>Its namespace and signature are on the wire. They are the first release's, whose clients can thus still start a run.</remarks>
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes the run unless it is under way. Replies when it ends or <paramref name="wait"/> has passed.</summary>
    Task<RunProgress> Advance(TimeSpan wait);
}

/// <param name="Solved">Cells solved so far.</param>
/// <param name="Reused">Cells reused so far.</param>
/// <param name="HasEnded">Whether the grain has stopped working on the run.</param>
/// <param name="Error">Why it stopped, if it failed. It travels here too because a broken store cannot record it.</param>
[GenerateSerializer, Immutable]
internal sealed record RunProgress(long Solved, long Reused, bool HasEnded, string? Error);
