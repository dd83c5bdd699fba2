using System.Globalization;
using System.IO.Compression;
using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input;
using GotEval.Input.Reading;
using GotEval.Input.Sources;

namespace GotEval.Input.Tests;

/// <summary>Makes sources in memory, and reads them back as text that a test can state.</summary>
internal static class Files
{
    /// <summary>Two locales 100 apart, as in the docs' worked example.</summary>
    public const string TwoLocales = "locale,x,y\nA,0,0\nB,100,0\n";

    public static IReadOnlyList<InputSource> Text(string text, string name = "table.csv") => Bytes(Encoding.UTF8.GetBytes(text), name);

    /// <summary>A source that cannot seek and gives a few bytes at a time, as an upload or a pipe does.</summary>
    public static IReadOnlyList<InputSource> Bytes(byte[] bytes, string name = "table") =>
        [InputSource.FromStream(name, () => new Trickle(bytes))];

    /// <summary>A source that can be read again, as a file or an upload can.</summary>
    public static IReadOnlyList<InputSource> Stored(string text, string name = "table.csv") =>
        [InputSource.FromStored(name, () => new MemoryStream(Encoding.UTF8.GetBytes(text)))];

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static InputSet Set(string forecasts, string actuals, string locales = TwoLocales, InputOptions? options = null) =>
        new()
        {
            Forecasts = Text(forecasts, "forecasts.csv"),
            Actuals = Text(actuals, "actuals.csv"),
            Locales = Text(locales, "locales.csv"),
            Options = options ?? new(),
        };

    /// <summary>A line for each vector, such as <c>p 2025-01-04 m/1: A=3 B=1</c>.</summary>
    public static List<string> Vectors(InputSet input)
    {
        Pieces.RequireAgreement(input);
        using var validated = InputReader.Read(input, null, default);
        return Vectors(validated);
    }

    public static List<string> Vectors(ValidatedInput input) =>
        [
            .. input
                .ReadInOrder()
                .SelectMany(
                    cell =>
                        cell.Forecasts.Select(forecast =>
                                (Name: $"{forecast.Series.Model}/{forecast.Series.Horizon}", Demand: (LocaleValues?)forecast.Demand)
                            )
                            .Append((Name: "actual", Demand: cell.Actuals))
                            .Where(vector => vector.Demand is not null),
                    (cell, vector) =>
                        $"{cell.Key.Product} {cell.Key.Period} {vector.Name}: "
                        + string.Join(
                            ' ',
                            vector.Demand!.Locales.Zip(vector.Demand.Values, (locale, value) =>
                                $"{input.Geography.Locales[locale].Id}={value.ToString(CultureInfo.InvariantCulture)}"
                            )
                        )
                ),
        ];

    public static InputSummary Summary(InputSet input)
    {
        Pieces.RequireAgreement(input);
        using var validated = InputReader.Read(input, null, default);
        Assert.NotEmpty(validated.ReadInOrder().ToList());
        return validated.Summary;
    }

    /// <summary>Checks that input is refused in one line that has all these parts.</summary>
    public static BadInputException Refused(InputSet input, params string[] parts)
    {
        var error = Assert.ThrowsAny<BadInputException>(() => Vectors(input));
        Assert.DoesNotContain('\n', error.Message);
        foreach (var part in parts)
        {
            Assert.True(error.Message.Contains(part, StringComparison.Ordinal), $"\"{part}\" is not in: {error.Message}");
        }

        return error;
    }

    public sealed class Trickle(byte[] bytes) : ForwardStream
    {
        private int _position;

        public override long Length => bytes.Length;

        protected override int ReadMore(Span<byte> buffer)
        {
            var count = Math.Min(Math.Min(buffer.Length, 1021), bytes.Length - _position);
            bytes.AsSpan(_position, count).CopyTo(buffer);
            _position += count;
            return count;
        }
    }
}
