namespace GotEval.EndToEnd;

/// <summary>What a process took from its start to its exit, and what it printed.</summary>
internal sealed record Measurement(double Seconds, double ProcessorSeconds, double PeakMegabytes, string Output)
{
    /// <summary>The cells that a run of the tool says it solved.</summary>
    public long? Solved { get; init; }
}
