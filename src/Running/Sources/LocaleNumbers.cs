using GotEval.Contracts.Demand;

namespace GotEval.Running.Sources;

/// <summary>The index of each of a geography's locales, by id.</summary>
internal sealed class LocaleNumbers(Geography geography)
{
    private readonly Dictionary<string, ushort> _byId = geography
        .Locales.Index()
        .ToDictionary(locale => locale.Item.Id, locale => (ushort)locale.Index);

    public Geography Geography => geography;

    public ushort? Of(string id) => _byId.TryGetValue(id, out var index) ? index : null;
}
