package org.flexhedra.formats.read.internal.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/**
 * A source as characters. A byte-order mark decides the encoding, then the user, then the bytes.
 */
public final class Text {
  private static final int HEAD_CHARS = 1 << 16;
  private static final int SNIFFED_BYTES = 256;
  private static final String FENCE = "```";

  private final Source source;
  private final @Nullable Charset charset;
  private final int markBytes;
  private final String head;
  private boolean fellBack;

  /** Looks at the start of a source. {@code stated} is the user's choice, if any. */
  public Text(Source source, @Nullable Charset stated) {
    this.source = source;
    byte[] start = source.head(SNIFFED_BYTES);
    if (startsWith(start, 0xff, 0xfe, 0, 0) || startsWith(start, 0, 0, 0xfe, 0xff)) {
      charset = Charset.forName(start[0] == 0 ? "UTF-32BE" : "UTF-32LE");
      markBytes = 4;
    } else if (startsWith(start, 0xff, 0xfe) || startsWith(start, 0xfe, 0xff)) {
      charset = start[0] == (byte) 0xff ? UTF_16LE : UTF_16BE;
      markBytes = 2;
    } else if (startsWith(start, 0xef, 0xbb, 0xbf)) {
      charset = null;
      markBytes = 3;
    } else {
      charset = stated != null ? stated : unmarkedUtf16(start);
      markBytes = 0;
    }
    head = unfenced(readHead());
  }

  /** Whether bytes begin with these values. */
  public static boolean startsWith(byte[] bytes, int... prefix) {
    for (int index = 0; index < prefix.length; index++) {
      if (index >= bytes.length || (bytes[index] & 0xff) != prefix[index]) {
        return false;
      }
    }
    return true;
  }

  /** Where the text comes from. */
  public Source source() {
    return source;
  }

  /** The first 65,536 characters. */
  public String head() {
    return head;
  }

  /** The text from its start. */
  public Reader open(DoubleConsumer progress) throws IOException {
    return isAllInHead() ? new StringReader(head) : decode(progress);
  }

  /** The encoding, as far as the text has been read. */
  public String encoding() {
    return fellBack ? "Windows-1252" : (charset == null ? UTF_8 : charset).name();
  }

  /** A warning that goes on from the source's name, if some bytes were not UTF-8. */
  public List<String> warnings() {
    return fellBack
        ? List.of(
            "is not UTF-8, and was read as Windows-1252. If names look wrong, set "
                + Option.ENCODING
                + ".")
        : List.of();
  }

  /** Whether {@link #head} is the whole text. */
  public boolean isAllInHead() {
    return head.length() < HEAD_CHARS;
  }

  /** The refusal for a failed read. */
  public InvalidInputException unreadable(IOException cause) {
    return cause instanceof CharacterCodingException
        ? source.refusal(
            "is not valid "
                + encoding()
                + " text. Save it again as UTF-8, or set "
                + Option.ENCODING
                + ".")
        : source.unreadable(cause);
  }

  private Reader decode(DoubleConsumer progress) throws IOException {
    InputStream bytes = source.open(progress);
    bytes.skipNBytes(markBytes);
    return charset == null
        ? new LenientUtf8Reader(bytes, () -> fellBack = true)
        : new InputStreamReader(bytes, charset.newDecoder());
  }

  private String readHead() {
    char[] chars = new char[HEAD_CHARS];
    int count = 0;
    try (Reader reader = decode(Source.UNWATCHED)) {
      for (int read = 0; read >= 0 && count < chars.length; ) {
        read = reader.read(chars, count, chars.length - count);
        count += Math.max(0, read);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    return new String(chars, 0, count);
  }

  // A snippet pasted from a chat or a README. The line ends stay, so that line numbers hold.
  private static String unfenced(String text) {
    int firstLineEnd = text.indexOf('\n');
    int closing = text.lastIndexOf(FENCE);
    return text.length() < HEAD_CHARS
            && text.startsWith(FENCE)
            && firstLineEnd > 0
            && closing > firstLineEnd
            && text.substring(closing + FENCE.length()).isBlank()
        ? text.substring(firstLineEnd, closing)
        : text;
  }

  private static @Nullable Charset unmarkedUtf16(byte[] start) {
    int[] zeros = new int[2];
    for (int index = 0; index < start.length; index++) {
      zeros[index % 2] += start[index] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) * 3 <= start.length || Math.min(zeros[0], zeros[1]) > 2) {
      return null;
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }
}
