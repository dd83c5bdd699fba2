using System.Buffers;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Sorting;

namespace GotEval.Input.Exchange;

/// <summary>Packs sorted rows into blocks of columns, at about nine bytes a row.</summary>
internal sealed class BlockWriter(int blockRows) : IDisposable
{
    private const int Columns = 9;
    private const int LargestScale = 1_000_000;

    private byte[] _bytes = [];
    private uint[] _columns = [];
    private int _length;
    private int _scale = 1;

    public ReadOnlyMemory<byte> Written => _bytes.AsMemory(0, _length);

    /// <summary>Starts the blob of a batch.</summary>
    public void Begin(RowBatch batch)
    {
        _length = 0;
        MakeRoom((10 * batch.Count) + (batch.NameLength / 2));
    }

    /// <param name="batch">The batch that has the names.</param>
    /// <param name="rows">The rows of one strand.</param>
    /// <param name="placeOfSlice">Each slice's place among its strand's.</param>
    public BatchBlock[] Write(RowBatch batch, ReadOnlySpan<DemandRow> rows, ReadOnlySpan<int> placeOfSlice)
    {
        var blocks = new List<BatchBlock>();
        while (!rows.IsEmpty)
        {
            var (count, offset) = (Math.Min(blockRows, rows.Length), _length);
            while (count < rows.Length && rows[count].Product == rows[count - 1].Product)
            {
                count++;
            }

            WriteBlock(batch, rows[..count], placeOfSlice);
            var (first, last) = (NameBytes.Read(batch.NameAt(rows[0].Product)), NameBytes.Read(batch.NameAt(rows[count - 1].Product)));
            blocks.Add(new BatchBlock(first, last, count, offset, _length - offset));
            rows = rows[count..];
        }

        return [.. blocks];
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_bytes);
        _bytes = [];
    }

    [MethodImpl(Hot.Loop)]
    private static bool TryScale(ReadOnlySpan<DemandRow> rows, double scale, Span<uint> counts)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            counts[i] = (uint)double.ConvertToIntegerNative<long>((rows[i].Value * scale) + 0.5);
            if ((long)counts[i] / scale != rows[i].Value)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Hot.Loop)]
    private void WriteBlock(RowBatch batch, ReadOnlySpan<DemandRow> rows, ReadOnlySpan<int> placeOfSlice)
    {
        if (_columns.Length < 4 * rows.Length)
        {
            _columns = new uint[8 * rows.Length];
        }

        var start = _length;
        MakeRoom(BlockHeader.Size + (Columns * (PackedColumn.Overhead + (sizeof(uint) * rows.Length))));
        _length += BlockHeader.Size;
        WriteKeys(rows, placeOfSlice);
        var scale = WriteValues(rows);
        var products = WriteProducts(batch, rows);

        var block = _bytes.AsSpan(start.._length);
        MemoryMarshal.Write(block, new BlockHeader(0, block.Length, rows.Length, products, scale));
        MemoryMarshal.Write(block, XxHash3.HashToUInt64(block[sizeof(ulong)..]));
    }

    [MethodImpl(Hot.Loop)]
    private void WriteKeys(ReadOnlySpan<DemandRow> rows, ReadOnlySpan<int> placeOfSlice)
    {
        Span<uint> locales = Column(0, rows.Length),
            slices = Column(1, rows.Length),
            lines = Column(2, rows.Length),
            rare = Column(3, rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            ref readonly var row = ref rows[i];
            (locales[i], slices[i], lines[i]) = (row.Locale, (uint)placeOfSlice[row.Slice], row.LowLine);

            // Only a form that reads two ways still matters.
            rare[i] = (uint)((row.HighLine << BlockHeader.FormBits) | (row.Form >= NumberForm.PointOrThousands ? (int)row.Form : 0));
        }

        Pack(locales);
        Pack(slices);
        Pack(lines);
        Pack(rare);
    }

    [MethodImpl(Hot.Loop)]
    private int WriteValues(ReadOnlySpan<DemandRow> rows)
    {
        Span<uint> low = Column(0, rows.Length),
            high = Column(1, rows.Length);

        // The block before is the best guess.
        for (; _scale <= LargestScale; _scale *= 10)
        {
            if (TryScale(rows, _scale, low))
            {
                Pack(low);
                return _scale;
            }
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var bits = BitConverter.DoubleToUInt64Bits(rows[i].Value);
            (low[i], high[i]) = ((uint)bits, (uint)(bits >> 32));
        }

        Pack(low);
        Pack(high);
        _scale = 1;
        return 0;
    }

    /// <summary>Each product's rows, the bytes that its name shares with the one before, how many follow, and then all of those.</summary>
    [MethodImpl(Hot.Loop)]
    private int WriteProducts(RowBatch batch, ReadOnlySpan<DemandRow> rows)
    {
        Span<uint> firsts = Column(0, rows.Length),
            counts = Column(1, rows.Length),
            shared = Column(2, rows.Length),
            rest = Column(3, rows.Length);
        var (products, last, bytes) = (0, -1, 0);
        for (var i = 0; i < rows.Length; i++)
        {
            batch.Prefetch(rows[i].Product);
            firsts[products] = (uint)i;
            products += rows[i].Product == last ? 0 : 1;
            last = rows[i].Product;
        }

        ReadOnlySpan<byte> before = [];
        for (var i = 0; i < products; i++)
        {
            var name = batch.NameAt(rows[(int)firsts[i]].Product);
            counts[i] = (i + 1 < products ? firsts[i + 1] : (uint)rows.Length) - firsts[i];
            shared[i] = (uint)name.CommonPrefixLength(before);
            rest[i] = (uint)name.Length - shared[i];
            bytes += (int)rest[i];
            before = name;
        }

        Pack(counts[..products]);
        Pack(shared[..products]);
        Pack(rest[..products]);
        MakeRoom(bytes);
        for (var i = 0; i < products; i++)
        {
            batch.NameAt(rows[(int)firsts[i]].Product)[(int)shared[i]..].CopyTo(_bytes.AsSpan(_length));
            _length += (int)rest[i];
        }

        return products;
    }

    private Span<uint> Column(int number, int rows) => _columns.AsSpan(number * rows, rows);

    private void Pack(ReadOnlySpan<uint> numbers) => _length += PackedColumn.Write(numbers, _bytes.AsSpan(_length));

    private void MakeRoom(int more)
    {
        if (_bytes.Length - _length < more)
        {
            var larger = ArrayPool<byte>.Shared.Rent(checked(_length + more));
            _bytes.AsSpan(0, _length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_bytes);
            _bytes = larger;
        }
    }
}
