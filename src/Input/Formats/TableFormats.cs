namespace GotEval.Input;

/// <summary>Tells a file's format from its first bytes, since uploads and pipes have no extension to trust.</summary>
internal static class TableFormats
{
    public static Table Open(SourceBytes bytes, FileReading file, ReadContext context)
    {
        var encoding = TextDecoding.Detect(bytes.Content.Head, file, context.Encoding);
        return new DelimitedTable(TextDecoding.Open(bytes.Content, encoding), file, context.Columns);
    }
}
