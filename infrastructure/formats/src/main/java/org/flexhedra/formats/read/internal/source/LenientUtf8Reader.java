package org.flexhedra.formats.read.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Reads UTF-8, and each byte that is not UTF-8 as Windows-1252. One pass is then right for both,
 * however late the first accent comes, and for a file that was edited in both.
 */
final class LenientUtf8Reader extends Reader {
  private static final int BUFFER_SIZE = 1 << 16;

  private final InputStream in;
  private final Runnable onFallback;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
  // No byte gives more than one character, so this never overflows.
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private boolean ended;

  LenientUtf8Reader(InputStream in, Runnable onFallback) {
    this.in = in;
    this.onFallback = onFallback;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      refill();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(buffer, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer is our own, and starts at 0.
  private void refill() throws IOException {
    bytes.compact();
    int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < 0;
    bytes.position(bytes.position() + Math.max(0, read)).flip();
    chars.clear();
    while (decoder.decode(bytes, chars, ended).isError()) {
      chars.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
      onFallback.run();
    }
    chars.flip();
  }
}
