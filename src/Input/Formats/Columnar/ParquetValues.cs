using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using GotEval.Input.Fields;
using GotEval.Input.Tables;
using Parquet;
using Parquet.Schema;
using Stored = Parquet.Meta.Type;

namespace GotEval.Input.Formats.Columnar;

/// <summary>Gives the values of each Parquet type the text and the number that a CSV of the same table would have.</summary>
internal static class ParquetValues
{
    private interface ICellSource
    {
        Cells<T> Read<T>()
            where T : struct;
    }

    public static bool IsNumeric(DataField field) => Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal;

    public static bool IsString(DataField field) =>
        field.ClrType == typeof(ReadOnlyMemory<char>) || field.ClrType == typeof(ReadOnlyMemory<byte>);

    public static bool IsReadable(DataField field) =>
        IsString(field)
        || field.ClrType == typeof(Guid)
        || Type.GetTypeCode(field.ClrType) is TypeCode.Boolean or (>= TypeCode.Int16 and <= TypeCode.DateTime);

    /// <summary>Whether its values are stored just as they lie in memory, or are texts.</summary>
    public static bool IsPlain(DataField field) =>
        (field.SchemaElement?.Type, Type.GetTypeCode(field.ClrType)) switch
        {
            (Stored.INT32, TypeCode.Int32 or TypeCode.UInt32) or (Stored.INT64, TypeCode.Int64 or TypeCode.UInt64) => true,
            (Stored.FLOAT, TypeCode.Single) or (Stored.DOUBLE, TypeCode.Double) => true,
            (var stored, _) => stored == Stored.BYTE_ARRAY && IsString(field),
        };

    /// <summary>The values of a dictionary or a plain page, in a column that <see cref="IsPlain"/>.</summary>
    public static ColumnValues OfPlain(ReadOnlySpan<byte> page, int count, DataField field, StoredInteger? meaning) =>
        IsString(field) ? new Utf8Values(page, count) : Of(new PlainSource(page, count), field, meaning);

    /// <summary>A value for each row of a group, as the library decodes them.</summary>
    public static ColumnValues OfGroup(ParquetRowGroupReader group, DataField field, StoredInteger? meaning, CancellationToken cancellation)
    {
        var source = new GroupSource(group, field, cancellation);
        return field.ClrType == typeof(ReadOnlyMemory<char>)
            ? new Strings(source.Read<ReadOnlyMemory<char>>())
            : Of(source, field, meaning);
    }

    private static ColumnValues Of<TSource>(TSource source, DataField field, StoredInteger? meaning)
        where TSource : ICellSource, allows ref struct =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => new Typed<double>(source.Read<double>(), FieldText.Of, value => value),

            // Through their shortest text, these give the number that a CSV of the same table would.
            TypeCode.Single => new Typed<float>(source.Read<float>(), value => FieldText.Of(ViaText(value)), ViaText),
            TypeCode.Decimal => Decimals(source.Read<decimal>(), value => value),
            TypeCode.Int16 => Whole(source.Read<short>(), meaning),
            TypeCode.UInt16 => Whole(source.Read<ushort>(), meaning),
            TypeCode.Int32 => Whole(source.Read<int>(), meaning),
            TypeCode.UInt32 => Whole(source.Read<uint>(), meaning),
            TypeCode.Int64 => Whole(source.Read<long>(), meaning),
            TypeCode.UInt64 => Whole(source.Read<ulong>(), meaning),
            TypeCode.DateTime => new Typed<DateTime>(source.Read<DateTime>(), FieldText.Of),
            TypeCode.Boolean => new Typed<bool>(source.Read<bool>(), value => value ? "true" : "false"),
            _ when meaning is { IsHalf: true } => Halves(source.Read<ReadOnlyMemory<byte>>()),
            _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => new Typed<ReadOnlyMemory<byte>>(
                source.Read<ReadOnlyMemory<byte>>(),
                value => Encoding.UTF8.GetString(value.Span)
            ),
            _ when field.ClrType == typeof(Guid) => new Typed<Guid>(source.Read<Guid>(), value => value.ToString()),
            _ => throw new NotSupportedException($"the column {field.Name} is of type {field.ClrType.Name}"),
        };

    private static Typed<Half> Halves(Cells<ReadOnlyMemory<byte>> cells) =>
        new(
            new(Array.ConvertAll(cells.Values, bytes => bytes.IsEmpty ? default : MemoryMarshal.Read<Half>(bytes.Span)), cells.Levels),
            value => FieldText.Of(ViaText(value)),
            ViaText
        );

    private static Typed<T> Decimals<T>(Cells<T> cells, Func<T, decimal> exact)
        where T : struct =>
        new(
            cells,
            value => exact(value).ToString("0.############################", CultureInfo.InvariantCulture),
            value => ViaText(exact(value))
        );

    private static Typed<T> Whole<T>(Cells<T> cells, StoredInteger? meaning)
        where T : struct, IBinaryInteger<T> =>
        meaning switch
        {
            null => new Integers<T>(cells),
            { TicksPerUnit: null } => Decimals(cells, value => meaning.ToDecimal(long.CreateChecked(value))),
            _ => new Typed<T>(cells, value => meaning.ToTime(long.CreateChecked(value))),
        };

    private static double ViaText<T>(T value)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[64];
        value.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>Some values, and where there are nulls among them, a zero for each null.</summary>
    private readonly record struct Cells<T>(T[] Values, int[]? Levels)
    {
        public bool IsNull(int code) => Levels is not null && Levels[code] == 0;
    }

    private readonly ref struct PlainSource(ReadOnlySpan<byte> page, int count) : ICellSource
    {
        private readonly ReadOnlySpan<byte> _page = page;

        public Cells<T> Read<T>()
            where T : struct => new(MemoryMarshal.Cast<byte, T>(_page)[..count].ToArray(), null);
    }

    private readonly struct GroupSource(ParquetRowGroupReader group, DataField field, CancellationToken cancellation) : ICellSource
    {
        public Cells<T> Read<T>()
            where T : struct
        {
            var values = new T[group.RowCount];
            var levels = field.MaxDefinitionLevel > 0 ? new int[values.Length] : null;
            group
                .ReadRawAsync<T>(field, values, levels is null ? default(Memory<int>?) : levels, null, cancellation)
                .AsTask()
                .GetAwaiter()
                .GetResult();
            if (levels is null || !levels.Contains(0))
            {
                return new(values, null);
            }

            // The values come packed, without the nulls.
            for (int row = values.Length - 1, packed = values.Length - levels.AsSpan().Count(0); row >= 0; row--)
            {
                values[row] = levels[row] == 0 ? default : values[--packed];
            }

            return new(values, levels);
        }
    }

    private sealed class Strings(Cells<ReadOnlyMemory<char>> cells) : ColumnValues(cells.Values.Length)
    {
        public override ReadOnlySpan<char> Text(int code) => cells.Values[code].Span;
    }

    private class Typed<T>(Cells<T> cells, Func<T, string> format, Func<T, double>? toNumber = null) : ColumnValues(cells.Values.Length)
        where T : struct
    {
        // Keys repeat, so each is formatted once.
        private readonly Dictionary<T, string> _texts = [];
        private double[]? _numbers;

        public override double[]? Numbers => toNumber is null ? null : _numbers ??= ToNumbers();

        protected Cells<T> Cells => cells;

        public override ReadOnlySpan<char> Text(int code) =>
            cells.IsNull(code) ? ""
            : _texts.TryGetValue(cells.Values[code], out var text) ? text
            : _texts[cells.Values[code]] = format(cells.Values[code]);

        [MethodImpl(Hot.Loop)]
        private double[] ToNumbers()
        {
            if (cells is { Levels: null, Values: double[] same })
            {
                return same;
            }

            var numbers = GC.AllocateUninitializedArray<double>(Count);
            for (var i = 0; i < numbers.Length; i++)
            {
                numbers[i] = cells.IsNull(i) ? double.NaN : toNumber!(cells.Values[i]);
            }

            return numbers;
        }
    }

    private sealed class Integers<T>(Cells<T> cells)
        : Typed<T>(cells, value => value.ToString(null, CultureInfo.InvariantCulture), double.CreateChecked)
        where T : struct, IBinaryInteger<T>
    {
        public override ReadOnlySpan<byte> Utf8(int code, Span<byte> room) =>
            !Cells.IsNull(code) && Cells.Values[code].TryFormat(room, out var length, default, CultureInfo.InvariantCulture)
                ? room[..length]
                : [];
    }
}
