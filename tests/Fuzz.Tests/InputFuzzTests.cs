using System.IO.Compression;
using System.Text;
using GotEval.Input;
using GotEval.Input.Lakehouse;
using GotEval.Input.Reading;
using GotEval.Input.Tests;
using GotEval.Reports.Maps;
using GotEval.Running.Files;
using GotEval.Running.Scheduling;
using static GotEval.Fuzz.Tests.Seeds;

namespace GotEval.Fuzz.Tests;

/// <summary>Users' files and options, through the whole reader.</summary>
public class InputFuzzTests
{
    private static readonly string Fixtures = Repository.PathOf("tests", "Input.Tests", "Fixtures");

    private static readonly InputOptions[] UsualOptions =
    [
        new(),
        new(),
        new() { Pool = PoolSpan.Month, Duplicates = DuplicateRule.Sum },
        new()
        {
            Pool = PoolSpan.Week,
            WeekStart = Weekday.Sunday,
            Duplicates = DuplicateRule.Last,
        },
        new() { Pool = PoolSpan.Quarter, HorizonStep = HorizonStep.Month },
        new()
        {
            PeriodZone = "Europe/Berlin",
            HorizonStep = HorizonStep.Week,
            DateFormat = "dmy",
        },
    ];

    [Fact]
    public Task Demand() =>
        Campaign.RequireAsync(mutator =>
        {
            // Spoiling both sides as one text lets a strange key still join.
            var sides = mutator.Text($"{mutator.Pick(ForecastShapes)}\f{mutator.Pick(ActualShapes)}").Split('\f');
            Read(Clean with { Forecasts = Source(sides[0]), Actuals = Source(sides[^1]), Options = mutator.Pick(UsualOptions) });
        });

    [Fact]
    public Task Places_and_products() =>
        Campaign.RequireAsync(mutator =>
            Read(
                mutator.OneIn(2) ? Clean with { Locales = Source(mutator.Text(mutator.Pick(LocaleShapes))) }
                : mutator.OneIn(2) ? Clean with { Locales = [], Costs = Source(mutator.Text(mutator.Pick(CostShapes))) }
                : Clean with { ProductTable = Source(mutator.Text("product,weight,aisle\ntea,1.5,dry\njam,2,sweet\n")) }
            )
        );

    [Fact]
    public Task Encodings_and_gzip() =>
        Campaign.RequireAsync(mutator =>
        {
            var encoding = mutator.Pick([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1]);
            byte[] text = [.. encoding.Preamble, .. encoding.GetBytes(mutator.Pick([.. ForecastShapes, .. LocaleShapes]))];
            var bytes = Source(mutator.Bytes(mutator.OneIn(4) ? Gzip(text) : text));
            Read(mutator.OneIn(3) ? Clean with { Locales = bytes } : Clean with { Forecasts = bytes });
        });

    [Fact]
    public Task Workbooks() =>
        Campaign.RequireAsync(mutator =>
        {
            var parts = WorkbookParts();
            var name = mutator.Pick([.. parts.Keys]);
            parts[name] = mutator.Text(parts[name]);
            Read(Clean with { Actuals = Source(mutator.OneIn(5) ? mutator.Bytes(Workbook.Pack(WorkbookParts())) : Workbook.Pack(parts)) });
        });

    [Fact]
    public Task Parquet_types() =>
        Campaign.RequireAsync(mutator =>
        {
            var file = File.ReadAllBytes(mutator.Pick([.. Directory.GetFiles(Fixtures, "types-*.parquet").Order()]));
            Read(
                new()
                {
                    Data = Source(mutator.Bytes(file)),
                    Locales = [InputSource.UsStates],
                    Options = new()
                    {
                        Columns =
                        [
                            "product=product_string",
                            "period=period_date",
                            "locale=locale_string",
                            "forecast=forecast_double",
                            "actual=actual_nullable",
                        ],
                    },
                }
            );
        });

    [Fact]
    public Task Parquet_encodings() =>
        Campaign.RequireAsync(mutator =>
        {
            var file = File.ReadAllBytes(mutator.Pick([.. Directory.GetFiles(Fixtures, "arrow-*.parquet").Order()]));
            Read(new() { Data = Source(mutator.Bytes(file)), Locales = Source(Locales) });
        });

    [Fact]
    public Task Delta_logs() =>
        Campaign.RequireAsync(mutator =>
        {
            var root = FileTree.PathOnDisk(Path.Combine(Fixtures, "delta")) + "/";
            var spoilt = mutator.Pick(["2.json", "checkpoint.parquet"]);
            var tree = FileTree.Disk with
            {
                Open = path => new MemoryStream(
                    !path.EndsWith(spoilt, StringComparison.Ordinal) ? File.ReadAllBytes(path)
                    : spoilt == "2.json" ? Encoding.UTF8.GetBytes(mutator.Text(File.ReadAllText(path)))
                    : mutator.Bytes(File.ReadAllBytes(path))
                ),
            };
            new LakeTables(tree).CurrentAmong(() => [root + "part.parquet"], root, path => path);
        });

    [Fact]
    public Task Options() =>
        Campaign.RequireAsync(mutator =>
        {
            var ids = Source(Table("unique_id,forecast", "{0}_{2}_{1},{3}"));
            Func<InputSet>[] inputs =
            [
                () =>
                    Clean with
                    {
                        Forecasts = ids,
                        Options = new() { IdPattern = mutator.Text("{product}_{locale}_{period}") },
                    },
                () =>
                    Clean with
                    {
                        Forecasts = ids,
                        Options = new() { IdPattern = mutator.Text("(?<product>.+)_(?<locale>.)_(?P<period>.{10})") },
                    },
                () => Clean with { Options = new() { Where = [mutator.Text("actuals.product=tea")] } },
                () => Clean with { Options = new() { Columns = [mutator.Text("actuals.period=period")] } },
                () =>
                    Clean with
                    {
                        Actuals = Source(Table("", "{0},{1},{2},{3}")),
                        Options = new() { Headers = [mutator.Text("actuals=product,period,locale,actual")] },
                    },
                () =>
                    Clean with
                    {
                        Actuals = Source(Actuals.Replace("-", "")),
                        Options = new() { DateFormat = mutator.Text(mutator.Pick(["%Y%m%d", "dd/MM/yyyy HH:mm zzz"])) },
                    },
                () =>
                    Clean with
                    {
                        Actuals = Source(ActualShapes[1]),
                        Options = new() { AsOf = mutator.Text("2025-01-25") },
                    },
                () => Clean with { Options = new() { PeriodZone = mutator.Text("Europe/Berlin") } },
                () => Clean with { Options = new() { Encoding = mutator.Text("utf-8") } },
            ];
            Read(mutator.Pick(inputs)());
        });

    [Fact]
    public Task Inbox_paths() =>
        Campaign.RequireAsync(mutator =>
            InboxPath.Select(
                InboxPath.OfPattern(DatePlaceholders.Fill(mutator.Text("sales/**/{date-1}/part-?.c*"), new DateTime(2025, 1, 6))),
                ["sales/a/2025-01-05/part-1.csv", "sales/b.csv"]
            )
        );

    [Fact]
    public Task Outlines_for_maps() =>
        Campaign.RequireAsync(mutator =>
        {
            using var scratch = new ScratchFolder();
            Outlines.FromFile(scratch.Write("outlines.json", mutator.Text(GeoJson)));
        });

    private static void Read(InputSet input)
    {
        using var validated = InputReader.Read(input, null, default);
        Assert.DoesNotContain(validated.ReadInOrder().SelectMany(cell => cell.Actuals?.Values ?? []), double.IsInfinity);
        Assert.DoesNotContain(validated.Summary.Notes, note => note.Any(char.IsControl));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
