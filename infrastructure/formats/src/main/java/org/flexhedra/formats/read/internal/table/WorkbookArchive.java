package org.flexhedra.formats.read.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;

/** Unpacks a workbook once without keeping it, to refuse what its parser would trust. */
final class WorkbookArchive {
  private static final long MOST_UNPACKED_BYTES = 2048 * InputLimits.MB;
  private static final int MOST_COLUMN_LETTERS = 3;

  private final Source source;
  private final long limit;
  private long unpacked;
  private boolean hasIsoDates;

  private WorkbookArchive(Source source) {
    this.source = source;
    this.limit = Math.min(MOST_UNPACKED_BYTES, InputLimits.unpackedBytes(source.size()));
  }

  /** Checks a workbook, and says whether it has cells that {@link IsoDateCells} must retype. */
  static boolean check(Source source, byte[] bytes) throws IOException {
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.stream().noneMatch(part -> part.getName().endsWith("workbook.xml"))) {
        throw source.refusal(
            zip.getEntry("content.xml") != null
                ? "is an OpenDocument file. Save it as XLSX or CSV."
                : "is a zip archive but not an XLSX workbook. Unpack it, and name a file in it.");
      }
      WorkbookArchive archive = new WorkbookArchive(source);
      for (ZipArchiveEntry part : parts) {
        // XLSX allows no others, and the library would reach for decoders that we do not ship.
        if (part.getMethod() != ZipEntry.STORED && part.getMethod() != ZipEntry.DEFLATED) {
          throw source.refusal(
              "is packed by zip method %d, which XLSX does not allow. Save it again as XLSX or CSV."
                  .formatted(part.getMethod()));
        }
        try (InputStream content = zip.getInputStream(part)) {
          archive.check(part, content);
        }
      }
      return archive.hasIsoDates;
    }
  }

  private void check(ZipArchiveEntry part, InputStream content) throws IOException {
    boolean isSheet = part.getName().contains("worksheets/");
    CellAddresses addresses = new CellAddresses();
    IsoDateCells dates = new IsoDateCells();
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    for (int read = content.read(buffer); read >= 0; read = content.read(buffer)) {
      size += read;
      unpacked += read;
      if (unpacked > limit) {
        throw source.expandsTooFar(limit);
      }
      // Only sheets are streamed; the other parts are held in memory.
      if (!isSheet && size > InputLimits.DOCUMENT_BYTES) {
        throw source.expandsTooFar(InputLimits.DOCUMENT_BYTES);
      }
      checksum.update(buffer, 0, read);
      for (int index = 0; isSheet && index < read; index++) {
        addresses.accept(buffer[index]);
        hasIsoDates |= dates.isTypeEndedBy(buffer[index]);
      }
    }
    if (checksum.getValue() != part.getCrc()) {
      throw new IOException("The checksum of " + part.getName() + " is wrong.");
    }
  }

  /** Watches for {@code r="ZZZZZZ1"}, for which the parser would make a row that wide. */
  private static final class CellAddresses {
    private static final String OPENING = " r=\"";

    private int matched;

    void accept(byte next) throws IOException {
      if (matched < OPENING.length()) {
        matched = next == OPENING.charAt(matched) ? matched + 1 : next == ' ' ? 1 : 0;
      } else if (!Character.isLetter(next)) {
        matched = 0;
      } else if (++matched > OPENING.length() + MOST_COLUMN_LETTERS) {
        throw new IOException("A cell lies beyond the last column.");
      }
    }
  }
}
