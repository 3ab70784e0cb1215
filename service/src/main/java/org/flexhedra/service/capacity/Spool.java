package org.flexhedra.service.capacity;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.flexhedra.service.Document;

/**
 * Writes the body of a large response to a temporary file, from which it is then sent. The work
 * that made the body can so end at once. A client that downloads slowly then holds no memory, and
 * none of its tenant's few places in {@link HeavyWork}.
 */
public final class Spool {
  private static final int BUFFER = 1 << 16;

  private Spool() {}

  /** Writes the content, compressed, to a file that goes when the stream is closed. */
  public static InputStream of(Document content) {
    try {
      FileChannel file =
          FileChannel.open(
              Files.createTempFile("flexhedra", ".answer"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      Deflater quick = new Deflater(Deflater.BEST_SPEED);
      try {
        DeflaterOutputStream packed =
            new DeflaterOutputStream(Channels.newOutputStream(file), quick, BUFFER);
        content.writeTo(packed);
        packed.finish();
        return new InflaterInputStream(
            new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER));
      } catch (IOException | RuntimeException failure) {
        file.close();
        throw failure;
      } finally {
        quick.end();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
