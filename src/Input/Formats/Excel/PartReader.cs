using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using GotEval.Input.Fields;

namespace GotEval.Input.Formats.Excel;

/// <summary>Walks the elements of one XML part by their local names, which Transitional and Strict Open XML share.</summary>
internal sealed partial class PartReader(Stream stream) : IDisposable
{
    private const int MostDepth = 64;

    private readonly XmlReader _xml = XmlReader.Create(
        stream,
        new()
        {
            CloseInput = true,
            CheckCharacters = false,
            IgnoreComments = true,
        }
    );
    private readonly StringBuilder _text = new();

    public string Name => _xml.LocalName;

    public int Depth => _xml.Depth;

    /// <summary>The relationship that the element names, as in <c>r:id</c>.</summary>
    public string? Relation =>
        _xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? _xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");

    /// <summary>An attribute of the element.</summary>
    public string? this[string name] => _xml.GetAttribute(name);

    /// <summary>Goes to the next element inside the one at some depth, or to the end of that. Extensions are passed over.</summary>
    public bool NextElement(int inside = -1)
    {
        while (Step(inside))
        {
            if (_xml.NodeType == XmlNodeType.Element)
            {
                if (Name is not ("extLst" or "Choice"))
                {
                    return true;
                }

                Pass();
            }
        }

        return false;
    }

    /// <summary>The text of a plain element such as <c>v</c>. It ends on that element's end.</summary>
    public string Value()
    {
        var text = "";
        for (var depth = Depth; Step(depth); )
        {
            text = text.Length > InputLimits.FieldLength ? text : text + _xml.Value;
        }

        return text;
    }

    /// <summary>The text of a string's runs, without the phonetic guides that East Asian text carries beside them.</summary>
    public string RichText()
    {
        _text.Clear();
        for (var depth = Depth; NextElement(depth); )
        {
            if (Name == "rPh")
            {
                Pass();
            }
            else if (Name == "t")
            {
                _text.Append(Value());
            }
        }

        return Unescape(_text.ToString());
    }

    /// <summary>A character that XML cannot hold is written as in <c>_x000D_</c>.</summary>
    public static string Unescape(string text) =>
        text.Contains("_x", StringComparison.Ordinal)
            ? Escape().Replace(text, match => ((char)Convert.ToUInt16(match.Value[2..^1], 16)).ToString())
            : text;

    public void Dispose() => _xml.Dispose();

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();

    private void Pass()
    {
        for (var depth = Depth; Step(depth); ) { }
    }

    private bool Step(int inside) =>
        !(Depth == inside && _xml.IsEmptyElement)
        && _xml.Read()
        && (Depth <= MostDepth ? Depth > inside : throw new InvalidDataException("its XML is nested too deeply"));
}
