namespace GotEval.Contracts;

/// <summary>A blob that a run needs is missing, or is not what was written.</summary>
[GenerateSerializer]
internal sealed class DamagedBlobException(string name, string problem)
    : StoreException($"The stored blob '{name}' {problem}. Restore it from a backup, or score the original files again.")
{
    [Id(0)]
    public string Name { get; } = name;

    public static DamagedBlobException Missing(string name) => new(name, "is missing");
}
