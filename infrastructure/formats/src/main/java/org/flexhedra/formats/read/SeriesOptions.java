package org.flexhedra.formats.read;

import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.table.Hints;
import org.jspecify.annotations.Nullable;

/** What the user says about a series' file. Whatever is not set is settled from the file. */
public final class SeriesOptions {
  private final SeriesKind kind;
  private final Hints hints;
  private final Choice choice;

  final Spelling spelling;

  private SeriesOptions(Builder builder) {
    this.spelling = builder.spelling;
    this.kind = builder.kind;
    this.hints = builder.hints().withTime(builder.time);
    this.choice = builder.choice;
  }

  /** Starts the options for a kind of series. */
  public static Builder builder(SeriesKind kind) {
    return new Builder(kind);
  }

  SeriesKind kind() {
    return kind;
  }

  Hints hints() {
    return hints;
  }

  Choice choice() {
    return choice;
  }

  /** Collects the options. */
  public static final class Builder extends FileOptionsBuilder<Builder> {
    private final SeriesKind kind;
    private Choice choice = Choice.NONE;
    private String time = "";

    private Builder(SeriesKind kind) {
      this.kind = kind;
    }

    /**
     * Says which column holds the values, as {@code NAME[:UNIT]}. The start of a name is enough,
     * and so is a price area where the rows have several. {@code A+B} is the sum of two.
     */
    public Builder column(@Nullable String nameAndUnit) {
      this.choice = nameAndUnit == null ? Choice.NONE : Choice.parse(nameAndUnit);
      return this;
    }

    /**
     * Says which column holds the times, as {@code COLUMN[:end]} or {@code DATE+TIME[:end]}. With
     * {@code :end} each time ends its interval, and with {@code :start} it starts it.
     */
    public Builder time(@Nullable String columnAndMark) {
      this.time = columnAndMark == null ? "" : columnAndMark.strip();
      return this;
    }

    /** The options. */
    public SeriesOptions build() {
      return new SeriesOptions(this);
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
