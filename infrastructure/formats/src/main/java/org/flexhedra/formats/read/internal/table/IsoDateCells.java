package org.flexhedra.formats.read.internal.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/**
 * XLSX may store a date as ISO text, in a cell of type "d". The parser knows no such type, so we
 * make it text.
 */
final class IsoDateCells {
  private static final String TYPE = " t=\"d";

  private boolean inTag;
  private int matched;

  /** Takes a sheet's next byte, and says whether it is the "d" of such a type. */
  boolean isTypeEndedBy(byte next) {
    inTag = next == '<' || (inTag && next != '>');
    matched = inTag && next == TYPE.charAt(matched) ? matched + 1 : next == ' ' ? 1 : 0;
    boolean isEnded = matched == TYPE.length();
    matched = isEnded ? 0 : matched;
    return isEnded;
  }

  /** A copy of a checked workbook in which those cells are text. */
  static byte[] asText(byte[] workbook) throws IOException {
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    try (ZipFile zip =
            ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(workbook))
                .get();
        ZipOutputStream out = new ZipOutputStream(copy)) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream content = zip.getInputStream(part)) {
          if (part.getName().contains("worksheets/")) {
            new IsoDateCells().retype(content, out);
          } else {
            content.transferTo(out);
          }
        }
      }
    }
    return copy.toByteArray();
  }

  private void retype(InputStream sheet, OutputStream out) throws IOException {
    byte[] buffer = new byte[1 << 16];
    ByteArrayOutputStream retyped = new ByteArrayOutputStream();
    for (int read = sheet.read(buffer); read >= 0; read = sheet.read(buffer)) {
      int from = 0;
      for (int index = 0; index < read; index++) {
        if (isTypeEndedBy(buffer[index])) {
          retyped.write(buffer, from, index - from);
          retyped.writeBytes("str".getBytes(StandardCharsets.US_ASCII));
          from = index + 1;
        }
      }
      retyped.write(buffer, from, read - from);
      retyped.writeTo(out);
      retyped.reset();
    }
  }
}
