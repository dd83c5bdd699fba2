using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace GotEval.Contracts;

/// <summary>Names a run, as in <c>20250111-020000-0a1b2c3d</c>. Ids sort by time of submission, in UTC.</summary>
[GenerateSerializer, Immutable, JsonConverter(typeof(RunIdConverter))]
public readonly partial record struct RunId
{
    [Id(0)]
    private readonly string _text;

    private RunId(string text) => _text = text;

    /// <summary>Reads an id.</summary>
    /// <exception cref="BadInputException">The text is not an id.</exception>
    public static RunId Parse(string text) =>
        TryParse(text, out var id)
            ? id
            : throw new BadInputException($"'{text}' is not a run id. Give an id from `goteval runs`, or 'latest'.");

    /// <summary>Reads an id, and says whether the text was one.</summary>
    public static bool TryParse(string? text, out RunId id)
    {
        var valid = text is not null && Pattern().IsMatch(text);
        id = valid ? new RunId(text!) : default;
        return valid;
    }

    /// <inheritdoc />
    public override string ToString() => _text ?? "";

    internal static RunId New(DateTimeOffset now) => At(now, RandomNumberGenerator.GetInt32(1 << 20));

    /// <summary>The same time and 20-bit suffix always give the same id.</summary>
    internal static RunId At(DateTimeOffset time, int suffix) =>
        new(string.Create(CultureInfo.InvariantCulture, $"{time.UtcDateTime:yyyyMMdd-HHmmss}-{time.Millisecond:x3}{suffix & 0xfffff:x5}"));

    [GeneratedRegex(@"^[0-9]{8}-[0-9]{6}-[0-9a-f]{8}\z")]
    private static partial Regex Pattern();
}
