using System.Security.Cryptography;

namespace GotEval.Input.Sources;

/// <summary>Hashes bytes as they pass, so that no file is read twice.</summary>
internal sealed class HashingStream(Stream source, CancellationToken cancellation) : ForwardStream
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public long BytesRead { get; private set; }

    public string Sha256 => Convert.ToHexStringLower(_hash.GetCurrentHash());

    protected override int ReadMore(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        var count = source.Read(buffer);
        _hash.AppendData(buffer[..count]);
        BytesRead += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _hash.Dispose();
        base.Dispose(disposing);
    }
}
