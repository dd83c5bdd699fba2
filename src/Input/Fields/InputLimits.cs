namespace GotEval.Input.Fields;

/// <summary>Sizes that no real table reaches. They let a wrong or damaged file be refused quickly, in bounded memory.</summary>
internal static class InputLimits
{
    /// <summary>Characters in a line of text or a JSON record. A row of the largest cost table fits.</summary>
    public const int LineLength = 1 << 20;

    /// <summary>Characters in any field, as in Excel.</summary>
    public const int FieldLength = 32_767;

    /// <summary>Characters in a product, period, locale, model or horizon.</summary>
    public const int IdLength = 1_000;

    /// <summary>Columns in a table, as in Excel.</summary>
    public const int Columns = 16_384;

    /// <summary>How many times its own size a compressed file may become. Real tables stay under about 50.</summary>
    public const int ExpansionRatio = 250;

    /// <summary>The expanded bytes that any file may have, whatever its ratio.</summary>
    public const long ExpansionAllowance = 64L << 20;

    /// <summary>The expanded bytes of what must be in memory at once: a Parquet row group, or the text of a workbook.</summary>
    public const long BytesAtOnce = 512L << 20;

    /// <summary>The bytes of a GeoJSON file or other JSON document, which is parsed whole.</summary>
    public const long GeoJsonBytes = 128L << 20;

    /// <summary>The values that are read from one Parquet row group.</summary>
    public const long ValuesAtOnce = 64L << 20;

    public static bool ExpandsTooFar(long compressed, long expanded) =>
        expanded > ExpansionAllowance && expanded / ExpansionRatio > compressed;
}
