package org.flexhedra.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.Arrays;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;

/**
 * CSV records as bytes, for the tables that have millions. Numbers, times and plain ids go straight
 * in, which is several times faster than by way of strings. Any other text is left to the CSV
 * library.
 */
final class Rows {
  private final Timestamps times;
  private byte[] bytes = new byte[1 << 16];
  private int size;

  Rows(ZoneId zone) {
    times = new Timestamps(zone);
  }

  /** A user's text as a cell, to be given to {@link #cell}. */
  static byte[] cellOf(String text) {
    String guarded = FormulaGuard.added(text);
    for (int at = 0; at < guarded.length(); at++) {
      // The comma, the quote, the hash and the line ends all lie below the hyphen.
      if (guarded.charAt(at) < '-') {
        return Csv.quoted(guarded).getBytes(UTF_8);
      }
    }
    return guarded.getBytes(UTF_8);
  }

  Rows cell(byte[] cell) {
    makeRoom(cell.length);
    System.arraycopy(cell, 0, bytes, size, cell.length);
    return endCell(size + cell.length);
  }

  Rows time(long epochSecond) {
    makeRoom(Timestamps.MOST_BYTES);
    return endCell(times.put(epochSecond, bytes, size));
  }

  Rows decimal(double value) {
    makeRoom(Decimals.MOST_BYTES);
    return endCell(Decimals.put(value, bytes, size));
  }

  void endRecord() {
    bytes[size - 1] = '\n';
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
  }

  private Rows endCell(int end) {
    bytes[end] = ',';
    size = end + 1;
    return this;
  }

  private void makeRoom(int cellBytes) {
    if (size + cellBytes >= bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + cellBytes));
    }
  }
}
