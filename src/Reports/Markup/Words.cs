using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Reports.Markup;

/// <summary>Figures and names as pages and pictures show them.</summary>
internal static class Words
{
    private const string Absent = "–";

    public static string MetricOf(RunInfo run) =>
        run.Settings.Objective switch
        {
            Objective.Gini => "GOT",
            Objective.Linear => "EMD",
            _ => "Sinkhorn",
        };

    public static string NameOf(RankMeasure measure, RunInfo run) =>
        measure switch
        {
            RankMeasure.Got => MetricOf(run),
            RankMeasure.Energy => "energy",
            RankMeasure.Emd => "EMD",
            _ => "WAPE",
        };

    /// <summary>What a run's distance is about.</summary>
    public static string Where(RunInfo run) => run.Settings.IsTimed ? "where and when" : "where";

    public static string UnitOf(RunInfo run) => run.Unit.Length > 0 ? Label(run.Unit) : "cost units";

    /// <summary>At least so many significant digits, as scores range from fractions of a cost unit to millions.</summary>
    public static string Number(double? value, int digits = 3) =>
        value switch
        {
            { } finite when double.IsFinite(finite) => Math.Abs(finite) switch
            {
                0 => "0",
                < 1e-4 or >= 1e12 => Format(finite, $"0.{new string('0', digits - 1)}e0"),
                var size => Format(finite, $"N{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))}"),
            },
            _ => Absent,
        };

    public static string Signed(double? value) => (value > 0 ? "+" : "") + Number(value);

    public static string Count(long value) => Wording.Number(value);

    public static string Count(long value, string noun) => Wording.Count(value, noun);

    public static string Percent(double? share) =>
        share is { } known && double.IsFinite(known) ? Format(known, "#,0.0%;-#,0.0%;0.0%") : Absent;

    public static string SignedPercent(double? share) => (share >= 0.0005 ? "+" : "") + Percent(share);

    /// <summary>A member of an enum as a CSS class.</summary>
    public static string Style(Enum member) => member.ToString().ToLowerInvariant();

    public static string Model(string model) => model.Length > 0 ? Name(model) : "The forecast";

    /// <summary>A model, product or group. A long one loses its middle, since those that start alike mostly differ at the end.</summary>
    public static string Name(string name) =>
        Label(name) is var cut && cut.EndsWith('…') && name.Length > 80
            ? Label(name, 50) + Label(string.Concat(name.EnumerateRunes().TakeLast(30)))
            : cut;

    /// <summary>Keeps a name that is written from right to left from turning the words and arrows around it.</summary>
    public static string Isolated(string name) =>
        name.EnumerateRunes()
            .Any(rune => rune.Value is (>= 0x590 and <= 0x8ff) or 0x200f or (>= 0xfb1d and <= 0xfeff) or (>= 0x10800 and <= 0x1efff))
            ? $"\u2068{name}\u2069"
            : name;

    /// <summary>A figure of the measure that ranks, without its unit.</summary>
    public static string Figure(double? value, RankMeasure measure) => measure == RankMeasure.Wape ? Percent(value) : Number(value);

    /// <summary>That measure and its unit, as the head of a column.</summary>
    public static string Heading(RankMeasure measure, RunInfo run) =>
        measure switch
        {
            RankMeasure.Wape => "WAPE",
            RankMeasure.Energy => $"Energy, {EnergyUnitOf(run)}",
            _ => $"{NameOf(measure, run)}, {UnitOf(run)}",
        };

    /// <summary>Energy ignores the power of the costs.</summary>
    public static string EnergyUnitOf(RunInfo run) => run.InputOptions.CostPower == 1 ? UnitOf(run) : UnitOf(run).Split('^')[0];

    public static string Cell(CellKey key) =>
        $"{Isolated(Name(key.Product))}, "
        + $"period {Label(key.Period.Label)}{(key.Series.Horizon.Length > 0 ? $", horizon {Label(key.Series.Horizon)}" : "")}";

    public static string List(IEnumerable<string> items) =>
        items.ToArray() switch
        {
            [.. { Length: > 0 } most, var last] => $"{string.Join(", ", most)} and {last}",
            var few => string.Concat(few),
        };

    /// <summary>The first few, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> items, int most) =>
        List(items.Count > most + 1 ? [.. items.Take(most), $"{Count(items.Count - most)} more"] : items);

    /// <summary>A user's text, cut to length and without the characters that XML forbids. Escaping is left to the writer.</summary>
    public static string Label(string text, int longest = 80)
    {
        if (text.Length <= longest && !text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var runes = UserText
            .Printable(text)
            .EnumerateRunes()
            .Take(longest + 1)
            .Select(rune => rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString())
            .ToList();
        return string.Concat(runes.Count > longest ? runes.Take(longest - 1).Append("…") : runes);
    }

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
}
