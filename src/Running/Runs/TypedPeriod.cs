using GotEval.Contracts;
using GotEval.Input.Reading;

namespace GotEval.Running.Runs;

/// <summary>Finds a period as a user typed it among those of a run.</summary>
internal static class TypedPeriod
{
    public static Period? Find(string typed, IReadOnlyList<Period> known, InputOptions options) =>
        InputReader.FindPeriod(typed, known, options);

    /// <exception cref="NotFoundException">The run has no such period.</exception>
    public static Period Resolve(string typed, IReadOnlyList<Period> known, RunInfo run) =>
        Find(typed, known, run.InputOptions)
        ?? throw new NotFoundException(
            $"The run has no period '{typed}'. "
                + $"Give one of its periods, which go from {known.Min(Period.Order)} to {known.Max(Period.Order)}."
        );
}
