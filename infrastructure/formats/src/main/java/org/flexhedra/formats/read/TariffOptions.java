package org.flexhedra.formats.read;

import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.table.Hints;

/**
 * What the user says about a tariff, or a table of demand charges. Whatever is not set is settled
 * from the file.
 */
public final class TariffOptions {
  final Hints hints;
  final Spelling spelling;

  private TariffOptions(Builder builder) {
    hints = builder.hints();
    spelling = builder.spelling;
  }

  /** Starts the options. */
  public static Builder builder() {
    return new Builder();
  }

  /** Collects the options. */
  public static final class Builder extends FileOptionsBuilder<Builder> {
    private Builder() {}

    /** The options. */
    public TariffOptions build() {
      return new TariffOptions(this);
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
