using System.IO.Compression;
using System.IO.Hashing;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>The parts of a workbook's zip archive, and the relationships that lead from one to another (ECMA-376, part 2).</summary>
internal sealed class XlsxPackage : IDisposable
{
    private static readonly Uri Root = new("pack://package/");

    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);

    public XlsxPackage(Stream stream, FileReading file)
    {
        _zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var entry in _zip.Entries)
        {
            _parts.TryAdd(Uri.UnescapeDataString(entry.FullName).Replace('\\', '/').TrimStart('/'), entry);
        }

        // The unpacker holds each part to the size that it declares.
        if (
            InputLimits.ExpandsTooFar(stream.Length, _zip.Entries.Sum(entry => entry.Length))
            || _zip.Entries.Any(entry =>
                entry.Length > InputLimits.BytesAtOnce && !entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw file.Error(
                $"expands to over {InputLimits.ExpansionRatio} times its size, "
                    + $"or has over {InputLimits.BytesAtOnce >> 20} MB of text, which is the limit. Save the sheet as CSV."
            );
        }

        Main = RelationsOf("")
            .Where(relation => relation.Kind == "officeDocument")
            .Select(relation => relation.Part)
            .Concat(["xl/workbook.xml", "xl/workbook.bin"])
            .FirstOrDefault(Has)
            ?? throw NoWorkbook(file);
    }

    /// <summary>The part that lists the sheets.</summary>
    public string Main { get; }

    public static InputException NoWorkbook(FileReading file) =>
        file.Error("this is a zip archive, but not an Excel workbook. Unpack it, or save the table as xlsx or CSV.");

    public bool Has(string part) => _parts.ContainsKey(part);

    public PartReader Open(string part) => new(EntryOf(part).Open());

    /// <summary>A kind is the last word of a type, which Transitional and Strict Open XML share.</summary>
    public List<(string Id, string Kind, string Part)> RelationsOf(string part)
    {
        var folder = part.LastIndexOf('/') + 1;
        var list = $"{part[..folder]}_rels/{part[folder..]}.rels";
        using var xml = Has(list) ? Open(list) : null;
        var relations = new List<(string, string, string)>();
        while (xml?.NextElement() == true)
        {
            if (xml.Name == "Relationship" && xml["TargetMode"] != "External" && xml["Target"] is { } target)
            {
                var path = new Uri(new Uri(Root, part), target.Replace('\\', '/')).AbsolutePath;
                relations.Add((xml["Id"] ?? "", (xml["Type"] ?? "").Split('/')[^1], Uri.UnescapeDataString(path).TrimStart('/')));
            }
        }

        return relations;
    }

    /// <summary>Reads a part's bytes against its checksum, which the unpacker does not, and looks for a name on the way.</summary>
    /// <returns>False only if the part surely lacks the name.</returns>
    public bool Verify(string part, ReadOnlySpan<byte> name = default)
    {
        var (entry, checksum, buffer) = (EntryOf(part), new Crc32(), new byte[1 << 16]);
        using var stream = entry.Open();
        var mayHave = false;
        for (int kept = 0, read; (read = stream.Read(buffer.AsSpan(kept))) > 0; )
        {
            var seen = buffer.AsSpan(0, kept + read);
            checksum.Append(seen[kept..]);

            // A zero byte means UTF-16, in which the name is spelled otherwise.
            mayHave = mayHave || seen.IndexOf(name) >= 0 || seen.Contains((byte)0);
            kept = Math.Min(name.Length, seen.Length);
            seen[^kept..].CopyTo(buffer);
        }

        return checksum.GetCurrentHashAsUInt32() == entry.Crc32 ? mayHave : throw new InvalidDataException($"{part} fails its checksum");
    }

    public void Dispose() => _zip.Dispose();

    private ZipArchiveEntry EntryOf(string part) => _parts.GetValueOrDefault(part) ?? throw new InvalidDataException($"{part} is missing");
}
