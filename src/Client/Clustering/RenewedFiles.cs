namespace GotEval.Client.Clustering;

/// <summary>Something made from small files that are replaced in place, as certificates are. They are read at each use.</summary>
/// <remarks>While they cannot be used, as between the writes of a certificate and its key, the last good value stands.</remarks>
internal sealed class RenewedFiles<T>
{
    private readonly Lock _gate = new();
    private readonly string[] _paths;
    private readonly Func<byte[][], T> _make;
    private byte[][] _seen;
    private bool _isRefused;
    private T _value;

    /// <summary>Throws if the files cannot be used at first.</summary>
    public RenewedFiles(string[] paths, Func<byte[][], T> make)
    {
        (_paths, _make) = (paths, make);
        _value = make(_seen = Read());
    }

    /// <summary>Tells why changed files were not taken up, once for each change.</summary>
    public event Action<string>? Refused;

    public T Current
    {
        get
        {
            lock (_gate)
            {
                byte[][] contents = [];
                try
                {
                    contents = Read();

                    // Refused files are tried again, since a new certificate may only have been early by this machine's clock.
                    _value = IsSeen(contents) && !_isRefused ? _value : _make(contents);
                    _isRefused = false;
                }
                catch (Exception error) when (TlsIdentity.IsUnusable(error))
                {
                    _isRefused = true;
                    if (!IsSeen(contents))
                    {
                        Refused?.Invoke(error.Message);
                    }
                }

                _seen = contents;
                return _value;
            }
        }
    }

    private bool IsSeen(byte[][] contents) =>
        contents.Length == _seen.Length && contents.Zip(_seen).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));

    private byte[][] Read() => Array.ConvertAll(_paths, File.ReadAllBytes);
}
