namespace GotEval.Input.Periods;

/// <summary>The words in dates. They are listed here so that reading never depends on the machine's cultures.</summary>
internal static class MonthNames
{
    /// <summary>In English, German, French, Spanish, Italian, Dutch and Portuguese.</summary>
    private static readonly string[][] Months =
    [
        ["january", "jänner", "janvier", "enero", "gennaio", "januari", "janeiro"],
        ["february", "février", "febrero", "febbraio", "februari", "fevereiro"],
        ["march", "märz", "mrz", "mars", "marzo", "maart", "mrt", "março"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "mei", "maio"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "agosto", "augustus"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>The month that a lower-case name or abbreviation stands for.</summary>
    public static int? Find(string word) =>
        Enumerable.Range(1, 12).Where(month => Abbreviates(word, Months[month - 1])).ToList() is [var only] ? only : null;

    /// <summary>Whether a lower-case word adds nothing to a date.</summary>
    public static bool IsFiller(string word) => word is "st" or "nd" or "rd" or "th" or "er" or "of" or "de" || Abbreviates(word, Weekdays);

    private static bool Abbreviates(string word, string[] names) =>
        word.Length >= 3 && names.Any(name => name.StartsWith(word, StringComparison.Ordinal));
}
