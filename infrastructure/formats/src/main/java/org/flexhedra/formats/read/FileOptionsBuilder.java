package org.flexhedra.formats.read;

import java.nio.charset.Charset;
import java.time.ZoneId;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.table.Hints;
import org.jspecify.annotations.Nullable;

/**
 * The options that every kind of file has. Null leaves a matter to the file.
 *
 * @param <B> the builder's own type
 */
public abstract sealed class FileOptionsBuilder<B extends FileOptionsBuilder<B>>
    permits SessionOptions.Builder,
        SeriesOptions.Builder,
        CircuitsOptions.Builder,
        TariffOptions.Builder {
  private @Nullable ZoneId zone;
  private @Nullable DateOrder dateOrder;
  private @Nullable DecimalMark decimalMark;
  private @Nullable String sheet;
  private @Nullable Charset encoding;

  Spelling spelling = Spelling.FLAGS;

  FileOptionsBuilder() {}

  /** Sets the zone of times for which the file gives none; the machine's by default. */
  public B zone(@Nullable ZoneId zone) {
    this.zone = zone;
    return self();
  }

  /** Sets the order of day and month. */
  public B dateOrder(@Nullable DateOrder dateOrder) {
    this.dateOrder = dateOrder;
    return self();
  }

  /** Sets the decimal mark of numbers that are stored as text. */
  public B decimalMark(@Nullable DecimalMark decimalMark) {
    this.decimalMark = decimalMark;
    return self();
  }

  /** Sets a workbook's sheet, by its name or its number from 1. Other files ignore it. */
  public B sheet(@Nullable String sheet) {
    this.sheet = sheet;
    return self();
  }

  /** Sets the encoding of text that has no byte-order mark. */
  public B encoding(@Nullable Charset encoding) {
    this.encoding = encoding;
    return self();
  }

  /** Sets how warnings and skipped rows name options. */
  @Internal
  public B spelling(Spelling spelling) {
    this.spelling = spelling;
    return self();
  }

  abstract B self();

  Hints hints() {
    return new Hints(
        zone == null ? ZoneId.systemDefault() : zone,
        dateOrder == null ? null : dateOrder == DateOrder.DAY_FIRST,
        decimalMark == null ? 0 : decimalMark == DecimalMark.POINT ? '.' : ',',
        sheet,
        encoding,
        "");
  }
}
