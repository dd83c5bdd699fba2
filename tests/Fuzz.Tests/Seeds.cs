using System.Text;
using GotEval.Input;
using GotEval.Input.Tests;

namespace GotEval.Fuzz.Tests;

/// <summary>Sound tables in every shape, for the fuzzer to spoil.</summary>
internal static class Seeds
{
    public const string Locales =
        "locale,latitude,longitude,aliases\nA,47.61,-122.33,a1|a2\nB,39.74,-104.99,\nC,41.88,-87.63,\nD,33.75,-84.39,\n";

    public const string GeoJson = """
        {"type":"FeatureCollection","features":[
        {"type":"Feature","id":"A","properties":{"name":"a"},"geometry":{"type":"Point","coordinates":[-122.3,47.6]}},
        {"type":"Feature","id":"B","properties":null,"geometry":{"type":"Polygon","coordinates":[[[-105,39],[-104,39],[-104,40],[-105,39]]]}},
        {"type":"Feature","id":"C","properties":{},"geometry":{"type":"MultiPolygon","coordinates":[[[[170,1],[-170,1],[-170,5],[170,1]]]]}}]}
        """;

    public static string Forecasts { get; } = Table("product,period,locale,forecast", "{0},{1},{2},{3}.5");

    public static string Actuals { get; } = Table("product,period,locale,actual", "{0},{1},{2},{3}");

    public static string[] ForecastShapes { get; } =
    [
        Forecasts,
        Table("Weekly plan\n\nsku;week;store;model;horizon;qty", "\"{0}\";{1};{2};m;1;1.{3}00,5"),
        Table("unique_id,product,ds,cutoff,AutoETS,AutoETS-lo-80", "{2},{0},{1},2024-12-30,{3},1"),
        Table(
            "target,horizon,target_end_date,location,output_type,output_type_id,value",
            "{0},1,{1},{2},quantile,0.5,{3}",
            "{0},1,{1},{2},sample,s1,9"
        ),
        Table("forecast_date,target,target_end_date,location,type,quantile,value", "2024-12-30,1 wk ahead {0},{1},{2},point,NA,{3}"),
        Table("product,period,locale,quantile_level,predicted", "{0},{1},{2},0.1,1", "{0},{1},{2},0.5,{3}"),
        Table("product,period,locale,sample_id,predicted", "{0},{1},{2},1,1", "{0},{1},{2},2,{3}"),
        Table("", """{{"product":"{0}","period":"{1}","locale":"{2}","forecast":{3},"tags":[1]}}"""),
        "product,period,A,B,C\ntea,2025-W02,1,2,3\ntea,2025-W03,4,,6\njam,2025-W02,7,8,9\n",
    ];

    public static string[] ActualShapes { get; } =
    [
        Actuals,
        Table("product,period,locale,actual,as_of", "{0},{1},{2},{3},2025-02-01", "{0},{1},{2},4,2025-01-21"),
        Table("product,timestamp,locale,actual", "{0},{1}T00:00:00+01:00,{2},{3}"),
        "Product,Store,2025-01-06,2025-01-13,Grand Total\ntea,A,1,2,3\n,B,-,4,4\n,C,1,1,2\ntea Total,,2,7,9\njam,A,5,6,11\n,B,7,8,15\nGrand Total,,14,21,35\n",
        "product\tdate\tlocale\tsales\ntea\t13/01/2025\tA\t1\ntea\t06/01/2025\ta1\t(2)\njam\t6 Jan 2025\tB\t3\n",
    ];

    public static string[] LocaleShapes { get; } =
    [
        Locales,
        "id,code,x,y\n1,A,0,0\n2,B,100.5,0\n3,C,3,4\n",
        GeoJson,
        """{"ttl":5,"data":{"stations":[{"station_id":"A","lat":47.6,"lon":-122.3},{"station_id":"B","lat":39.7,"lon":-105},{"station_id":"C","lat":41.9,"lon":-87.6}]}}""",
    ];

    public static string[] CostShapes { get; } = [",A,B,C\nA,0,1.5,inf\nB,2,0,3\nC,,4,0\n", "from,to,cost\nA,B,1\nB,A,2\nA,C,3\nC,B,4.5\n"];

    public static InputSet Clean { get; } =
        new()
        {
            Forecasts = Source(Forecasts),
            Actuals = Source(Actuals),
            Locales = Source(Locales),
        };

    /// <summary>The XML parts of a workbook of actuals, with dates, shared text, a format of its own and a merged cell.</summary>
    public static Dictionary<string, string> WorkbookParts()
    {
        object?[][] rows =
        [
            ["product", "period", "locale", "actual"],
            [new Workbook.Merged("tea", "A2:A3"), new DateOnly(2025, 1, 6), "A", 1.5],
            [null, new DateOnly(2025, 1, 13), "B", new Workbook.Error("#N/A")],
        ];
        var parts = Workbook.PartsOf(Workbook.Of(("Sales", rows)));
        parts["xl/sharedStrings.xml"] = "<sst><si><r><t>t</t></r><r><t>_x0065_a</t></r></si></sst>";
        return parts.ToDictionary(
            part => part.Key,
            part =>
                part.Value.Replace("t='inlineStr'><is><t>tea</t></is>", "t='s'><v>0</v>")
                    .Replace("<sheets>", "<workbookPr date1904='0'/><sheets>")
                    .Replace(
                        "<cellXfs>",
                        "<numFmts><numFmt numFmtId='14' formatCode='[$-409]d\\-mmm \"x\" yyyy;[&lt;1]0.0E+0;# ?/?'/></numFmts><cellXfs>"
                    )
        );
    }

    public static IReadOnlyList<InputSource> Source(string text) => Source(Encoding.UTF8.GetBytes(text));

    public static IReadOnlyList<InputSource> Source(byte[] bytes) => [InputSource.FromStored("table", () => new MemoryStream(bytes))];

    /// <summary>Each line is written for every product, period and locale, and a number.</summary>
    public static string Table(string header, params string[] lines) =>
        string.Concat(
            (
                from product in (string[])["tea", "jam"]
                from period in (string[])["2025-01-06", "2025-01-13", "2025-01-20"]
                from locale in "ABC"
                from line in lines
                select string.Format(null, line + "\n", product, period, locale, 1 + ((product[0] + period[^1] + locale) % 9))
            ).Prepend(header + "\n")
        );
}
