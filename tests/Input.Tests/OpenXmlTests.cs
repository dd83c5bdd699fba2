using System.Text;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>What ECMA-376 allows, and programs other than Excel write. Each test edits the XML of one small workbook.</summary>
public class OpenXmlTests
{
    private const string Day = "<c r='B2' s='1'><v>45663</v></c>";
    private const string Product = "<c r='A2' t='inlineStr'><is><t>tea</t></is></c>";
    private const string Amount = "<c r='D2'><v>3.5</v></c>";
    private const string Expected = "tea 2025-01-06 actual: A=3.5";

    private static readonly byte[] Plain = Workbook.Of(
        (
            "Sales",
            [
                ["product", "period", "locale", "actual"],
                ["tea", new DateOnly(2025, 1, 6), "A", 3.5],
            ]
        )
    );

    [Theory]
    [InlineData("<sheets>", "<workbookPr date1904='true'/><sheets>", "45663", "44201")]
    [InlineData("<sheets>", "<workbookPr date1904='1'/><sheets>", "45663", "44201")]
    [InlineData("<sheets>", "<workbookPr date1904='false'/><sheets>")]
    [InlineData("<sheetData>", "<cols><col min='1' max='16384' hidden='true'/></cols><sheetData>")]
    [InlineData("<sheetData>", "<dimension ref='A1'/><sheetFormatPr/><sheetData>")]
    [InlineData(" r='2'", "", " r='A2'", "", " r='C2'", "", " r='D2'", "")]
    [InlineData("<worksheet xmlns=", "<x:worksheet xmlns:x='urn:x' xmlns=", "</worksheet>", "</x:worksheet>")]
    [InlineData("<c ", "\n  <c ", "<v>", "\n  <v>", "</row>", "<extLst><ext><c r='D2'><v>9</v></c></ext></extLst></row>")]
    [InlineData("Target='worksheets/", "Target='/XL/../xl/Worksheets/")]
    [InlineData("<sheets>", "<sheets><sheet name='Chart' sheetId='9' r:id='chart'/>")]
    [InlineData(Day, "<c r='B2' t='d'><v>2025-01-05T23:59:59.99999999999979525</v></c>")]
    [InlineData("numFmtId='14'", "numFmtId='57'")]
    [InlineData(
        "numFmtId='14'",
        "numFmtId='170'",
        "<cellXfs>",
        "<numFmts><numFmt numFmtId='170' formatCode='[$-407]d. mmm yyyy;@'/></numFmts><cellXfs>"
    )]
    [InlineData(
        "numFmtId='0'",
        "numFmtId='170'",
        "<cellXfs>",
        "<numFmts><numFmt numFmtId='170' formatCode='0.0 \"days\";[Red]-0'/></numFmts><cellXfs>"
    )]
    [InlineData("<cellXfs>", "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs>")]
    [InlineData(
        Product,
        "<c r='A2' t='inlineStr'><is><r><t>t</t></r><r><rPr><b/></rPr><t>_x0065_a</t></r><rPh><t>ティー</t></rPh></is></c>"
    )]
    [InlineData(Product, "<c r='A2' t='str'><f>Z9</f><v>tea</v></c>", Amount, "<c r='D2' t='n'><f t='shared' si='0'/><v>35E-1</v></c>")]
    public void Another_valid_spelling_gives_the_same_row(params string[] edits) => Assert.Contains(Expected, Read(Edited(edits)));

    [Fact]
    public void Strict_open_xml_is_read() =>
        Assert.Contains(
            Expected,
            Read(
                Edited(
                    "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
                    "http://purl.oclc.org/ooxml/spreadsheetml/main",
                    "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
                    "http://purl.oclc.org/ooxml/officeDocument/relationships",
                    Day,
                    "<c r='B2' s='1' t='d'><v>2025-01-06</v></c>"
                )
            )
        );

    [Fact]
    public void Parts_are_found_by_their_relationships_whatever_their_names_and_encodings()
    {
        var parts = Workbook
            .PartsOf(
                Edited(
                    Product,
                    "<c r='A2' t='s'><v>1</v></c>",
                    "<Relationship ",
                    "<Relationship Id='s' Type='x/sharedStrings' Target='my%20text.xml'/><Relationship Id='t' Type='x/styles' Target='styles.xml'/><Relationship "
                )
            )
            .ToDictionary(part => part.Key.Replace("xl/", "book\\"), part => part.Value);
        parts["book/my%20text.xml"] = "<sst><si><t/></si><si><t>tea</t></si></sst>";
        parts["_rels/.rels"] = "<Relationships><Relationship Id='b' Type='x/officeDocument' Target='book/workbook.xml'/></Relationships>";

        Assert.Contains(Expected, Read(Workbook.Pack(parts, Encoding.Unicode)));
    }

    [Fact]
    public void A_formula_that_was_never_calculated_is_unknown_and_named()
    {
        var book = Edited(Amount, "<c r='D2'><f>1+2</f><v/></c>");

        Assert.Contains("tea 2025-01-06 actual: A=NaN", Read(book));
        Assert.Contains("\"actual\" has formulas that were saved without their values", Assert.Single(Summary(With(book)).Notes));
    }

    [Theory]
    [InlineData(Amount, Amount + "<c r='D2'><v>4</v></c>", "two values")]
    [InlineData("<row r='2'", "<row r='1'", "out of order")]
    [InlineData("r='D2'", "r='ZZZZ2'", "no cell ZZZZ2")]
    [InlineData("<worksheet ", "<!DOCTYPE worksheet [<!ENTITY a 'b'>]><worksheet ", "DTD")]
    public void What_excel_would_have_to_repair_is_refused(string text, string edited, string reason) =>
        Refused(With(Edited(text, edited)), "damaged", reason);

    [Fact]
    public void A_changed_digit_fails_the_checksum()
    {
        var stored = Workbook.Pack(Workbook.PartsOf(Plain), level: System.IO.Compression.CompressionLevel.NoCompression);
        stored[stored.AsSpan().IndexOf("3.5"u8)] = (byte)'8';

        Refused(With(stored), "checksum");
    }

    private static byte[] Edited(params string[] edits)
    {
        var parts = Workbook.PartsOf(Plain);
        foreach (var edit in edits.Chunk(2))
        {
            Assert.Contains(parts.Values, xml => xml.Contains(edit[0], StringComparison.Ordinal));
            parts = parts.ToDictionary(part => part.Key, part => part.Value.Replace(edit[0], edit[1]));
        }

        return Workbook.Pack(parts);
    }

    private static InputSet With(byte[] book) =>
        Set("product,period,locale,forecast\ntea,2025-01-06,A,1\n", "") with
        {
            Actuals = Bytes(book),
        };

    private static List<string> Read(byte[] book) => Vectors(With(book));
}
