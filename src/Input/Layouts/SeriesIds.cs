using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A table whose series id holds several keys. Each becomes a column, named as the id is so that errors point there.</summary>
internal sealed class SeriesIds : TableView
{
    private readonly int _column;
    private readonly IdPattern _pattern;
    private readonly LocaleIndex _locales;
    private readonly HierarchySums _sums;
    private readonly ReadContext _context;
    private readonly char[] _id = new char[InputLimits.IdLength];
    private readonly Range[] _parts;
    private readonly int _product;
    private readonly int _locale;

    public SeriesIds(Table inner, int column, LocaleIndex locales, HierarchySums sums, ReadContext context)
        : base(inner, context.IdPattern!.Parts.Select(_ => inner.Header[column]))
    {
        (_column, _pattern, _locales, _sums, _context) = (column, context.IdPattern, locales, sums, context);
        _parts = new Range[_pattern.Parts.Length];
        (_product, _locale) = (Array.IndexOf(_pattern.Parts, Role.Product), Array.IndexOf(_pattern.Parts, Role.Locale));
    }

    /// <summary>The column that holds a key, or the given one if the id does not hold it.</summary>
    public int ColumnOf(Role role, int otherwise) =>
        Array.IndexOf(_pattern.Parts, role) is var part and >= 0 ? InnerWidth + part : otherwise;

    public override ReadOnlySpan<char> Text(int column) =>
        column < InnerWidth ? Inner.Text(column) : _id.AsSpan(_parts[column - InnerWidth]);

    protected override bool TakeRow()
    {
        var id = Inner.Text(_column);
        if (id.IsEmpty || !id.TryCopyTo(_id))
        {
            _context.Problems.Report(BadId(_column, "id"));
            return false;
        }

        var fit = _pattern.Split(id, _locales, _parts);
        if (fit == IdFit.One)
        {
            _sums.AddLeaf(id[..LastStart()], _product < 0 ? [] : id[_parts[_product]]);
            return true;
        }

        if (fit != IdFit.None && _product >= 0 && _context.IgnoredProducts?.Contains(id[_parts[_product]]) == true)
        {
            return true;
        }

        if (fit == IdFit.Several)
        {
            _context.Problems.Report(
                Error(
                    _column,
                    $"{Wording.Quote(id)} splits into its keys in two ways. Give --id-pattern a regular expression that allows only one."
                )
            );
        }
        else
        {
            _sums.AddOther(this, _column, fit == IdFit.None ? null : id[_parts[_locale]].ToString());
        }

        return false;
    }

    private int LastStart() => Math.Max(Math.Max(_parts[0].Start.Value, _parts[1].Start.Value), _parts[^1].Start.Value);
}
