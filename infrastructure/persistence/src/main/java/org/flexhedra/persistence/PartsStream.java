package org.flexhedra.persistence;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.IntFunction;

/** A stream whose parts are fetched only when they are reached. */
final class PartsStream extends InputStream {
  private final IntFunction<Optional<InputStream>> parts;
  private Optional<InputStream> current = Optional.of(InputStream.nullInputStream());
  private int next;

  /** {@code parts} gives each by its number, and nothing after the last. */
  PartsStream(IntFunction<Optional<InputStream>> parts) {
    this.parts = parts;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    while (current.isPresent()) {
      int count = current.get().read(into, from, length);
      if (count >= 0) {
        return count;
      }
      current.get().close();
      current = parts.apply(next++);
    }
    return -1;
  }
}
