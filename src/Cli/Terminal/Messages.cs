using GotEval.Input.Phrasing;

namespace GotEval.Cli.Terminal;

/// <summary>Lines for people, on standard error, so that standard output can be piped.</summary>
internal static class Messages
{
    public static void Error(string text) => Say($"error: {text}");

    public static void Warning(string text) => Say($"warning: {text}");

    public static void Say(string text) => Console.Error.WriteLine(UserText.Printable(text));

    public static void Warnings(IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            Warning(text);
        }
    }

    public static void Repairs(IEnumerable<string> blobs)
    {
        foreach (var blob in blobs.Distinct())
        {
            Warning($"The stored blob '{blob}' was missing or damaged, and has been computed again.");
        }
    }
}
