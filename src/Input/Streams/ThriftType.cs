namespace GotEval.Input.Streams;

/// <summary>The types of Thrift's compact protocol that Parquet's footers and page headers use.</summary>
internal enum ThriftType
{
    True = 1,
    False,
    Byte,
    Int16,
    Int32,
    Int64,
    Double,
    Binary,
    List,
    Set,
    Struct = 12,
}
