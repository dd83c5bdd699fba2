using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Columnar;

/// <summary>Texts as a Parquet page has them: each one's length in four bytes, and then its UTF-8.</summary>
internal sealed class Utf8Values : ColumnValues
{
    private readonly byte[] _bytes;
    private readonly int[] _ends;
    private char[] _text = [];

    [MethodImpl(Hot.Loop)]
    public Utf8Values(ReadOnlySpan<byte> page, int count)
        : base(count <= page.Length / sizeof(int) ? count : throw new InvalidDataException("a page has fewer values than it says"))
    {
        _ends = GC.AllocateUninitializedArray<int>(count + 1);
        var end = _ends[0] = 0;
        for (var i = 1; i <= count; i++)
        {
            var length = BinaryPrimitives.ReadInt32LittleEndian(page[end..]);
            _ends[i] = end += sizeof(int) + page.Slice(end + sizeof(int), length).Length;
        }

        _bytes = page[..end].ToArray();
    }

    public override ReadOnlySpan<char> Text(int code)
    {
        var bytes = Utf8(code, []);
        if (_text.Length < bytes.Length)
        {
            _text = new char[2 * bytes.Length];
        }

        return _text.AsSpan(0, Encoding.UTF8.GetChars(bytes, _text));
    }

    [MethodImpl(Hot.Loop)]
    public override ReadOnlySpan<byte> Utf8(int code, Span<byte> room) => _bytes.AsSpan((_ends[code] + sizeof(int)).._ends[code + 1]);
}
