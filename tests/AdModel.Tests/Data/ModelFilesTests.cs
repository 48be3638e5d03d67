using System.Security.Cryptography;
using System.Text;
using AdModel.Data;

namespace AdModel.Tests.Data;

public sealed class ModelFilesTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void EveryEncodingGivesTheSameText(int codePage, bool mark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] saved = encoding.GetBytes("# Ålesund – €\r\n1\u00a02\r3\r\r\n4\n\u001a");

        string text = TextDecoder.Decode([.. mark ? encoding.GetPreamble() : [], .. saved]);

        Assert.Equal("# Ålesund – €\n1 2\n3\n4\n", text);
    }

    [Fact]
    public void HashesAgreeWithTheFrameworkAtEveryPaddingLength()
    {
        var bytes = new byte[200];
        new Random(1).NextBytes(bytes);
        for (int length = 0; length <= bytes.Length; length++)
        {
            Assert.Equal(
                Convert.ToHexStringLower(SHA256.HashData(bytes[..length])), Sha256.Hex(bytes.AsSpan(..length)));
        }
    }

    [Fact]
    public void FindsNamesAsWindowsWouldAndListsEachInputOnce()
    {
        _folder.Write("Data/Catch.DAT", "abc");
        var files = new ModelFiles(_folder.Root);

        Assert.Equal("abc", files.TryReadText(@"data\catch.dat")!.Text);
        Assert.Same(files.TryReadText("Data/Catch.DAT"), files.Fork().TryReadText("./Data/Catch.DAT"));
        Assert.Null(files.TryReadText("absent/catch.dat"));

        // The digest of "abc" in FIPS 180.
        Assert.StartsWith("ba7816bf8f01cfea", Assert.Single(files.Inputs).Sha256, StringComparison.Ordinal);
    }

    [Fact]
    public void AFolderIsNotReadable()
    {
        _folder.Write("m.dat/inside", "");

        var failure = Assert.Throws<ModelException>(() => new ModelFiles(_folder.Root).TryReadText("m.dat"));

        Assert.Equal("unreadable-file", failure.Diagnostics[0].Code);
    }

    [Fact]
    public void WritesStayInMemoryAndWinOverTheDisk()
    {
        _folder.Write("log.txt", "disk");
        var files = new ModelFiles(_folder.Root);
        using (MemoryStream first = files.OpenWrite("log.txt", append: false))
        {
            first.Write("a"u8);
        }

        files.OpenWrite("./log.txt", append: true).Write("b"u8);

        Assert.Equal("ab", files.TryReadText("log.txt")!.Text);
        Assert.False(Assert.Single(files.Outputs).Append);
        Assert.Equal("disk", files.Fork().TryReadText("log.txt")!.Text);

        files.Remove("log.txt");

        Assert.Null(files.TryReadText("log.txt"));
        Assert.Empty(files.Outputs);
        Assert.Equal("disk", _folder.Read("log.txt"));
    }
}
