package org.flexhedra.formats.read;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;

/**
 * Named content that can be read more than once. Each factory throws {@link InvalidInputException}
 * if the content is missing, unreadable, empty or too large. Close it when it has been read.
 */
public final class Input implements AutoCloseable {
  private final Source source;

  private Input(Source source) {
    this.source = source;
  }

  /** A file, which messages call by its path. A pipe is copied, as by {@link #spool}. */
  public static Input ofFile(Path path) {
    return ofFile(path, path.toString());
  }

  /** A file, which messages call {@code name}. */
  public static Input ofFile(Path path, String name) {
    return new Input(Source.ofFile(path, name));
  }

  /** Bytes in memory. They are not copied, so leave them unchanged. */
  public static Input ofBytes(String name, byte[] bytes) {
    return new Input(Source.ofBytes(name, bytes));
  }

  /**
   * Standard input or an upload, copied to a private temporary file that {@link #close} deletes.
   * The stream is read to its end, and left open.
   */
  public static Input spool(String name, InputStream bytes) {
    return new Input(Source.spool(name, bytes));
  }

  /** What messages call it. */
  public String name() {
    return Spelling.FLAGS.spell(source.name());
  }

  /**
   * The content from its start, decompressed if it is gzip. Reading throws {@link
   * InvalidInputException} beyond the limit on decompression.
   */
  public InputStream open() {
    return source.open(Source.UNWATCHED);
  }

  /** The first 65,536 characters for a person to look at, unless the content is not text. */
  @Internal
  public Optional<String> startOfText() {
    return Optional.of(new Text(source, null).head()).filter(head -> head.indexOf('\0') < 0);
  }

  /** Deletes the temporary copy, if there is one. */
  @Override
  public void close() {
    source.close();
  }

  Source source() {
    return source;
  }
}
