namespace GotEval.Input.Exchange;

/// <summary>Where sorted batches wait for the lots that gather them.</summary>
internal interface IBatchStore
{
    /// <summary>The caller may use its buffer again afterwards.</summary>
    Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellationToken);

    Task<ReadOnlyMemory<byte>> ReadAsync(string name, int offset, int length, CancellationToken cancellationToken);
}
