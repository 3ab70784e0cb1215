package org.flexhedra.formats.read;

import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.table.Hints;

/** What the user says about a file of circuits. Whatever is not set is settled from the file. */
public final class CircuitsOptions {
  final Hints hints;
  final Spelling spelling;

  private CircuitsOptions(Builder builder) {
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
    public CircuitsOptions build() {
      return new CircuitsOptions(this);
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
