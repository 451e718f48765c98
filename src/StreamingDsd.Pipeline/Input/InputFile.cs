using System.IO.Compression;

namespace StreamingDsd.Pipeline.Input;

/// <summary>The bytes of a file or a pipe, unpacked if their content is gzip or zip.</summary>
internal sealed class InputFile(string name, Stream raw) : IDisposable
{
    private const int PeekBytes = 16 * 1024;

    private readonly long length = raw.CanSeek ? raw.Length : 0;
    private Stream? content;

    // Without this switch a gzip stream that was cut short just ends, as if it were whole.
    static InputFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>What to call the input in messages.</summary>
    public string Name { get; } = SafeText.Escape(name);

    /// <summary>True for a file on disk, false for a pipe.</summary>
    public bool CanRewind => raw.CanSeek;

    /// <summary>The share of the file read so far; null for a pipe.</summary>
    public double? Progress => length > 0 ? Math.Min(1, (double)raw.Position / length) : null;

    /// <summary>Opens a path, or standard input for <c>-</c>.</summary>
    public static InputFile Open(string path)
    {
        if (path == "-")
        {
            return new InputFile("standard input", Console.OpenStandardInput());
        }

        try
        {
            const FileShare share = FileShare.ReadWrite | FileShare.Delete;
            return new InputFile(path, new FileStream(path, FileMode.Open, FileAccess.Read, share, bufferSize: 0));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                _ when Directory.Exists(path) => "it is a directory. Name a file in it",
                UnauthorizedAccessException => "permission denied. Check who may read it",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file. Check the path, or pass - to read standard input",
                _ => error.Message.TrimEnd('.'),
            };
            throw new BadInputException($"cannot read '{SafeText.Escape(path)}': {cause}.");
        }
    }

    /// <summary>Blocks until there are some bytes; returns 0 at the end.</summary>
    public int Read(Span<byte> buffer)
    {
        try
        {
            return (content ??= Unpack()).Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw new BadInputException($"{Name}: the compressed data is damaged or cut short. Get a whole copy.");
        }
    }

    public void Rewind()
    {
        CloseContent();
        raw.Position = 0;
    }

    public void Dispose()
    {
        CloseContent();
        raw.Dispose();
    }

    private void CloseContent()
    {
        content?.Dispose();
        content = null;
    }

    private Stream Unpack()
    {
        // No record is shorter than four bytes with its line end, so this never holds one back.
        byte[] head = new byte[PeekBytes];
        Array.Resize(ref head, raw.ReadAtLeast(head, minimumBytes: 4, throwOnEndOfStream: false));
        return head switch
        {
            [0x1F, 0x8B, ..] => new GZipStream(new PrefixedStream(head, raw), CompressionMode.Decompress),
            [(byte)'P', (byte)'K', 3, 4, ..] => OpenOnlyEntry(CanRewind ? raw : new PrefixedStream(head, raw)),
            _ => new PrefixedStream(head, raw),
        };
    }

    private Stream OpenOnlyEntry(Stream zip)
    {
        ZipArchiveEntry[] files =
        [
            .. new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true).Entries
                .Where(entry => entry.Name is not ("" or ['.', ..])),
        ];
        return files is [var only]
            ? only.Open()
            : throw new BadInputException(
                $"{Name}: this zip archive holds {files.Length} files. Unpack it and name the one to read; " +
                "if it is a workbook, save it as CSV.");
    }
}
