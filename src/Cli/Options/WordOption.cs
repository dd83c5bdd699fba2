using System.CommandLine;

namespace GotEval.Cli.Options;

/// <summary>An optional choice among an enum's names in lower case. The library's own parser would also take any number.</summary>
internal sealed class WordOption<T> : Option<T?>
    where T : struct, Enum
{
    public WordOption(string name, string description)
        : base(name)
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        HelpName = string.Join('|', words);
        Description = description;
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (words.Contains(text, StringComparer.OrdinalIgnoreCase))
            {
                return Enum.Parse<T>(text, ignoreCase: true);
            }

            result.AddError($"{name} needs one of {string.Join(", ", words)}, not '{text}'.");
            return null;
        };
    }
}
