using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>An array of any rank: each length plus one, or 0 for null, then the elements row by row.</summary>
internal sealed class ArrayCodec(Type type, Codec element, bool isRaw) : Codec
{
    private readonly int _rank = type.GetArrayRank();

    /// <summary>The indices of the element that comes at <paramref name="place"/> when the array is read row by row.</summary>
    public static int[] IndicesOf(Array array, int place)
    {
        int[] indices = new int[array.Rank];
        for (int d = array.Rank - 1; d >= 0; d--)
        {
            (place, indices[d]) = Math.DivRem(place, array.GetLength(d));
        }

        return indices;
    }

    public override void Write(object? value, BinaryWriter writer)
    {
        if (value is not Array array)
        {
            writer.Write7BitEncodedInt(0);
            return;
        }

        for (int d = 0; d < _rank; d++)
        {
            writer.Write7BitEncodedInt(array.GetLength(d) + 1);
        }

        if (isRaw)
        {
            writer.Write(Raw(array));
            return;
        }

        foreach (object? item in array)
        {
            element.Write(item, writer);
        }
    }

    public override object? Read(BinaryReader reader)
    {
        int[] lengths = new int[_rank];
        long count = 1;
        for (int d = 0; d < _rank; d++)
        {
            lengths[d] = reader.Read7BitEncodedInt() - 1;
            if (lengths[d] == -1)
            {
                return null;
            }

            count = checked(count * lengths[d]);
        }

        reader.Plausible(count);
        Array array = _rank == 1 ? Array.CreateInstanceFromArrayType(type, lengths[0]) : Array.CreateInstanceFromArrayType(type, lengths);
        if (isRaw)
        {
            reader.BaseStream.ReadExactly(Raw(array));
            return array;
        }

        for (int i = 0; i < count; i++)
        {
            array.SetValue(element.Read(reader), IndicesOf(array, i));
        }

        return array;
    }

    public override string Describe(List<Codec> met) => $"[{new string(',', _rank - 1)}{element.Describe(met)}]";

    private static Span<byte> Raw(Array array) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array));
}
