using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace AdModel.Data;

/// <summary>
/// SHA-256 (FIPS 180-4), to fingerprint inputs. The framework's version loads OpenSSL on Linux, which the native
/// executable would then need on every machine it is copied to.
/// </summary>
internal static class Sha256
{
    private const int BlockSize = 64;

    private static ReadOnlySpan<uint> RoundConstants =>
    [
        0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
        0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
        0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
        0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
        0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
        0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
        0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
        0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
    ];

    public static string Hex(ReadOnlySpan<byte> bytes)
    {
        Span<uint> state =
            [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19];
        int rest = bytes.Length % BlockSize;
        Absorb(state, bytes[..^rest]);

        Span<byte> padded = new byte[rest < BlockSize - sizeof(long) ? BlockSize : 2 * BlockSize];
        bytes[^rest..].CopyTo(padded);
        padded[rest] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(padded[^sizeof(long)..], 8L * bytes.Length);
        Absorb(state, padded);

        Span<byte> digest = stackalloc byte[32];
        for (int word = 0; word < state.Length; word++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(digest[(4 * word)..], state[word]);
        }

        return Convert.ToHexStringLower(digest);
    }

    private static void Absorb(Span<uint> state, ReadOnlySpan<byte> blocks)
    {
        Span<uint> schedule = new uint[64];
        for (; !blocks.IsEmpty; blocks = blocks[BlockSize..])
        {
            Expand(blocks, schedule);
            Compress(state, schedule);
        }
    }

    private static void Expand(ReadOnlySpan<byte> block, Span<uint> schedule)
    {
        for (int round = 0; round < 16; round++)
        {
            schedule[round] = BinaryPrimitives.ReadUInt32BigEndian(block[(4 * round)..]);
        }

        for (int round = 16; round < 64; round++)
        {
            uint far = schedule[round - 15], near = schedule[round - 2];
            schedule[round] = schedule[round - 16] + schedule[round - 7]
                + (RotateRight(far, 7) ^ RotateRight(far, 18) ^ (far >> 3))
                + (RotateRight(near, 17) ^ RotateRight(near, 19) ^ (near >> 10));
        }
    }

    private static void Compress(Span<uint> state, ReadOnlySpan<uint> schedule)
    {
        uint a = state[0], b = state[1], c = state[2], d = state[3];
        uint e = state[4], f = state[5], g = state[6], h = state[7];
        for (int round = 0; round < 64; round++)
        {
            uint first = h + (RotateRight(e, 6) ^ RotateRight(e, 11) ^ RotateRight(e, 25)) + ((e & f) ^ (~e & g))
                + RoundConstants[round] + schedule[round];
            uint second = (RotateRight(a, 2) ^ RotateRight(a, 13) ^ RotateRight(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
            (h, g, f, e, d, c, b, a) = (g, f, e, d + first, c, b, a, first + second);
        }

        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int word = 0; word < state.Length; word++)
        {
            state[word] += mixed[word];
        }
    }
}
