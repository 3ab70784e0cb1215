package org.flexhedra.domain.internal;

import org.flexhedra.domain.InvalidInputException;

/**
 * Refuses work that cannot fit in the heap before allocating for it, so that the user gets advice
 * in place of an {@link OutOfMemoryError}.
 */
public final class Memory {
  private static final double USABLE_SHARE = 0.8;
  private static final long MEGABYTE = 1 << 20;

  private Memory() {}

  /** Throws unless {@code bytes} fit in the heap. {@code what} starts the message. */
  public static void require(long bytes, String what) {
    if (!fits(bytes)) {
      throw refusal(bytes, what);
    }
  }

  public static boolean fits(long bytes) {
    return bytes <= USABLE_SHARE * Runtime.getRuntime().maxMemory();
  }

  /**
   * The error for work that needs too many bytes. {@code what} names the work, and starts the
   * message.
   */
  public static InvalidInputException refusal(long bytes, String what) {
    long heap = Runtime.getRuntime().maxMemory();
    return new InvalidInputException(
        what
            + " would take about "
            + Numbers.count(bytes / MEGABYTE)
            + " MB, too much for a heap of "
            + Numbers.count(heap / MEGABYTE)
            + " MB. Plan fewer cars or steps, or give Java more memory, as with "
            + heapSetting(2 * bytes / (1024 * MEGABYTE) + 1)
            + ".");
  }

  /**
   * The setting that a user types to get a heap of this size. A native image has no start script to
   * read JAVA_OPTS.
   */
  public static String heapSetting(long gigabytes) {
    boolean isImage = System.getProperty("org.graalvm.nativeimage.imagecode") != null;
    return (isImage ? "the argument " : "JAVA_OPTS=") + "-Xmx" + gigabytes + "g";
  }
}
