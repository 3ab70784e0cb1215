package org.flexhedra.service;

import java.io.IOException;
import java.io.OutputStream;

/** The bytes of one file, written on demand so that a large file never sits in memory. */
@FunctionalInterface
public interface Document {
  /** Writes and flushes the bytes, and leaves the stream open. */
  void writeTo(OutputStream out) throws IOException;
}
