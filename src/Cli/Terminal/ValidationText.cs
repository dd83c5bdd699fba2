using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Input.Reading;

namespace GotEval.Cli.Terminal;

/// <summary>What <c>goteval validate</c> prints.</summary>
internal static class ValidationText
{
    public static IEnumerable<string> Lines(InputValidation validation) =>
        validation.Files.SelectMany(Describe).Concat(Together(validation)).Concat(Problems(validation)).Select(UserText.Printable);

    private static IEnumerable<string> Describe(FileAccount file) =>
        [
            $"{file.Table}: {Wording.FileName(file.Name)}",
            .. file
                .Details.GroupBy(detail => detail.Topic, detail => detail.Text)
                .Select(topic => Item(topic.Key, string.Join(", ", topic))),
            Item("rows", Wording.Number(file.Rows)),
            .. file.Notes.Select(note => Item("note", note)),
            "",
        ];

    private static IEnumerable<string> Together(InputValidation validation)
    {
        if (validation is not { Join: { } join, Geography: { } geography, Summary: { } summary })
        {
            yield break;
        }

        var periods = join.Joined.Periods.Order(Period.Order).Select(period => period.Label).ToList();
        yield return "together";
        yield return Item(
            "locales",
            $"{Wording.Number(geography.Locales.Count)}, "
                + geography.Kind switch
                {
                    GeographyKind.GreatCircle => $"on the sphere, in {geography.Unit}",
                    GeographyKind.Euclidean => "in a plane",
                    _ => geography.PlacedAs is null ? "with given costs" : "with given costs, and positions for the maps",
                }
        );
        foreach (
            var (topic, names) in new[]
            {
                ("models", join.Series.Select(series => series.Model)),
                ("horizons", join.Series.Select(series => series.Horizon)),
            }
        )
        {
            if (names.Any(name => name.Length > 0))
            {
                yield return Item(topic, Wording.List(names.Distinct()));
            }
        }

        yield return Item("cells", $"{Wording.Number(join.Cells)} in all, {Wording.Number(join.CellsWithActuals)} with actuals");
        if (periods.Count > 0)
        {
            var span = Wording.Quote(periods[0]) + (periods.Count > 1 ? $" to {Wording.Quote(periods[^1])}" : "");
            yield return Item(
                "joined",
                $"{Wording.Count(join.Joined.Products.Count, "product")} in {Wording.Count(periods.Count, "period")}, {span}"
            );
        }

        yield return Item("only forecasts", join.OnlyForecasts.ToString());
        yield return Item("only actuals", join.OnlyActuals.ToString());
        (long Count, string Noun, string Outcome)[] counted =
        [
            (join.MissingForecasts, "absent forecast row", "taken as zero"),
            (join.UnknownValues, "unknown value", "left out of both sides"),
            (join.NegativeValues, "negative value", "taken as zero"),
            (summary.SummedRows, "duplicate row", "added up"),
            (summary.IgnoredRows, "row", "of ignored locales dropped"),
        ];
        foreach (
            var note in counted
                .Where(item => item.Count > 0)
                .Select(item => $"{Wording.Count(item.Count, item.Noun)} {item.Outcome}.")
                .Concat(validation.Notes)
        )
        {
            yield return Item("note", note);
        }

        yield return "";
    }

    private static IEnumerable<string> Problems(InputValidation validation) =>
        validation.Problems.Count == 0
            ? ["No problems: the input is ready to score."]
            :
            [
                validation.HasMoreProblems ? $"the first {validation.Problems.Count} problems" : "problems",
                .. validation.Problems.Select(problem => $"  {problem.Message}"),
            ];

    private static string Item(string topic, string text) => $"  {topic, -16}{text}";
}
