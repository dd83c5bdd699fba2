using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace GotEval.Cli.Options;

/// <summary>An optional number. The library's own parser would take the 0,5 of a decimal comma for 5.</summary>
internal sealed class NumberOption<T> : Option<T?>
    where T : struct, INumber<T>
{
    public NumberOption(string name, string placeholder, string description)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            {
                return value;
            }

            result.AddError(
                $"{name} needs {(typeof(T) == typeof(double) ? "a number, such as 0.5 or 1e-6" : "a whole number")}, not '{text}'."
            );
            return null;
        };
    }
}
