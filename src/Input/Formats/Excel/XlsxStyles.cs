using System.Globalization;
using System.Xml;
using ExcelNumberFormat;
using GotEval.Input.Fields;

namespace GotEval.Input.Formats.Excel;

/// <summary>Says what a stored number means. A date is only a count of days, which its style shows as a date.</summary>
internal sealed class XlsxStyles
{
    private const int DaysFrom1900To1904 = 1462;
    private const int LastDay = 2_958_465;

    private readonly List<(string? Code, Shown As)> _styles = [];
    private readonly bool _countsFrom1904;

    /// <param name="xml">The part with the styles, if there is one.</param>
    /// <param name="countsFrom1904">Whether day 0 is 1 January 1904, as on early Macs.</param>
    public XlsxStyles(PartReader? xml, bool countsFrom1904)
    {
        _countsFrom1904 = countsFrom1904;
        var (section, own) = ("", new Dictionary<int, (string?, Shown)>());
        while (xml?.NextElement() == true)
        {
            section = xml.Depth == 1 ? xml.Name : section;

            // Named styles and conditional formats have elements of the same names.
            if ((section, xml.Name) is ("numFmts", "numFmt") or ("cellXfs", "xf"))
            {
                var id = XmlConvert.ToInt32(xml["numFmtId"] ?? "0");
                if (section == "numFmts")
                {
                    own[id] = (xml["formatCode"], ShownBy(new NumberFormat(xml["formatCode"] ?? "")));
                }
                else
                {
                    _styles.Add(own.GetValueOrDefault(id, (null, BuiltIn(id))));
                }
            }
        }
    }

    private enum Shown
    {
        Number,
        Date,
        Duration,
    }

    public Cell Apply(double number, int style)
    {
        var (code, shown) = (uint)style < _styles.Count ? _styles[style] : default;

        // Excel counts a 29 February 1900, which never was.
        var days =
            number
            + (
                _countsFrom1904 ? DaysFrom1900To1904
                : number < 60 ? 1
                : 0
            );
        return shown switch
        {
            Shown.Date when days is >= 0 and <= LastDay => new(FieldText.Of(DateTime.FromOADate(days))),
            Shown.Duration when Math.Abs(number) <= LastDay => new(TimeSpan.FromDays(number).ToString("c", CultureInfo.InvariantCulture)),
            _ => Cell.Of(number, code),
        };
    }

    private static Shown ShownBy(NumberFormat format) =>
        format.IsTimeSpanFormat ? Shown.Duration
        : format.IsDateTimeFormat ? Shown.Date
        : Shown.Number;

    /// <summary>The formats that a workbook need not spell out (ECMA-376, 18.8.30). From 27 on, most are East Asian or Thai.</summary>
    private static Shown BuiltIn(int id) =>
        id switch
        {
            46 or 79 => Shown.Duration,
            (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) or (>= 71 and <= 81) => Shown.Date,
            _ => Shown.Number,
        };
}
