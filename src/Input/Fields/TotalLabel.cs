namespace GotEval.Input.Fields;

/// <summary>What spreadsheets and hierarchical forecasts call a sum of other rows, in several languages.</summary>
internal static class TotalLabel
{
    private static readonly HashSet<string> Totals =
    [
        .. "total totals grandtotal subtotal sum aggregated summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis".Split(' '),
        .. "totale totaal eindtotaal subtotaal subtotale somme suma soma".Split(' '),
    ];

    private static readonly string[] Qualifiers = "grand sub sous overall general général geral generale complessivo".Split(' ');

    /// <summary>Whether a label says nothing else, as <c>Grand Total</c>.</summary>
    public static bool Is(ReadOnlySpan<char> label) =>
        label.Length is >= 3 and <= 24
        && !char.IsAsciiDigit(label[0])
        && LabelWords.Of(label.ToString()).Except(Qualifiers).ToList() is [var word]
        && Totals.Contains(word);

    /// <summary>Whether a label starts or ends as one, as <c>tea Total</c>, or is pandas' <c>All</c>. A product may have such a name too.</summary>
    public static bool Marks(ReadOnlySpan<char> label) =>
        LabelWords.Of(label.ToString()) is [var first, ..] words
        && (Totals.Contains(first) || Totals.Contains(words[^1]) || words is ["all"]);
}
