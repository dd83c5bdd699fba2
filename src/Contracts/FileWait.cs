namespace GotEval.Contracts;

/// <summary>An occurrence of a schedule that is due, and waits for files.</summary>
/// <param name="Due">When it was due, in the schedule's zone.</param>
/// <param name="Deadline">When it fails if a file is still missing, in the schedule's zone.</param>
/// <param name="Files">The paths at which the inbox has no file, with their placeholders filled.</param>
public sealed record FileWait(DateTimeOffset Due, DateTimeOffset Deadline, IReadOnlyList<string> Files);
