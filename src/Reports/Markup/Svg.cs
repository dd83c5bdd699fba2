using System.Globalization;
using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace GotEval.Reports.Markup;

/// <summary>SVG elements as XML nodes, so that the XML writer escapes all text. Classes are those of pictures.css.</summary>
internal static class Svg
{
    /// <summary>The width of every map and heat map, in its own units.</summary>
    public const double Width = 600;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, string? style = null) => new XElement(Namespace + name).With("class", style);

    public static XElement Picture(double width, double height, string description) =>
        Element("svg", "picture").With("viewBox", Data($"0 0 {width} {height}")).With("role", "img").With("aria-label", description);

    /// <summary>Clips its content to a box, and keeps its parent's coordinates.</summary>
    public static XElement Nested(Envelope box) =>
        Element("svg").Filling(box).With("viewBox", Data($"{box.MinX} {box.MinY} {box.Width} {box.Height}"));

    public static XElement Rectangle(Envelope box, string? style) => Element("rect", style).Filling(box);

    public static XElement Circle(Coordinate centre, double radius, string style) =>
        Element("circle", style).With("cx", centre.X).With("cy", centre.Y).With("r", radius);

    public static XElement Path(string data, string? style) => Element("path", style).With("d", data);

    public static XElement Text(double x, double y, string text, string style) =>
        Element("text", style).With("x", x).With("y", y).Holding(text);

    public static string Data(FormattableString data) => data.ToString(CultureInfo.InvariantCulture);

    public static XElement With(this XElement element, string name, object? value)
    {
        element.SetAttributeValue(name, value is double number ? Math.Round(number, 1) : value);
        return element;
    }

    public static XElement Holding(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    /// <summary>Adds the text that a browser shows under the pointer.</summary>
    public static XElement Tip(this XElement element, string? text) =>
        text is null ? element : element.Holding(Element("title").Holding(text));

    public static XElement Filling(this XElement element, Envelope box) =>
        element.With("x", box.MinX).With("y", box.MinY).With("width", box.Width).With("height", box.Height);
}
