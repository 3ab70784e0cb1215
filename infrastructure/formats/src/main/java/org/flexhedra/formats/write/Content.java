package org.flexhedra.formats.write;

import java.io.IOException;
import java.io.OutputStream;

/** The bytes of one file, made on demand so that a large one never sits in memory. */
@FunctionalInterface
public interface Content {
  /** Writes and flushes the content, and leaves the stream open. */
  void writeTo(OutputStream out) throws IOException;
}
