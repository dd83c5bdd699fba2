using System.Text;

namespace GotEval.Input.Fields;

/// <summary>Finds whole words in names and labels, however they are joined: <c>stop_lat</c>, <c>StopLat</c> or <c>Stop lat</c>.</summary>
internal static class LabelWords
{
    /// <summary>The words in lower case.</summary>
    public static string[] Of(string text)
    {
        var parted = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            if (i > 0 && char.IsUpper(text[i]) && char.IsLower(text[i - 1]))
            {
                parted.Append(' ');
            }

            parted.Append(char.IsLetterOrDigit(text[i]) ? char.ToLowerInvariant(text[i]) : ' ');
        }

        return parted.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Whether a word of the text is among some that spaces part. One that ends in <c>*</c> need only begin it.</summary>
    public static bool Include(string text, string wanted) =>
        Of(text)
            .Any(word =>
                wanted.Split(' ').Any(one => one is [.. var stem, '*'] ? word.StartsWith(stem, StringComparison.Ordinal) : word == one)
            );
}
