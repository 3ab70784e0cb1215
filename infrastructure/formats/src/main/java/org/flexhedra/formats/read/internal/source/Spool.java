package org.flexhedra.formats.read.internal.source;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** A stream's copy in a temporary file that only its owner can read, gone with the process. */
final class Spool implements Closeable {
  private final FileChannel file;
  private long size;

  private Spool() throws IOException {
    file = FileChannel.open(Files.createTempFile("flexhedra", ".in"), READ, WRITE, DELETE_ON_CLOSE);
  }

  /** Copies until the stream ends or at least {@code enoughBytes} have come. */
  static Spool of(InputStream bytes, long enoughBytes) throws IOException {
    Spool spool = new Spool();
    try {
      spool.fill(bytes, enoughBytes);
      return spool;
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  long size() {
    return size;
  }

  InputStream open() {
    if (!file.isOpen()) {
      throw new IllegalStateException("This input is closed.");
    }
    return new Cursor();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void fill(InputStream bytes, long enoughBytes) throws IOException {
    byte[] buffer = new byte[1 << 16];
    for (int read = bytes.read(buffer);
        read >= 0 && size < enoughBytes;
        read = bytes.read(buffer)) {
      ByteBuffer chunk = ByteBuffer.wrap(buffer, 0, read);
      while (chunk.hasRemaining()) {
        size += file.write(chunk);
      }
    }
  }

  private final class Cursor extends InputStream {
    private long position;

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = file.read(ByteBuffer.wrap(buffer, offset, length), position);
      position += Math.max(0, read);
      return read;
    }

    // The gzip reader asks this before it looks for a further member.
    @Override
    public int available() {
      return (int) Math.min(Integer.MAX_VALUE, size - position);
    }
  }
}
