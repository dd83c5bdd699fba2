using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>Sorts a batch's runs of rows by their product's name, in time linear in the bytes that tell the names apart.</summary>
/// <remarks>
/// The next few bytes of each name become one number, in which a byte counts only among those that occur in its place. Ids draw on
/// few characters, so two passes of a radix sort mostly do. A run is 32 bits of key, a bit that says it starts a name, and its first row.
/// </remarks>
internal sealed class NameSorter
{
    private const int DigitBits = 11;
    private const int FewRuns = 512;
    private const ulong NewName = 1UL << 31;

    private readonly uint[] _worth = new uint[8 << 8];
    private readonly int[] _starts = new int[1 << DigitBits];
    private ulong[] _runs = [];
    private ulong[] _spare = [];

    public static int FirstRowOf(ulong run) => (int)(run & (NewName - 1));

    public static bool StartsName(ulong run) => (run & NewName) != 0;

    /// <summary>The runs in order of name. Those of one name keep their order.</summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlySpan<ulong> Sort(RowBatch batch)
    {
        var rows = batch.Rows;
        if (_runs.Length < rows.Length)
        {
            _runs = LargeArray.Allocate<ulong>(rows.Length + (rows.Length / 4));
            _spare = LargeArray.Allocate<ulong>(_runs.Length);
        }

        var (runs, count, last) = (_runs, 0, -1);
        for (var i = 0; i < rows.Length; i++)
        {
            runs[count] = (ulong)i;
            count += rows[i].Product == last ? 0 : 1;
            last = rows[i].Product;
        }

        if (count > 0)
        {
            Sort(batch, runs.AsSpan(0, count), depth: 0);
        }

        return runs.AsSpan(0, count);
    }

    /// <summary>How many bytes all the names share, given that they share so many, and how many the longest has.</summary>
    [MethodImpl(Hot.Loop)]
    private static (int Shared, int Longest) Measure(RowBatch batch, ReadOnlySpan<ulong> runs, int depth)
    {
        var rows = batch.Rows;
        var first = rows[FirstRowOf(runs[0])].Product;
        for (var longest = 0; ; depth += 8)
        {
            var (eight, differences) = (batch.EightOf(first, depth), 0UL);
            foreach (var run in runs)
            {
                var product = rows[FirstRowOf(run)].Product;
                differences |= batch.EightOf(product, depth) ^ eight;
                longest = Math.Max(longest, batch.NameAt(product).Length);
            }

            if (differences != 0 || depth + 8 >= longest)
            {
                return (Math.Min(depth + (BitOperations.TrailingZeroCount(differences) / 8), longest), longest);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Sort(RowBatch batch, Span<ulong> runs, int depth)
    {
        (depth, var longest) = Measure(batch, runs, depth);
        if (depth == longest)
        {
            runs[0] |= NewName;
            return;
        }

        depth += runs.Length < FewRuns ? SortFew(batch, runs, depth) : SortMany(batch, runs, depth);
        if (depth >= longest)
        {
            var last = ulong.MaxValue;
            foreach (ref var run in runs)
            {
                (run, last) = (run | (run >> 32 == last ? 0 : NewName), run >> 32);
            }

            return;
        }

        for (int start = 0, end; start < runs.Length; start = end)
        {
            for (end = start + 1; end < runs.Length && runs[end] >> 32 == runs[start] >> 32; )
            {
                end++;
            }

            if (end - start == 1)
            {
                runs[start] |= NewName;
            }
            else
            {
                Sort(batch, runs[start..end], depth);
            }
        }
    }

    /// <returns>The bytes that it sorted by.</returns>
    private static int SortFew(RowBatch batch, Span<ulong> runs, int depth)
    {
        foreach (ref var run in runs)
        {
            var four = (uint)batch.EightOf(batch.Rows[FirstRowOf(run)].Product, depth);
            run = ((ulong)BinaryPrimitives.ReverseEndianness(four) << 32) | (uint)run;
        }

        runs.Sort();
        return sizeof(uint);
    }

    /// <returns>The bytes that it sorted by.</returns>
    [MethodImpl(Hot.Loop)]
    private int SortMany(RowBatch batch, Span<ulong> runs, int depth)
    {
        var rows = batch.Rows;
        var spare = _spare.AsSpan(0, runs.Length);
        var worth = _worth.AsSpan(0, 8 << 8);
        worth.Clear();
        for (var i = 0; i < runs.Length; i++)
        {
            var eight = spare[i] = batch.EightOf(rows[FirstRowOf(runs[i])].Product, depth);
            worth[(byte)eight] = worth[0x100 + (byte)(eight >> 8)] = worth[0x200 + (byte)(eight >> 16)] = 1;
            worth[0x300 + (byte)(eight >> 24)] = worth[0x400 + (byte)(eight >> 32)] = worth[0x500 + (byte)(eight >> 40)] = 1;
            worth[0x600 + (byte)(eight >> 48)] = worth[0x700 + (byte)(eight >> 56)] = 1;
        }

        var (bytes, keys) = GiveWorth(worth);
        for (var i = 0; i < runs.Length; i++)
        {
            var eight = spare[i];
            var key = worth[(byte)eight] + worth[0x100 + (byte)(eight >> 8)] + worth[0x200 + (byte)(eight >> 16)];
            key += worth[0x300 + (byte)(eight >> 24)] + worth[0x400 + (byte)(eight >> 32)] + worth[0x500 + (byte)(eight >> 40)];
            key += worth[0x600 + (byte)(eight >> 48)] + worth[0x700 + (byte)(eight >> 56)];
            runs[i] = ((ulong)key << 32) | (uint)runs[i];
        }

        var bits = BitOperations.Log2(keys - 1) + 1;
        var passes = (bits + DigitBits - 1) / DigitBits;
        var width = (bits + passes - 1) / passes;
        for (var pass = 0; pass < passes; pass++)
        {
            SortByDigit(pass % 2 == 0 ? runs : spare, pass % 2 == 0 ? spare : runs, 32 + (pass * width), width);
        }

        if (passes % 2 == 1)
        {
            spare.CopyTo(runs);
        }

        return bytes;
    }

    /// <summary>Turns the marks of the bytes that occur in each place into what they add to a key, for as many places as fit.</summary>
    private static (int Bytes, ulong Keys) GiveWorth(Span<uint> marks)
    {
        var (bytes, keys) = (0, 1UL);
        while (bytes < 8 && keys * (ulong)marks.Slice(bytes << 8, 256).Count(1u) is var more and <= 1UL << 32)
        {
            (bytes, keys) = (bytes + 1, more);
        }

        marks[(bytes << 8)..].Clear();
        for (var (place, unit) = (bytes - 1, 1u); place >= 0; place--)
        {
            var worth = 0u;
            foreach (ref var mark in marks.Slice(place << 8, 256))
            {
                (mark, worth) = (worth, worth + (mark * unit));
            }

            unit = worth;
        }

        return (bytes, keys);
    }

    [MethodImpl(Hot.Loop)]
    private void SortByDigit(ReadOnlySpan<ulong> from, Span<ulong> to, int shift, int width)
    {
        var starts = _starts.AsSpan(0, 1 << width);
        var (mask, sum) = (starts.Length - 1, 0);
        starts.Clear();
        foreach (var run in from)
        {
            starts[(int)(run >> shift) & mask]++;
        }

        foreach (ref var start in starts)
        {
            (start, sum) = (sum, sum + start);
        }

        foreach (var run in from)
        {
            to[starts[(int)(run >> shift) & mask]++] = run;
        }
    }
}
