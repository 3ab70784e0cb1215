package org.flexhedra.formats.read.internal.table;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/** Rows that are made from those of another grid, whose dialect they keep. */
record ReshapedGrid(Grid original, String how, BiConsumer<Predicate<Row>, DoubleConsumer> scanner)
    implements Grid {
  @Override
  public String description() {
    return original.description() + (how.isEmpty() ? "" : ", " + how);
  }

  @Override
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    scanner.accept(visitor, progress);
  }

  @Override
  public List<String> warnings() {
    return original.warnings();
  }

  @Override
  public char separator() {
    return original.separator();
  }

  @Override
  public boolean writesDecimalPoints() {
    return original.writesDecimalPoints();
  }

  @Override
  public int serialShiftDays() {
    return original.serialShiftDays();
  }
}
