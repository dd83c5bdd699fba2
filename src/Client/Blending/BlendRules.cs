using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Scoring;
using GotEval.Scoring.Measuring;

namespace GotEval.Client.Blending;

/// <summary>Checks a blend's options as a user gave them.</summary>
internal static class BlendRules
{
    /// <exception cref="BadInputException">An option is out of range.</exception>
    public static void Check(this BlendOptions options)
    {
        Setting.Require("--window", options.Window, periods => periods >= 1, "a number of periods from 1 up");
        Setting.Require("--lag", options.Lag, periods => periods >= 0, "a number of periods from 0 up");
        if (options.Objective is { } objective && !Enum.IsDefined(objective))
        {
            throw new BadInputException("--objective needs one of got, energy.");
        }

        if (string.IsNullOrWhiteSpace(options.Name))
        {
            throw new BadInputException("--name is empty. Give the blend a model's name, such as blend.");
        }
    }

    /// <summary>The models to mix, in ordinal order.</summary>
    /// <exception cref="BadInputException">A name is unknown, or there are fewer than two.</exception>
    public static List<string> ModelsAmong(this BlendOptions options, IReadOnlyList<Series> series)
    {
        var all = series.Select(one => one.Model).Distinct().ToList();
        if (all.Count < 2)
        {
            throw new BadInputException(
                "A blend needs at least two models, and the run has only one model"
                    + (all is [{ Length: > 0 } only] ? $", {Wording.Quote(only)}. " : ". ")
                    + "Score several in one run, with a model column or --model-from-file-name."
            );
        }

        foreach (var model in options.Models)
        {
            ModelNames.Require(series, model, "blend");
        }

        return (options.Models.Count > 0 ? options.Models : all).Distinct().Order(StringComparer.Ordinal).ToList() is { Count: > 1 } chosen
            ? chosen
            : throw new BadInputException(
                "A blend needs at least two models, and --model names only one. "
                    + $"Repeat it with another of {Wording.List(all, 20)}, or leave it out."
            );
    }
}
