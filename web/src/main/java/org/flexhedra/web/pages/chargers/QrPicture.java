package org.flexhedra.web.pages.chargers;

import io.nayuki.qrcodegen.QrCode;

/**
 * A QR code, as the path of an SVG whose side is {@code size} long. Each stroke is a run of dark
 * modules.
 */
public record QrPicture(int size, String path) {
  // Scanners need this many light modules around a code.
  private static final int MARGIN = 4;

  static QrPicture of(String text) {
    QrCode code = QrCode.encodeText(text, QrCode.Ecc.MEDIUM);
    StringBuilder path = new StringBuilder();
    for (int row = 0; row < code.size; row++) {
      for (int column = 0; column < code.size; column++) {
        boolean isDark = code.getModule(column, row);
        if (isDark && !code.getModule(column - 1, row)) {
          path.append('M').append(MARGIN + column).append(' ').append(MARGIN + row + 0.5);
        }
        if (isDark && !code.getModule(column + 1, row)) {
          path.append('H').append(MARGIN + column + 1);
        }
      }
    }
    return new QrPicture(code.size + 2 * MARGIN, path.toString());
  }
}
