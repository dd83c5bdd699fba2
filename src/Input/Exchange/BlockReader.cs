using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Sorting;

namespace GotEval.Input.Exchange;

/// <summary>Fetches blocks that a <see cref="BlockWriter"/> wrote, and adds their rows to a batch.</summary>
internal static class BlockReader
{
    private const int ReadsInFlight = 8;

    /// <summary>Bytes that cost less to fetch in vain than another request does.</summary>
    private const int LargestGap = 64 << 10;

    /// <summary>Adds the rows of the parts, in order, with their slices renumbered.</summary>
    public static void Read(IReadOnlyList<LotPart> parts, IBatchStore store, RowBatch batch, CancellationToken cancellation)
    {
        var reads = new Queue<(int First, int End, Task<ReadOnlyMemory<byte>> Bytes)>();
        for (var next = 0; next < parts.Count || reads.Count > 0; )
        {
            while (next < parts.Count && reads.Count < ReadsInFlight)
            {
                var (first, start) = (next, parts[next]);
                while (++next < parts.Count && parts[next].Blob == start.Blob && parts[next].Offset - EndOf(parts[next - 1]) <= LargestGap)
                { }

                reads.Enqueue(
                    (first, next, store.ReadAsync(start.Blob, start.Offset, EndOf(parts[next - 1]) - start.Offset, cancellation))
                );
            }

            cancellation.ThrowIfCancellationRequested();
            var read = reads.Dequeue();
            var bytes = read.Bytes.GetAwaiter().GetResult().Span;
            for (var i = read.First; i < read.End; i++)
            {
                Read(parts[i], bytes[Math.Min(parts[i].Offset - parts[read.First].Offset, bytes.Length)..], batch);
            }
        }
    }

    private static int EndOf(LotPart part) => part.Offset + part.Length;

    private static void Read(LotPart part, ReadOnlySpan<byte> bytes, RowBatch batch)
    {
        var hasOthers = part.Slices.Contains(-1);
        for (var at = 0; at < part.Length; )
        {
            var header = bytes.Length - at < BlockHeader.Size ? default : MemoryMarshal.Read<BlockHeader>(bytes[at..]);
            if (
                header.Length < BlockHeader.Size
                || header.Length > bytes.Length - at
                || XxHash3.HashToUInt64(bytes.Slice(at, header.Length)[sizeof(ulong)..]) != header.Checksum
            )
            {
                throw new StoreException($"The scratch blob '{part.Blob}' is damaged. Submit the run again.");
            }

            var rows = batch.Append(header.Rows);
            var columns = bytes.Slice(at, header.Length)[BlockHeader.Size..];
            ReadKeys(ref columns, rows, part);
            ReadValues(ref columns, rows, header.Scale);
            ReadProducts(columns, rows, header.Products, batch);
            batch.Drop(hasOthers ? DropOthers(rows) : 0);
            at += header.Length;
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void ReadKeys(ref ReadOnlySpan<byte> from, Span<DemandRow> rows, LotPart part)
    {
        PackedColumn locales = new(ref from, rows.Length),
            slices = new(ref from, rows.Length),
            lines = new(ref from, rows.Length),
            rares = new(ref from, rows.Length);
        var (numbers, linesBefore) = (part.Slices, part.LinesBefore);
        for (var i = 0; i < rows.Length; i++)
        {
            ref var row = ref rows[i];
            var rare = rares[i];
            (row.Locale, row.Slice, row.Form) = ((ushort)locales[i], numbers[slices[i]], (NumberForm)(rare % (1 << BlockHeader.FormBits)));
            row.Line = linesBefore + lines[i] + ((long)(rare >> BlockHeader.FormBits) << 32);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void ReadValues(ref ReadOnlySpan<byte> from, Span<DemandRow> rows, double scale)
    {
        var low = new PackedColumn(ref from, rows.Length);
        var high = scale > 0 ? low : new PackedColumn(ref from, rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i].Value = scale > 0 ? (long)low[i] / scale : BitConverter.UInt64BitsToDouble(((ulong)high[i] << 32) | low[i]);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void ReadProducts(ReadOnlySpan<byte> from, Span<DemandRow> rows, int products, RowBatch batch)
    {
        PackedColumn counts = new(ref from, products),
            shared = new(ref from, products),
            rest = new(ref from, products);
        for (int i = 0, row = 0; i < products; i++)
        {
            var product = batch.AddName((int)shared[i], from[..(int)rest[i]]);
            from = from[(int)rest[i]..];
            for (var end = row + (int)counts[i]; row < end; row++)
            {
                rows[row].Product = product;
            }
        }
    }

    /// <summary>Moves the rows that have a slice to the front, and counts the others.</summary>
    private static int DropOthers(Span<DemandRow> rows)
    {
        var kept = 0;
        foreach (var row in rows)
        {
            rows[kept] = row;
            kept += row.Slice < 0 ? 0 : 1;
        }

        return rows.Length - kept;
    }
}
