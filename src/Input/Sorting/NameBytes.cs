using System.Runtime.CompilerServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>Products' names as bytes that sort as the names do ordinally, and of which none is zero.</summary>
/// <remarks>Each UTF-16 unit is written as UTF-8 would write it alone, since true UTF-8 puts surrogates in another order.</remarks>
internal static class NameBytes
{
    public const int MostForACharacter = 3;

    private const byte Escape = 1;

    /// <summary>Writes a name in its composed form, and returns its length.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Write(ReadOnlySpan<char> name, Span<byte> to)
    {
        to = to[..(name.Length * MostForACharacter)];
        var unusual = 0;
        for (var i = 0; i < name.Length; i++)
        {
            to[i] = (byte)name[i];
            unusual |= name[i] | (name[i] - (Escape + 1));
        }

        return (uint)unusual < 0x80 ? name.Length : WriteAny(FieldText.IsComposed(name) ? name : FieldText.Compose(name.ToString()), to);
    }

    public static byte[] Of(string name)
    {
        var bytes = new byte[name.Length * MostForACharacter];
        return bytes[..WriteAny(name, bytes)];
    }

    public static string Read(ReadOnlySpan<byte> bytes)
    {
        Span<char> name = stackalloc char[bytes.Length];
        var length = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            name[length++] = (char)(
                bytes[i] switch
                {
                    Escape => bytes[++i] - 1,
                    < 0x80 and var only => only,
                    < 0xe0 and var first => ((first & 0x1f) << 6) | (bytes[++i] & 0x3f),
                    var first => ((first & 0x0f) << 12) | ((bytes[++i] & 0x3f) << 6) | (bytes[++i] & 0x3f),
                }
            );
        }

        return new string(name[..length]);
    }

    private static int WriteAny(ReadOnlySpan<char> name, Span<byte> to)
    {
        var length = 0;
        foreach (int unit in name)
        {
            if (unit <= Escape)
            {
                to[length++] = Escape;
            }
            else if (unit >= 0x800)
            {
                to[length++] = (byte)(0xe0 | (unit >> 12));
                to[length++] = (byte)(0x80 | ((unit >> 6) & 0x3f));
            }
            else if (unit >= 0x80)
            {
                to[length++] = (byte)(0xc0 | (unit >> 6));
            }

            to[length++] = (byte)(
                unit <= Escape ? unit + 1
                : unit < 0x80 ? unit
                : 0x80 | (unit & 0x3f)
            );
        }

        return length;
    }
}
