using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GotEval.Storage.Formats;

/// <summary>
/// Some doubles in as few bytes as give every bit back. Counts and short decimals, which most demand is, take one or two.
/// </summary>
/// <remarks>A first byte gives the form: up to 9 for counts of that many decimals, then singles, doubles, or one double for all.</remarks>
internal static class NumberRun
{
    private const byte Singles = 10;
    private const byte Doubles = 11;
    private const byte Constant = 12;

    /// <summary>Six bytes as a count. Above that a double is as good.</summary>
    private const double LargestCount = 1L << 42;

    private static ReadOnlySpan<double> Powers => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(ByteWriter writer, ReadOnlySpan<double> values)
    {
        var bits = MemoryMarshal.Cast<double, long>(values);
        if (values.Length > 4 && !bits.ContainsAnyExcept(bits[0]))
        {
            writer.Value(Constant);
            writer.Value(values[0]);
        }
        else if (!TryWriteDecimals(writer, values))
        {
            WriteBinary(writer, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(ref ByteReader source, scoped Span<double> values)
    {
        // A copy can stay in registers.
        var reader = source;
        switch (reader.Value<byte>())
        {
            case Constant:
                values.Fill(reader.Value<double>());
                break;
            case Doubles:
                MemoryMarshal.Cast<byte, double>(reader.Take(values.Length * sizeof(double))).CopyTo(values);
                break;
            case Singles:
                foreach (ref var value in values)
                {
                    value = reader.Value<float>();
                }

                break;
            case var decimals:
                var power = Powers[decimals];
                foreach (ref var value in values)
                {
                    value = (long)reader.LongCount() / power;
                }

                break;
        }

        source = reader;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryWriteDecimals(ByteWriter writer, ReadOnlySpan<double> values)
    {
        var room = writer.Room(1 + (values.Length * sizeof(double)));
        for (int decimals = 0, index = 0, length = 1; decimals < Powers.Length; )
        {
            var power = Powers[decimals];
            for (; index < values.Length && IsCount(values[index], power, out var count); index++)
            {
                length += ByteWriter.PutCount(room[length..], count);
            }

            if (index == values.Length)
            {
                room[0] = (byte)decimals;
                writer.Length += length;
                return true;
            }

            // Start again with as many decimals as this value needs.
            while (++decimals < Powers.Length && !IsCount(values[index], Powers[decimals], out _)) { }
            (index, length) = (0, 1);
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCount(double value, double power, out ulong count)
    {
        var scaled = Math.Round(value * power);
        count = (ulong)double.ConvertToIntegerNative<long>(scaled);
        return scaled < LargestCount && !double.IsNegative(value) && scaled / power == value;
    }

    private static void WriteBinary(ByteWriter writer, ReadOnlySpan<double> values)
    {
        var singles = MemoryMarshal.Cast<byte, float>(writer.Room(1 + (values.Length * sizeof(double)))[1..]);
        var count = 0;
        while (
            count < values.Length
            && BitConverter.DoubleToInt64Bits(singles[count] = (float)values[count]) == BitConverter.DoubleToInt64Bits(values[count])
        )
        {
            count++;
        }

        writer.Value(count == values.Length ? Singles : Doubles);
        if (count == values.Length)
        {
            writer.Length += count * sizeof(float);
        }
        else
        {
            writer.Values(values);
        }
    }
}
