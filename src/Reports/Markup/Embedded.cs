using System.Text;

namespace GotEval.Reports.Markup;

/// <summary>The style sheets and outlines inside this assembly.</summary>
internal static class Embedded
{
    public static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    public static byte[] Bytes(string name)
    {
        using var resource = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }
}
