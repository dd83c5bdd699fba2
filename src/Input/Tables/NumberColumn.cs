using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>Reads the numbers of one column, and decides its decimal mark from all of them.</summary>
/// <remarks>
/// The deciding value may be the last, and a stream is read once. So a value such as <c>1.234</c> is kept with its
/// <see cref="NumberForm"/>, and <see cref="Final"/> mends it after <see cref="Settle"/>.
/// </remarks>
internal sealed class NumberColumn
{
    private const int EnoughToJudge = 20;

    private readonly NumberExample?[] _firstOfForm = new NumberExample?[(int)NumberForm.CommaOrThousands + 1];
    private long _ambiguous;
    private Signs _signs;
    private bool _hasDashes;

    /// <summary>Only for demand. Among costs, a dash more likely means that there is no lane.</summary>
    public bool DashIsZero { get; init; }

    public bool HasDecimalComma { get; private set; }

    public NumberEvidence Evidence => new(_firstOfForm, _ambiguous, (int)_signs);

    private DecimalMark Proved =>
        First(NumberForm.Point) is not null ? DecimalMark.Point
        : First(NumberForm.Comma) is not null ? DecimalMark.Comma
        : DecimalMark.Auto;

    /// <summary>
    /// Decides each column's mark: by its own values, else the option, else the file's other columns, else its separator.
    /// </summary>
    public static void Settle(Table table, IReadOnlyCollection<NumberColumn> columns, DecimalMark option)
    {
        var proved = columns.Select(column => column.Proved).Where(mark => mark != DecimalMark.Auto).Distinct().ToList();
        var fallback = option == DecimalMark.Auto && proved is [var only] ? only : option;
        foreach (var column in columns)
        {
            var mark =
                column.Proved != DecimalMark.Auto ? column.Proved
                : fallback != DecimalMark.Auto ? fallback
                : column.Presume(table);
            column.HasDecimalComma = mark == DecimalMark.Comma;
            table.File.Describe("numbers", column.HasDecimalComma ? "decimal comma" : "decimal point");
        }
    }

    /// <summary>Reads a field of the current row. An unknown value is NaN.</summary>
    [MethodImpl(Hot.Loop)]
    public double Read(Table table, int column, out NumberForm form)
    {
        form = NumberForm.Plain;
        if (table.TryGetNumber(column, out var value))
        {
            _signs |= (value > 0 ? Signs.TypedNumbers : 0) | (value > Math.Floor(value) ? Signs.TypedFractions : 0);
            return value;
        }

        var text = table.Text(column);
        if (!NumberText.TryParse(text, out value, out form))
        {
            form = NumberForm.Plain;
            return DashIsZero && NumberText.IsDash(text) ? ReadDash(table) : throw NotANumber(table, column);
        }

        _signs |= form == NumberForm.Plain & Math.Abs(value) >= 1000 ? Signs.BareThousands : 0;
        if (form >= NumberForm.PointOrThousands)
        {
            _ambiguous++;
            _signs |= text[^1] == '0' ? Signs.AmbiguousEndsInZero : 0;
        }

        if (_firstOfForm[(int)form] is null && (form != NumberForm.Plain || Math.Abs(value) > 0))
        {
            Remember(table, column, form);
        }

        return value;
    }

    /// <summary>Whether a later piece of the column needs no other mark than the rows so far.</summary>
    public bool AgreesWith(NumberEvidence piece) =>
        Proved == DecimalMark.Auto || piece.FirstOfForm[(int)(Proved == DecimalMark.Point ? NumberForm.Comma : NumberForm.Point)] is null;

    public void Take(NumberEvidence piece, long linesBefore)
    {
        (_ambiguous, _signs) = (_ambiguous + piece.Ambiguous, _signs | (Signs)piece.Signs);
        for (var form = 0; form < _firstOfForm.Length; form++)
        {
            _firstOfForm[form] ??= piece.FirstOfForm[form] is { } first ? first with { Line = linesBefore + first.Line } : null;
        }
    }

    public double Final(double value, NumberForm form) => HasDecimalComma ? NumberText.WithDecimalComma(value, form) : value;

    private static InputException NotANumber(Table table, int column) =>
        table.Error(
            column,
            $"{Wording.Quote(table.Text(column))} is not a number. Write only the number, with no unit or note, or leave the field empty."
        );

    private double ReadDash(Table table)
    {
        if (!_hasDashes)
        {
            _hasDashes = true;
            table.File.Note("read a dash as zero, as the accounting format writes it. Where it means unknown, leave the field empty.");
        }

        return 0;
    }

    private NumberExample? First(NumberForm form) => _firstOfForm[(int)form];

    private void Remember(Table table, int column, NumberForm form)
    {
        var example = new NumberExample(table.Line, table.Header[column], Wording.Quote(table.Text(column)));
        if (
            form is NumberForm.Point or NumberForm.Comma
            && First(form == NumberForm.Point ? NumberForm.Comma : NumberForm.Point) is { } other
        )
        {
            var (mine, theirs) = form == NumberForm.Point ? ("point", "comma") : ("comma", "point");
            throw table.Error(
                column,
                $"{example.Text} needs a decimal {mine}, but {other.Text} on {table.File.At(other.Line)} needs a decimal {theirs}. "
                    + "Write the whole column one way."
            );
        }

        _firstOfForm[(int)form] = example;
    }

    private DecimalMark Presume(Table table)
    {
        var (point, comma) = (First(NumberForm.PointOrThousands), First(NumberForm.CommaOrThousands));
        if ((comma ?? point) is not { } example)
        {
            return DecimalMark.Point;
        }

        // Text among whole numbers was pasted in, and follows no program's format.
        if (_signs.HasFlag(Signs.TypedNumbers) && !_signs.HasFlag(Signs.TypedFractions))
        {
            throw table.File.Error(
                example.Line,
                example.Column,
                $"{example.Text} is text among whole numbers, and may have thousands or decimals. For thousands give "
                    + (
                        comma is null
                            ? "--decimal comma, and for decimals --decimal point."
                            : "--decimal point, and for decimals --decimal comma."
                    )
            );
        }

        // Where commas mark decimals, programs part fields with something else.
        if (table.Separator == ',')
        {
            if (comma is not null)
            {
                table.File.Note(
                    $"read the comma in numbers such as {comma.Text} as a thousands separator. If it marks decimals, give --decimal comma."
                );
            }

            return DecimalMark.Point;
        }

        // A program that keeps the zero of 1.230 would write 7 as 7.000, so in a long column such a mix can only be thousands.
        if (
            _ambiguous >= EnoughToJudge
            && _signs.HasFlag(Signs.AmbiguousEndsInZero)
            && First(NumberForm.Plain) is not null
            && !_signs.HasFlag(Signs.BareThousands)
            && (point is null || comma is null)
        )
        {
            table.File.Note(
                $"read numbers such as {example.Text} as thousands, since smaller ones have no decimals. "
                    + $"Otherwise give --decimal {(comma is null ? "point" : "comma")}."
            );
            return comma is null ? DecimalMark.Comma : DecimalMark.Point;
        }

        // Three decimals on every value are a program's fixed format. Thousands would leave the small values bare.
        return comma is null && First(NumberForm.Plain) is null && table.Separator != ';'
            ? DecimalMark.Point
            : throw table.File.Error(
                example.Line,
                example.Column,
                $"{example.Text} may have decimals or thousands, and no other value in the column tells which. "
                    + "Give --decimal point or --decimal comma."
            );
    }

    [Flags]
    private enum Signs
    {
        None = 0,
        AmbiguousEndsInZero = 1,
        BareThousands = 2,
        TypedNumbers = 4,
        TypedFractions = 8,
    }
}
