using System.Xml.Linq;
using GotEval.Reports.Markup;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GotEval.Reports.Drawing;

/// <summary>Scores over evenly spaced labels, a line to a model.</summary>
/// <param name="Description">What it shows, for those who cannot see it.</param>
/// <param name="Labels">The periods or horizons.</param>
/// <param name="Lines">A score for each label, or null where the model has none.</param>
internal sealed record LineChart(string Description, IReadOnlyList<string> Labels, IReadOnlyList<IReadOnlyList<double?>> Lines)
{
    /// <summary>Okabe and Ito's colours for colour-blind readers. Each line has its own marker too.</summary>
    public static IReadOnlyList<LinePen> Pens { get; } =
    [
        new("#0072b2", MarkerType.Circle, "●"),
        new("#d55e00", MarkerType.Square, "■"),
        new("#009e73", MarkerType.Triangle, "▲"),
        new("#cc79a7", MarkerType.Diamond, "◆"),
        new("#e69f00", MarkerType.Cross, "×"),
        new("#7b8491", MarkerType.Plus, "+"),
    ];

    /// <summary>The indices of the labels to shade.</summary>
    public IReadOnlyList<int> Marks { get; init; } = [];

    /// <summary>The pen of each line.</summary>
    public IReadOnlyList<LinePen> LinePens { get; init; } = Pens;

    /// <summary>For any number of models. When the colours come round again, they have other markers and a dashed line.</summary>
    public static LinePen PenAt(int index) =>
        Pens[(index + (index / Pens.Count)) % Pens.Count] with
        {
            Colour = Pens[index % Pens.Count].Colour,
            IsDashed = index >= Pens.Count,
        };

    public XElement Draw(double width, double height)
    {
        var (ink, rule, shade) = (OxyColor.Parse("#565d68"), OxyColor.Parse("#e6e8ec"), OxyColor.Parse("#fbe7b5"));
        var longest = Labels.Max(label => label.Length);
        var edge = Math.Max(10, 3.6 * longest);
        var highest = Lines.SelectMany(line => line).Select(Plotted).Where(double.IsFinite).DefaultIfEmpty().Max();
        var plot = new PlotModel
        {
            DefaultFont = "Arial",
            DefaultFontSize = 12,
            TextColor = ink,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(0),

            // The exporter's own measure of text falls short of a browser's.
            PlotMargins = new OxyThickness(Math.Max(edge, 16 + (7 * Words.Number(highest).Length)), 8, edge, 26),
        };
        var step = Math.Ceiling(Labels.Count / Math.Max(2, Math.Floor((width - 60) / ((7 * longest) + 22))));
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Minimum = -0.4,
                Maximum = Labels.Count - 0.6,
                MajorStep = step,
                MinorStep = step,
                TicklineColor = ink,
                MajorTickSize = 4,
                LabelFormatter = at => Labels.ElementAtOrDefault((int)Math.Round(at)) ?? "",
            }
        );
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Minimum = 0,
                Maximum = highest > 0 ? 1.08 * highest : 1,
                IntervalLength = 34,
                TickStyle = TickStyle.None,
                MajorGridlineStyle = LineStyle.Solid,
                MajorGridlineColor = rule,
                LabelFormatter = score => score is >= 1e9 or < 1e-4 ? Words.Number(score) : Svg.Data($"{score:#,0.######}"),
            }
        );

        foreach (var mark in Marks)
        {
            plot.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = mark - 0.4,
                    MaximumX = mark + 0.4,
                    Fill = shade,
                    Layer = AnnotationLayer.BelowAxes,
                }
            );
        }

        // The first line is the best model's, so it is drawn last, on top.
        for (var index = Lines.Count - 1; index >= 0; index--)
        {
            plot.Series.Add(Line(Lines[index], LinePens[index], index == 0 ? 2.6 : 1.4, markerSize: width / Labels.Count > 14 ? 3.2 : 1.6));
        }

        // Nothing leaves the axes, and the exporter's clip ids would collide between the charts of one page.
        var drawn = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false));
        drawn.Descendants().Where(element => element.Name.LocalName == "clipPath").Remove();
        drawn.Descendants().Attributes("clip-path").Remove();
        Follow(drawn, (ink, "soft"), (rule, "rule"), (shade, "mark"));
        return Svg.Picture(width, height, Description).Holding(drawn.Elements());
    }

    /// <summary>The exporter writes only fixed colours, so these are swapped for the page's, which follow its theme.</summary>
    private static void Follow(XElement drawn, params (OxyColor Colour, string Variable)[] themed)
    {
        foreach (
            var paint in drawn.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "style" or "fill" or "stroke")
        )
        {
            paint.Value = themed.Aggregate(paint.Value, (text, one) =>
                text.Replace($"rgb({one.Colour.R},{one.Colour.G},{one.Colour.B})", $"var(--{one.Variable})", StringComparison.Ordinal)
            );
        }
    }

    private static double Plotted(double? score) => score is { } known && double.IsFinite(known) ? known : double.NaN;

    private static LineSeries Line(IReadOnlyList<double?> scores, LinePen pen, double thickness, double markerSize)
    {
        var colour = OxyColor.Parse(pen.Colour);
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = pen.IsDashed ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = pen.Marker,
            MarkerSize = markerSize,
            MarkerFill = colour,
            MarkerStroke = colour,
        };
        line.Points.AddRange(scores.Select((score, at) => new DataPoint(at, Plotted(score))));
        return line;
    }
}

/// <summary>A line's colour and marker, with the character that stands for the marker in a legend.</summary>
internal sealed record LinePen(string Colour, MarkerType Marker, string Glyph)
{
    public bool IsDashed { get; init; }
}
