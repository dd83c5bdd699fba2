namespace GotEval.Reports.Tables;

/// <summary>The formats of result tables. In lower case, each is also its files' extension.</summary>
internal enum TableFormat
{
    Csv,
    Parquet,
    Json,
}
