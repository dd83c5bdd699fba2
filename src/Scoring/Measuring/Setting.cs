using System.Globalization;
using GotEval.Contracts;

namespace GotEval.Scoring.Measuring;

/// <summary>A number among the <see cref="ScoreSettings"/> that belongs to one measure.</summary>
/// <param name="Option">Its name on the command line, which messages use too.</param>
/// <param name="Placeholder">What stands for its value in the help.</param>
/// <param name="Help">What the help says of it.</param>
/// <param name="Read">Gives null where it is not set.</param>
/// <param name="Write">Gives the settings with this value.</param>
internal sealed record Setting(
    string Option,
    string Placeholder,
    string Help,
    Func<ScoreSettings, double?> Read,
    Func<ScoreSettings, double, ScoreSettings> Write
)
{
    public bool IsWhole { get; init; }

    /// <summary>The option in words, as the page lists it.</summary>
    public string Title => char.ToUpperInvariant(Option[2]) + Option[3..].Replace('-', ' ');

    /// <exception cref="BadInputException">The value is given, and is not what is expected.</exception>
    public static void Require(string option, double? value, Func<double, bool> holds, string expected)
    {
        if (value is { } given && !(double.IsFinite(given) && holds(given)))
        {
            throw new BadInputException(string.Create(CultureInfo.InvariantCulture, $"{option} cannot be {given}. Give {expected}."));
        }
    }

    /// <inheritdoc cref="Require(string, double?, Func{double, bool}, string)"/>
    public void Require(ScoreSettings settings, Func<double, bool> holds, string expected) =>
        Require(Option, Read(settings), holds, expected);
}
