using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Exchange;

/// <summary>Whole numbers as their least, and then what each has over it, in as few bytes as the largest needs.</summary>
internal readonly ref struct PackedColumn
{
    /// <summary>The least and the width before the numbers, and room after them to move the last as four bytes.</summary>
    public const int Overhead = Head + sizeof(uint);

    private const int Head = sizeof(uint) + 1;

    private readonly ReadOnlySpan<byte> _bytes;
    private readonly uint _least;
    private readonly uint _mask;
    private readonly int _width;

    /// <summary>Takes a column from the start of some bytes.</summary>
    public PackedColumn(scoped ref ReadOnlySpan<byte> from, int count)
    {
        (_least, _width) = (MemoryMarshal.Read<uint>(from), from[sizeof(uint)]);
        _mask = (uint)((1UL << (8 * _width)) - 1);
        _bytes = from.Slice(Head, (count * _width) + sizeof(uint));
        from = from[(Head + _bytes.Length)..];
    }

    public uint this[int row]
    {
        [MethodImpl(Hot.Inline)]
        get => _least + (MemoryMarshal.Read<uint>(_bytes.Slice(row * _width, sizeof(uint))) & _mask);
    }

    /// <returns>The bytes written.</returns>
    [MethodImpl(Hot.Loop)]
    public static int Write(ReadOnlySpan<uint> numbers, Span<byte> to)
    {
        var (least, most) = RangeOf(numbers);
        var width = (39 - BitOperations.LeadingZeroCount(most - least)) / 8;
        MemoryMarshal.Write(to, least);
        to[sizeof(uint)] = (byte)width;
        for (var i = 0; width > 0 && i < numbers.Length; i++)
        {
            MemoryMarshal.Write(to.Slice(Head + (i * width), sizeof(uint)), numbers[i] - least);
        }

        to.Slice(Head + (numbers.Length * width), sizeof(uint)).Clear();
        return Overhead + (numbers.Length * width);
    }

    [MethodImpl(Hot.Inline)]
    private static (uint Least, uint Most) RangeOf(ReadOnlySpan<uint> numbers)
    {
        var (lows, highs) = (new Vector<uint>(uint.MaxValue), Vector<uint>.Zero);
        var vectors = MemoryMarshal.Cast<uint, Vector<uint>>(numbers);
        foreach (var vector in vectors)
        {
            (lows, highs) = (Vector.Min(lows, vector), Vector.Max(highs, vector));
        }

        var (least, most) = (uint.MaxValue, 0u);
        for (var lane = 0; lane < Vector<uint>.Count; lane++)
        {
            (least, most) = (Math.Min(least, lows[lane]), Math.Max(most, highs[lane]));
        }

        foreach (var number in numbers[(vectors.Length * Vector<uint>.Count)..])
        {
            (least, most) = (Math.Min(least, number), Math.Max(most, number));
        }

        return (least, most);
    }
}
