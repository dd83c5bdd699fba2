using GotEval.Contracts;
using GotEval.Storage.Formats;

namespace GotEval.Silo.Api.Requests;

/// <summary>Reads query parameters as results spell them, with a remedy when they are wrong.</summary>
internal static class QueryValues
{
    public static int Count(string name, int? given, int usual, int most) =>
        (given ?? usual) is var count && count >= 1 && count <= most
            ? count
            : throw new BadInputException($"{name} cannot be {given}. Give a whole number from 1 to {most}.");

    public static T? Word<T>(string name, string? given)
        where T : struct, Enum =>
        given is null
            ? null
            : Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Json.NameOf(value.GetValueOrDefault()) == given)
                ?? throw new BadInputException(
                    $"{name} cannot be '{given}'. Give one of: {string.Join(", ", Enum.GetValues<T>().Select(Json.NameOf))}."
                );
}
