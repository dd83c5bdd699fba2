using System.Security.Cryptography;
using System.Text;
using GotEval.Contracts;

namespace GotEval.Silo.Api.Settings;

/// <summary>
/// The bearer keys. Only their hashes are kept, so nothing can print a key, and a comparison takes the same time for any length.
/// </summary>
internal sealed class ApiKeys(string? full, string? readOnly)
{
    public const string FullVariable = "GOTEVAL_API_KEY";
    public const string ReadOnlyVariable = "GOTEVAL_API_READ_KEY";

    private readonly byte[]? _full = full is null ? null : HashOf(full);
    private readonly byte[]? _readOnly = readOnly is null ? null : HashOf(readOnly);

    public bool AreSet => _full is not null || _readOnly is not null;

    /// <exception cref="BadInputException">A key cannot be sent in a header, or the two are the same.</exception>
    public static ApiKeys FromEnvironment()
    {
        var (full, readOnly) = (Read(FullVariable), Read(ReadOnlyVariable));
        return full is null || full != readOnly
            ? new ApiKeys(full, readOnly)
            : throw new BadInputException(
                $"{ReadOnlyVariable} equals {FullVariable}, so it would not be read-only. Give it a key of its own."
            );
    }

    public Access AccessOf(string presented)
    {
        var hash = HashOf(presented);
        var (isFull, isReadOnly) = (
            CryptographicOperations.FixedTimeEquals(hash, _full),
            CryptographicOperations.FixedTimeEquals(hash, _readOnly)
        );
        return isFull ? Access.Full
            : isReadOnly ? Access.ReadOnly
            : Access.None;
    }

    /// <summary>Proof that whoever made a text knew the key.</summary>
    public static string Sign(string key, string text) => SignatureOf(HashOf(key), text);

    public bool HaveSigned(string text, string signature) =>
        new[] { _full, _readOnly }
            .OfType<byte[]>()
            .Any(hash => CryptographicOperations.FixedTimeEquals(HashOf(SignatureOf(hash, text)), HashOf(signature)));

    private static string SignatureOf(byte[] hash, string text) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(hash, Encoding.UTF8.GetBytes(text)));

    private static byte[] HashOf(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    /// <summary>Trimmed, since a key that comes from a file often ends in a line break.</summary>
    private static string? Read(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Trim() switch
        {
            null or "" => null,
            var key when key.All(c => c is >= ' ' and <= '~') => key,
            _ => throw new BadInputException(
                $"{variable} has characters that an HTTP header cannot carry. "
                    + "Use printable ASCII, such as the output of `openssl rand -hex 32`."
            ),
        };
}

internal enum Access
{
    None,
    ReadOnly,
    Full,
}
