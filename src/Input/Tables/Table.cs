using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>A file of any format as a header and rows of fields. Nothing past this type knows the format.</summary>
internal abstract class Table(FileReading file) : IDisposable
{
    public FileReading File => file;

    /// <summary>The columns' names, trimmed. A nameless column has an empty one.</summary>
    public IReadOnlyList<string> Header { get; protected set; } = [];

    /// <summary>The line of the header, in formats that give it one.</summary>
    public long? HeaderLine { get; protected set; }

    /// <summary>Where the current row starts, counted from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The character between fields, in delimited text. It hints at how numbers are written.</summary>
    public char? Separator { get; protected set; }

    /// <summary>The shape of the current row as a GeoJSON geometry, in formats that have polygons.</summary>
    public string? Outline { get; protected set; }

    /// <summary>Its columns as codes, if its format has them and its rows are just as stored.</summary>
    public virtual IColumnRuns? Runs => null;

    /// <summary>Whether its file can be read in pieces, since no row depends on another.</summary>
    public virtual bool CanSplit => false;

    /// <summary>Once a piece is read: where it ended, and its lines.</summary>
    public virtual (long End, long Lines) Reached => throw new NotSupportedException();

    /// <summary>Goes before the first row of a piece, whose last row then ends the table. Only if it <see cref="CanSplit"/>.</summary>
    public virtual void MoveTo(TablePiece piece) => throw new NotSupportedException();

    /// <summary>Goes to the next row that holds anything.</summary>
    public abstract bool MoveNext();

    /// <summary>A field of the current row, trimmed. Typed numbers are in the invariant culture, and typed dates in ISO 8601.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>A field that the format itself stores as a number, and that so cannot be ambiguous.</summary>
    public virtual bool TryGetNumber(int column, out double number)
    {
        number = 0;
        return false;
    }

    /// <summary>What a column holds, judged by its type or its first rows.</summary>
    public abstract ColumnContent ContentOf(int column);

    /// <summary>A column's fields in the first rows, from which a layout is recognised. Ask before the first row is read.</summary>
    public abstract IReadOnlyList<string> Head(int column);

    /// <summary>The distinct fields of <see cref="Head"/> that name something.</summary>
    public List<string> Examples(int column) =>
        [.. Head(column).Distinct().Where(text => !NumberText.IsUnknown(text) && !TotalLabel.Marks(text))];

    /// <summary>A field that nothing depends on, and so is empty if the row stops before it or its type cannot be read.</summary>
    public virtual ReadOnlySpan<char> TextOrEmpty(int column) => Text(column);

    /// <summary>A field as the file has it, where a layout has rewritten it.</summary>
    public virtual ReadOnlySpan<char> Original(int column) => Text(column);

    /// <summary>Whether a column's type says that its times are in UTC.</summary>
    public virtual bool HoldsInstants(int column) => false;

    public InputException Error(int column, string problem) => file.Error(Line, Header[column], problem);

    public InputException HeaderError(string problem) => file.Error(HeaderLine, null, problem);

    /// <summary>A field that must name something.</summary>
    public ReadOnlySpan<char> Id(int column, string role) =>
        Text(column) is { Length: > 0 and <= InputLimits.IdLength } id ? id : throw BadId(column, role);

    public InputException BadId(int column, string role) => Error(column, FaultOfId(Text(column), role)!);

    /// <summary>Why a text cannot name anything, or null if it can.</summary>
    public static string? FaultOfId(ReadOnlySpan<char> id, string role) =>
        id.IsEmpty ? $"the {role} is empty. Fill it in, or remove the row."
        : id.Length > InputLimits.IdLength
            ? $"the {role} {Wording.Quote(id)} is longer than the limit of {Wording.Number(InputLimits.IdLength)} characters. Shorten it."
        : null;

    public virtual void Dispose() { }

    /// <summary>Whether a library's exception means that the file is damaged. Decoders throw almost anything then.</summary>
    protected static bool IsDamage(Exception e) =>
        e is not (BadInputException or OperationCanceledException or SourceFaultException or StoreException);

    protected void RequireFewColumns(int count)
    {
        if (count > InputLimits.Columns)
        {
            throw HeaderError(
                $"there are more than {Wording.Number(InputLimits.Columns)} columns, which is the limit. "
                    + "Save the table with a row for each value."
            );
        }
    }

    protected ReadOnlySpan<char> Checked(ReadOnlySpan<char> field, int column) =>
        field.Length <= InputLimits.FieldLength
            ? FieldText.Unguarded(FieldText.Trim(field))
            : throw FieldTooLong(Header.ElementAtOrDefault(column));

    protected InputException FieldTooLong(string? column) =>
        file.Error(
            Line,
            column,
            $"a field is longer than the limit of {Wording.Number(InputLimits.FieldLength)} characters. "
                + "Shorten it, or look for a quote that is not closed."
        );
}
