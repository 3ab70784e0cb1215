package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the least that is an XLSX workbook. */
final class Workbooks {
  static final String SHEET = "xl/worksheets/sheet1.xml";

  private Workbooks() {}

  /** The parts of a workbook. Each sheet is a name, then rows of cells that are split by bars. */
  static Map<String, String> parts(boolean from1904, String... sheets) {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder listed = new StringBuilder();
    StringBuilder related = new StringBuilder();
    for (int number = 1; number <= sheets.length; number++) {
      List<String> lines = sheets[number - 1].lines().toList();
      listed.append(
          "<sheet name=\"%s\" sheetId=\"%d\" r:id=\"r%d\"/>"
              .formatted(lines.get(0), number, number));
      related.append(
          "<Relationship Id=\"r%d\" Target=\"worksheets/sheet%d.xml\"/>".formatted(number, number));
      parts.put("xl/worksheets/sheet" + number + ".xml", sheet(lines.subList(1, lines.size())));
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName=\"/xl/workbook.xml\""
            + " ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml\"/></Types>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships\"><workbookPr date1904=\"%s\"/><sheets>%s</sheets></workbook>"
            .formatted(from1904 ? "1" : "0", listed));
    return parts;
  }

  static byte[] of(String... sheets) {
    return zip(parts(false, sheets));
  }

  static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        ZipEntry entry = new ZipEntry(part.getKey());
        entry.setTime(1_700_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** A cell is a number if it starts with #, a formula's result if with =, and else text. */
  private static String sheet(List<String> rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    for (int row = 1; row <= rows.size(); row++) {
      xml.append("<row r=\"").append(row).append("\">");
      String[] cells = rows.get(row - 1).split("\\|", -1);
      for (int column = 0; column < cells.length; column++) {
        String cell = cells[column];
        String start = "<c r=\"" + (char) ('A' + column) + row + "\"";
        if (cell.startsWith("#") || cell.startsWith("=")) {
          xml.append(
              start
                  + (cell.startsWith("=") ? "><f>1+1</f><v>" : "><v>")
                  + cell.substring(1)
                  + "</v></c>");
        } else if (!cell.isEmpty()) {
          xml.append(start + " t=\"inlineStr\"><is><t>" + cell + "</t></is></c>");
        }
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }
}
