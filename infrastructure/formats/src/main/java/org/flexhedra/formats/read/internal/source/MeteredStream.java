package org.flexhedra.formats.read.internal.source;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** Tells a watcher how many bytes have been read so far. */
final class MeteredStream extends FilterInputStream {
  private final LongConsumer watcher;
  private long count;

  MeteredStream(InputStream bytes, LongConsumer watcher) {
    super(bytes);
    this.watcher = watcher;
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    if (next >= 0) {
      watcher.accept(++count);
    }
    return next;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = in.read(buffer, offset, length);
    if (read > 0) {
      count += read;
      watcher.accept(count);
    }
    return read;
  }
}
