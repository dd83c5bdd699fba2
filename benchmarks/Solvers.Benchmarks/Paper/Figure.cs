using System.Text;
using OxyPlot;

namespace GotEval.Benchmarks;

/// <summary>Where an experiment's table and picture go.</summary>
internal sealed class Figure(string folder, string name)
{
    private const int Tall = 300;

    public static PlotModel Panel(string title) =>
        new()
        {
            Title = title,
            TitleFontSize = 13,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 11,
        };

    public static OxyColor ColourOf(string solver) =>
        OxyColor.Parse(
            solver switch
            {
                "mirror-descent" => "#0072B2",
                "entropic-mirror-descent" => "#009E73",
                "frank-wolfe" => "#E69F00",
                "qp" => "#CC79A7",
                "sinkhorn" => "#D55E00",
                _ => "#000000",
            }
        );

    public void WriteTable(string header, IEnumerable<string> rows, string suffix = "") =>
        Write($"{suffix}.csv", string.Join('\n', rows.Prepend(header)));

    /// <summary>Lays the panels out in rows, as one SVG picture.</summary>
    public void WritePicture(IReadOnlyList<PlotModel> panels, int perRow, int width, int height = Tall)
    {
        var (wide, tall) = (perRow * width, (panels.Count + perRow - 1) / perRow * height);
        var svg = new StringBuilder(
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{tall}" viewBox="0 0 {wide} {tall}">"""
        );
        svg.Append("""<rect width="100%" height="100%" fill="white"/>""");
        foreach (var (index, panel) in panels.Index())
        {
            // Text is measured in a narrower font than browsers draw it in.
            foreach (var axis in panel.Axes)
            {
                axis.AxisTitleDistance = 12;
            }

            // Each export numbers its clipping paths from one, and ids must be unique in the whole picture.
            var drawing = new SvgExporter
            {
                Width = width,
                Height = height,
                IsDocument = false,
            }
                .ExportToString(panel)
                .Replace("\"clipPath", $"\"p{index}clip", StringComparison.Ordinal)
                .Replace("#clipPath", $"#p{index}clip", StringComparison.Ordinal);
            var element = drawing[drawing.IndexOf("<svg", StringComparison.Ordinal)..];
            var group = $"""<g transform="translate({index % perRow * width} {index / perRow * height})">{element}</g>""";
            svg.Append(group);
        }

        Write(".svg", svg.Append("</svg>").Replace("\r\n", "\n").ToString());
    }

    private void Write(string ending, string text)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"paper-{name}{ending}");
        File.WriteAllText(path, text + "\n");
        Console.WriteLine($"Wrote {path}");
    }
}
