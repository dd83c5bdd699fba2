namespace GotEval.Storage.Blobs;

/// <summary>An open blob. It is fetched as it is read, so any read can meet one of the <see cref="AzureFaults"/>.</summary>
internal sealed class AzureReadStream(Stream blob, Func<Exception, Exception> explain) : Stream
{
    public override bool CanRead => blob.CanRead;

    public override bool CanSeek => blob.CanSeek;

    public override bool CanWrite => false;

    public override long Length => blob.Length;

    public override long Position
    {
        get => blob.Position;
        set => blob.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            return blob.Read(buffer, offset, count);
        }
        catch (Exception error) when (AzureFaults.IsOne(error))
        {
            throw explain(error);
        }
    }

    public override long Seek(long offset, SeekOrigin origin) => blob.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            blob.Dispose();
        }

        base.Dispose(disposing);
    }
}
