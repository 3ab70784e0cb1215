package org.flexhedra.formats.read.internal.source;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.flexhedra.domain.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** Named bytes that can be read again and again, and the refusals that name them. */
public final class Source implements AutoCloseable {
  /** For a pass whose progress nobody watches. */
  public static final DoubleConsumer UNWATCHED = fraction -> {};

  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final long size;
  private final Opener opener;
  private final @Nullable Spool spool;

  private interface Opener {
    InputStream open() throws IOException;
  }

  private Source(String name, long size, Opener opener, @Nullable Spool spool) {
    this.name = name;
    this.size = size;
    this.opener = opener;
    this.spool = spool;
    if (size == 0 || size > InputLimits.BYTES) {
      close();
      throw size == 0 ? empty() : tooLarge(InputLimits.BYTES);
    }
  }

  /** A file, or a copy of all that a pipe gives. */
  public static Source ofFile(Path path, String name) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      if (file.isDirectory()) {
        throw new InvalidInputException(name + " is a folder. Name a file in it.");
      }
      try (InputStream bytes = Files.newInputStream(path)) {
        return file.isRegularFile()
            ? new Source(name, file.size(), () -> Files.newInputStream(path), null)
            : spool(name, bytes);
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Bytes in memory, which the caller must leave unchanged. */
  public static Source ofBytes(String name, byte[] bytes) {
    return new Source(name, bytes.length, () -> new ByteArrayInputStream(bytes), null);
  }

  /** A private copy of a stream, which is left open. */
  public static Source spool(String name, InputStream bytes) {
    try {
      Spool spool = Spool.of(bytes, InputLimits.BYTES + 1);
      return new Source(name, spool.size(), spool::open, spool);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** What messages call it. */
  public String name() {
    return name;
  }

  /** Its bytes as stored, before any decompression. */
  public long size() {
    return size;
  }

  /** Whether {@link #open} decompresses it. */
  public boolean isGzip() {
    try (InputStream bytes = opener.open()) {
      return startsAsGzip(bytes);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The content from its start, decompressed. {@code progress} gets the fraction read. */
  public InputStream open(DoubleConsumer progress) {
    boolean gzip = isGzip();
    try {
      InputStream stored =
          new MeteredStream(
              opener.open(), count -> progress.accept(Math.min(1, (double) count / size)));
      return gzip ? unpack(stored) : stored;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Up to {@code count} bytes from the start of the content. */
  public byte[] head(int count) {
    try (InputStream bytes = open(UNWATCHED)) {
      return bytes.readNBytes(count);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Refuses content that is too large to hold in memory, once it is decompressed. */
  public void requireAtMost(long limitBytes) {
    long count = 0;
    try (InputStream bytes = open(UNWATCHED)) {
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int read = 0;
          read >= 0 && Math.max(size, count) <= limitBytes;
          read = bytes.read(buffer)) {
        count += read;
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    if (Math.max(size, count) > limitBytes) {
      throw tooLarge(limitBytes);
    }
  }

  /** A refusal that goes on from the name: "has no rows." */
  public InvalidInputException refusal(String predicate) {
    return new InvalidInputException(name + " " + predicate);
  }

  /** A refusal of one line. */
  public InvalidInputException refusal(long line, String sentence) {
    return new InvalidInputException(name + ", line " + line + ": " + sentence);
  }

  /** The refusal of content that is nothing but white space. */
  public InvalidInputException empty() {
    return refusal("is empty. Export or download it again.");
  }

  private InvalidInputException tooLarge(long limitBytes) {
    return refusal(
        "is larger than " + limitBytes / InputLimits.MB + " MB, the most for its kind. Split it.");
  }

  /** The refusal of content that expands too far. */
  public InvalidInputException expandsTooFar(long limitBytes) {
    return refusal(
        "unpacks to more than "
            + limitBytes / InputLimits.MB
            + " MB, the most for its size. If that is right, give its rows as a plain CSV file.");
  }

  /** The refusal for a failed read. */
  public InvalidInputException unreadable(IOException cause) {
    return unreadable(name, cause);
  }

  private static InvalidInputException unreadable(String name, IOException cause) {
    String fault;
    if (cause instanceof NoSuchFileException) {
      fault = " does not exist. Check the path.";
    } else if (cause instanceof AccessDeniedException) {
      fault = " cannot be read: permission denied. Check its owner and mode.";
    } else if (cause instanceof ZipException || cause instanceof EOFException) {
      fault = " is compressed, but damaged or cut short. Export or download it again.";
    } else {
      fault = " cannot be read: " + cause.getMessage() + ".";
    }
    return new InvalidInputException(name + fault, cause);
  }

  @Override
  public void close() {
    try {
      if (spool != null) {
        spool.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private InputStream unpack(InputStream stored) throws IOException {
    long limit = InputLimits.unpackedBytes(size);
    try {
      return new MeteredStream(
          new GZIPInputStream(new BufferedInputStream(stored), BUFFER_BYTES),
          count -> {
            if (count > limit) {
              throw expandsTooFar(limit);
            }
          });
    } catch (IOException e) {
      stored.close();
      throw e;
    }
  }

  private static boolean startsAsGzip(InputStream bytes) throws IOException {
    return bytes.read() == 0x1f && bytes.read() == 0x8b;
  }
}
