package dev.pullwise.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.output.StringBuilderWriter;
import org.jspecify.annotations.Nullable;

/** The one place where users' bytes become text: gzip, byte-order marks, UTF-16 and code pages. */
public final class TextFile extends Reader {
  private static final int SNIFFED_BYTES = 1 << 18;
  private static final int MOST_LINE_CHARS = 4 << 20;
  private static final long MOST_CHARS = 16L << 30;
  private static final String CODE_PAGE = "windows-1252";

  private static final Map<String, String> NO_TEXT =
      Map.of(
          "PK\3\4",
          "a zip archive or a workbook",
          "\320\317\21\340",
          "an .xls workbook, or one with a password",
          "PAR1",
          "a Parquet file",
          "%PDF",
          "a PDF",
          "SQLi",
          "an SQLite database",
          "\211HDF",
          "an HDF5 file");

  private final Path path;
  private final Reader in;
  private final String description;
  private long chars;
  private int lineChars;
  private int mostLineChars = MOST_LINE_CHARS;

  private TextFile(Path path, Reader in, String description) {
    this.path = path;
    this.in = in;
    this.description = description;
  }

  /** Opens a file in {@code encoding}, or with null in the one that its first bytes suggest. */
  public static TextFile open(Path path, @Nullable Charset encoding) {
    InputStream bytes = InputStream.nullInputStream();
    try {
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder");
      }
      if (!Files.isReadable(path)) {
        throw Files.exists(path) ? new AccessDeniedException("") : new NoSuchFileException("");
      }
      // Unlike a channel's stream, this one reads pipes too.
      bytes = new BufferedInputStream(new FileInputStream(path.toFile()));
      boolean zipped = Arrays.equals(peek(bytes, 2), new byte[] {0x1f, (byte) 0x8b});
      BOMInputStream marked =
          BOMInputStream.builder()
              .setInputStream(zipped ? new GZIPInputStream(bytes, 1 << 16) : bytes)
              .setByteOrderMarks(
                  ByteOrderMark.UTF_8,
                  ByteOrderMark.UTF_16LE,
                  ByteOrderMark.UTF_16BE,
                  ByteOrderMark.UTF_32LE,
                  ByteOrderMark.UTF_32BE)
              .get();
      String declared = marked.getBOMCharsetName();
      bytes = new BufferedInputStream(marked);
      Charset charset =
          declared != null
              ? Charset.forName(declared)
              : encoding != null ? encoding : guess(peek(bytes, SNIFFED_BYTES));
      return new TextFile(
          path, new InputStreamReader(bytes, charset), (zipped ? "gzip, " : "") + charset.name());
    } catch (IOException e) {
      IOUtils.closeQuietly(bytes);
      throw unreadable(path, e);
    }
  }

  /** Opens a file whose text may all be on one line. */
  static TextFile openUnbroken(Path path) {
    TextFile file = open(path, null);
    file.allowLines(Integer.MAX_VALUE - 1);
    return file;
  }

  public void allowLines(int chars) {
    mostLineChars = chars;
  }

  /** Whether what has been read so far ends without a line break. */
  public boolean isMidLine() {
    return lineChars > 0;
  }

  public static String readAll(Path path, int mostChars) {
    return open(path, null).readAll(mostChars);
  }

  /** Reads to the end, and closes the file. */
  public String readAll(int mostChars) {
    try (in) {
      var text = new StringBuilderWriter();
      if (IOUtils.copyLarge(in, text, 0, mostChars + 1L) > mostChars) {
        throw new InputException(
            path.toString(),
            "is over the limit of "
                + Text.count(mostChars, "character")
                + ". Check that it is the file you meant.");
      }
      return text.toString();
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  public static InputException unreadable(Path path, IOException cause) {
    return new InputException(
        path.toString(),
        "cannot be read: "
            + (cause instanceof EOFException ? "it is cut short" : WholeFile.reason(cause))
            + ". Check the path and the file.");
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] head = in.readNBytes(count);
    in.reset();
    return head;
  }

  private static Charset guess(byte[] head) throws IOException {
    int[] zeros = new int[2];
    for (int at = 0; at < head.length; at++) {
      zeros[at % 2] += head[at] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length / 4) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (NO_TEXT.containsKey(start)) {
      throw new IOException("it is " + NO_TEXT.get(start) + ", so save it as CSV first");
    }
    boolean utf8 =
        !UTF_8
            .newDecoder()
            .decode(
                ByteBuffer.wrap(head),
                CharBuffer.allocate(head.length),
                head.length < SNIFFED_BYTES)
            .isError();
    return utf8 ? UTF_8 : Charset.forName(CODE_PAGE);
  }

  /** Whether it is read as Windows-1252, which the bytes of any other code page pass for. */
  public boolean isCodePage() {
    return description.endsWith(CODE_PAGE);
  }

  /** Such as "gzip, UTF-8". */
  public String description() {
    return description;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    for (int at = offset; at < offset + count; at++) {
      lineChars = buffer[at] == '\n' || buffer[at] == '\r' ? 0 : lineChars + 1;
    }
    chars += Math.max(0, count);
    if (lineChars > mostLineChars || chars > MOST_CHARS) {
      throw new InputException(
          path.toString(),
          "is over the limit of "
              + Text.count(mostLineChars, "character")
              + " a line or "
              + Text.count(MOST_CHARS)
              + " in all. Check that it is a text log, or split it.");
    }
    return count;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(in);
  }
}
