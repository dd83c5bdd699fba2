namespace GotEval.Contracts;

/// <summary>Where a run stands.</summary>
public enum RunState
{
    /// <summary>Submitted and not yet finished.</summary>
    Running,

    /// <summary>Every cell has a result. Some may have failed: see the counts by status.</summary>
    Completed,

    /// <summary>Stopped by an error. Finished shards are kept.</summary>
    Failed,

    /// <summary>Stopped on request. Finished shards are kept.</summary>
    Cancelled,

    /// <summary>Unfinished, and no silo has worked on it lately. It goes on when a silo takes it up.</summary>
    Interrupted,
}
