package org.flexhedra.formats.read.internal.source;

/** How much input is read. Each limit is well above what real exports need. */
public final class InputLimits {
  /** A megabyte. */
  public static final long MB = 1 << 20;

  /** The bytes of one input, before and after decompression. */
  public static final long BYTES = 8192 * MB;

  /** The bytes of a workbook, which is held in memory. */
  public static final long DOCUMENT_BYTES = 256 * MB;

  /** The characters of one row. */
  public static final int ROW_CHARS = 1_000_000;

  /** The columns of one table: as many as a spreadsheet has. */
  public static final int COLUMNS = 16_384;

  /** The depth of JSON and XML. */
  public static final int NESTING = 64;

  /** The rows with text in them among which the header must be. */
  public static final int HEADER_ROWS = 100;

  /** The rows of a series. */
  public static final int SERIES_ROWS = 2_000_000;

  /** The bands of a time-of-use table: every quarter hour of a week, with room to spare. */
  public static final int TARIFF_ROWS = 2_500;

  /** The rows of a log that may be skipped, since each is listed. */
  public static final int SKIPPED_ROWS = 1_000_000;

  private static final long EXPANSION = 200;
  private static final long ALWAYS_UNPACKED_BYTES = 32 * MB;

  private InputLimits() {}

  /** The most bytes that this many compressed ones may become. */
  public static long unpackedBytes(long packedBytes) {
    return Math.min(BYTES, Math.max(ALWAYS_UNPACKED_BYTES, EXPANSION * packedBytes));
  }
}
