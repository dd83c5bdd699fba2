using GotEval.Contracts;

namespace GotEval.Input;

/// <summary>One file of a table, wherever its bytes come from. Its format is told from its content.</summary>
public sealed class InputSource
{
    private readonly Func<Stream> _open;

    private InputSource(string name, Func<Stream> open)
    {
        Name = name;
        _open = open;
    }

    /// <summary>The built-in locales <c>us-states</c>: the 50 states, DC and Puerto Rico, by abbreviation, FIPS code or name.</summary>
    public static InputSource UsStates { get; } =
        new("us-states", () => typeof(InputSource).Assembly.GetManifestResourceStream("us-states.csv")!);

    /// <summary>The name that messages and the run's record show. A forecast-hub file also takes its model from it.</summary>
    public string Name { get; }

    /// <summary>The full path, for a file on disk.</summary>
    internal string? FullPath { get; private init; }

    /// <summary>Its blob and that blob's size, for a file in the store.</summary>
    internal (string Name, long Length)? Blob { get; private init; }

    /// <summary>For a file in the store, a text that changes whenever it is written.</summary>
    internal string Version { get; private init; } = "";

    /// <summary>Whether it may be opened a second time, to explain an error.</summary>
    internal bool CanReopen { get; private init; }

    private Func<Stream>? RangeOpener { get; init; }

    /// <summary>One file on disk.</summary>
    public static InputSource FromFile(string path)
    {
        PathSearch.RequireUsable(path);
        var fullPath = Path.GetFullPath(path);
        return new(path, () => new FileStream(fullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan))
        {
            FullPath = fullPath,
            CanReopen = true,
        };
    }

    /// <summary>A file, the tables in a folder and its subfolders, the files that match a glob, or standard input for <c>-</c>.</summary>
    /// <exception cref="BadInputException">The path names no file.</exception>
    public static IReadOnlyList<InputSource> FromPath(string path) =>
        path == "-" ? [StandardInput] : [.. PathSearch.Expand(path).Select(FromFile)];

    /// <summary>Any bytes, such as an upload or a blob.</summary>
    /// <param name="name">The name to show.</param>
    /// <param name="open">Called once per reading. The stream need not be seekable, and is disposed afterwards.</param>
    public static InputSource FromStream(string name, Func<Stream> open)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(open);
        return new(name, open);
    }

    /// <summary>Forecasts in memory. In messages, the first row is line 2, as in a file with a header.</summary>
    public static InputSource FromRows(IEnumerable<ForecastRow> rows, string name = "forecasts") =>
        FromStream(name, () => RowsAsCsv.Write(rows));

    /// <summary>Actuals in memory. In messages, the first row is line 2, as in a file with a header.</summary>
    public static InputSource FromRows(IEnumerable<ActualRow> rows, string name = "actuals") =>
        FromStream(name, () => RowsAsCsv.Write(rows));

    /// <summary>Locales in memory.</summary>
    /// <param name="locales">The locales.</param>
    /// <param name="kind">Whether their coordinates are longitude and latitude, or points in a plane.</param>
    /// <param name="name">The name to show.</param>
    public static InputSource FromRows(
        IEnumerable<Locale> locales,
        GeographyKind kind = GeographyKind.GreatCircle,
        string name = "locales"
    ) =>
        kind is GeographyKind.GreatCircle or GeographyKind.Euclidean
            ? FromStream(name, () => RowsAsCsv.Write(locales, kind))
            : throw new ArgumentOutOfRangeException(nameof(kind), "Locales lie on the sphere or in a plane.");

    internal static InputSource StandardInput { get; } = new("standard input", Console.OpenStandardInput);

    /// <inheritdoc />
    public override string ToString() => Name;

    /// <summary>Bytes that the product itself holds, such as an upload or a blob, and so can read again.</summary>
    internal static InputSource FromStored(string name, Func<Stream> open) => new(name, open) { CanReopen = true };

    /// <param name="name">The name to show.</param>
    /// <param name="blob">The file's name in the store, and its size.</param>
    /// <param name="version">The store's version of it.</param>
    /// <param name="open">Opens it to be read from start to end.</param>
    /// <param name="openRanges">Opens it as a stream that can seek.</param>
    internal static InputSource FromBlob(string name, (string, long) blob, string version, Func<Stream> open, Func<Stream> openRanges) =>
        new(name, open)
        {
            CanReopen = true,
            Blob = blob,
            Version = version,
            RangeOpener = openRanges,
        };

    /// <summary>Opens a file that silos can be given, to read parts of it.</summary>
    internal Stream OpenRanges() => (RangeOpener ?? _open)();

    internal Stream Open() => _open();
}
