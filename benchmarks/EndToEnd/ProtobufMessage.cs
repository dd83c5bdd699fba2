using System.Text;

namespace GotEval.EndToEnd;

/// <summary>A protocol buffer read by field number, which spares a code generator for the few fields that are needed.</summary>
internal sealed class ProtobufMessage(byte[] bytes)
{
    /// <summary>The content of each occurrence of a field of fixed size, or one with a length.</summary>
    public IEnumerable<byte[]> Fields(int number)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            var key = reader.Read7BitEncodedInt();
            if ((key & 7) == 0)
            {
                reader.Read7BitEncodedInt64();
                continue;
            }

            var length = (key & 7) switch
            {
                1 => sizeof(long),
                2 => reader.Read7BitEncodedInt(),
                5 => sizeof(int),
                var type => throw new InvalidDataException($"Wire type {type} is not known."),
            };
            var content = reader.ReadBytes(length);
            if (key >> 3 == number)
            {
                yield return content;
            }
        }
    }

    public IEnumerable<ProtobufMessage> Messages(int number) => Fields(number).Select(content => new ProtobufMessage(content));

    public string Text(int number) => Encoding.UTF8.GetString(Fields(number).LastOrDefault([]));
}
