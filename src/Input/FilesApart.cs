using System.Security.Cryptography;
using System.Text;
using GotEval.Contracts;

namespace GotEval.Input;

/// <summary>Asks for each file's rows to be stored apart from the others', and unpooled, so that one file can later be replaced alone.</summary>
/// <remarks>Such a reading may have only some of a schedule's files. These properties say what the others showed.</remarks>
internal sealed record FilesApart
{
    /// <summary>Whether no file was read before, so that the checks which need all of them can be made.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Periods whose spelling stands.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [];

    /// <summary>The periods and cutoffs of earlier forecasts, by which horizons were counted.</summary>
    public IReadOnlyList<string> Timeline { get; init; } = [];

    /// <summary>The product, if there is just one.</summary>
    public string? OnlyProduct { get; init; }

    /// <summary>The models and horizons of earlier forecasts.</summary>
    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>Hears the periods and cutoffs of the forecasts that were read now.</summary>
    public Action<IEnumerable<string>> Saw { get; init; } = _ => { };

    /// <summary>A file's rows are stored under periods of their own: this, and then the true label.</summary>
    public static string PrefixOf(string table, string file) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{table}/{file}")), 0, 8) + "|";
}
