namespace GotEval.Input.Fields;

/// <summary>What a column holds. Where its rows differ, the later member wins.</summary>
internal enum ColumnContent
{
    Nothing,
    Text,
    Numbers,
}
