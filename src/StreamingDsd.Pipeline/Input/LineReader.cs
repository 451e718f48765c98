namespace StreamingDsd.Pipeline.Input;

/// <summary>
/// Cuts input into lines that end in LF, CRLF or CR, without copying them. Only <see cref="Fill"/> blocks, so a
/// caller can pass on what it has before it waits for more.
/// </summary>
internal sealed class LineReader(InputFile input)
{
    public const int MaxLineBytes = 1024 * 1024;
    private const int ReadBytes = 64 * 1024;

    // buffer[start..end] is unread. Pages beyond the longest line are never touched.
    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(MaxLineBytes + ReadBytes);
    private int start;
    private int end;
    private bool atEnd;
    private bool afterCarriageReturn;
    private bool insideOverlongLine;
    private double progressBeforeFill;
    private double? progressAfterFill;

    public InputFile Input => input;

    /// <summary>True once the rest of the input is all in the buffer.</summary>
    public bool IsAtEnd => atEnd;

    /// <summary>The 1-based number of the line last read.</summary>
    public long LineNumber { get; private set; }

    /// <summary>The share of the input that has been handed out as lines; null for a pipe.</summary>
    public double? Progress =>
        progressBeforeFill + ((progressAfterFill - progressBeforeFill) * start / Math.Max(end, 1));

    /// <summary>
    /// Takes the next line if it is in the buffer. Of a line longer than <see cref="MaxLineBytes"/> only a start
    /// that is itself too long is returned. The span lasts until the next <see cref="Fill"/>.
    /// </summary>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        while (start < end)
        {
            line = buffer.AsSpan(start, end - start);
            int length = line.IndexOfAny((byte)'\n', (byte)'\r');
            bool isWhole = length >= 0;
            if (!isWhole && !atEnd && line.Length <= MaxLineBytes)
            {
                break;
            }

            bool isLeftover = insideOverlongLine || (afterCarriageReturn && length == 0 && line[0] == '\n');
            insideOverlongLine = !isWhole;
            afterCarriageReturn = isWhole && line[length] == '\r';
            start = isWhole ? start + length + 1 : end;
            if (!isLeftover)
            {
                line = isWhole ? line[..length] : line;
                LineNumber++;
                return true;
            }
        }

        line = default;
        return false;
    }

    /// <summary>Copies of the next lines that are already in the buffer, which stay unread.</summary>
    public List<byte[]> Peek(int count) => Peek(count, _ => true);

    /// <summary>A copy of the first such line in the buffer, which stays unread; or null.</summary>
    public byte[]? PeekFirst(Func<ReadOnlySpan<byte>, bool> isWanted) => Peek(1, isWanted) is [var line] ? line : null;

    /// <summary>Waits for more input to peek at. False when none is left, or the buffer is full.</summary>
    public bool TryExtend() => end - start <= MaxLineBytes && Fill();

    /// <summary>A line's place, for messages.</summary>
    public string Place(long line) => $"{input.Name}, line {line}";

    /// <summary>Waits for more input once the buffered lines are used up. False when none is left.</summary>
    public bool Fill()
    {
        if (atEnd)
        {
            return false;
        }

        double progressSoFar = Progress ?? 0;
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        (start, end) = (0, end - start);
        int count = input.Read(buffer.AsSpan(end, ReadBytes));
        end += count;
        atEnd = count == 0;
        (progressBeforeFill, progressAfterFill) = (progressSoFar, input.Progress);
        return true;
    }

    private List<byte[]> Peek(int count, Func<ReadOnlySpan<byte>, bool> isWanted)
    {
        var saved = (start, afterCarriageReturn, insideOverlongLine, LineNumber);
        var lines = new List<byte[]>();
        while (lines.Count < count && TryReadLine(out var line))
        {
            if (isWanted(line))
            {
                lines.Add(line.ToArray());
            }
        }

        (start, afterCarriageReturn, insideOverlongLine, LineNumber) = saved;
        return lines;
    }
}
