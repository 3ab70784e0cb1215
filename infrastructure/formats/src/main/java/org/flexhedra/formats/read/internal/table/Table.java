package org.flexhedra.formats.read.internal.table;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Publisher;
import org.flexhedra.formats.read.internal.source.Source;

/** Named columns and their rows, from any container, with the warnings that reading them gave. */
public final class Table {

  private final Source source;
  private final Hints hints;
  private final Grid grid;
  private final Header header;
  private final List<ColumnName> names;
  private final Publisher publisher;

  private final Samples samples;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> assumptions = new LinkedHashSet<>();
  private boolean lacksYears;

  Table(Source source, Hints hints, Found found) {
    this.source = source;
    this.hints = hints;
    this.grid = found.grid();
    this.header = found.header();
    this.publisher = Publisher.of(header.names(), header.preamble());
    this.names = header.names().stream().map(publisher::name).toList();
    this.samples = new Samples(this::scan, names.size());
    if (samples.head().isEmpty()) {
      throw source.refusal("has a header but no rows. Export it again with some.");
    }
  }

  /**
   * The same data in another shape.
   *
   * @param how what the description says of the change, or an empty text
   * @param scanner shows a visitor each new row, until it returns false
   */
  public Table reshaped(
      List<String> newNames, String how, BiConsumer<Predicate<Row>, DoubleConsumer> scanner) {
    Header newHeader = new Header(newNames, 0, header.preamble(), header.score());
    Table reshaped =
        new Table(source, hints, new Found(new ReshapedGrid(grid, how, scanner), newHeader));
    reshaped.warnings.addAll(warnings);
    reshaped.lacksYears = lacksYears;
    return reshaped;
  }

  /** Notes that the year in this table's dates only stands in for one that the file lacks. */
  public Table withoutYears() {
    lacksYears = true;
    return this;
  }

  /** Whether the file gave its dates no year. */
  public boolean lacksYears() {
    return lacksYears;
  }

  /** The names of all columns, as written. */
  public List<String> names() {
    return header.names();
  }

  /** Where the table comes from. */
  public Source source() {
    return source;
  }

  /** What the user says about it. */
  public Hints hints() {
    return hints;
  }

  /** Who published it. */
  public Publisher publisher() {
    return publisher;
  }

  /** The name of a column, counted from 0. */
  public ColumnName name(int column) {
    return names.get(column);
  }

  /** The columns whose names pass a test. */
  public List<Integer> columns(Predicate<ColumnName> test) {
    return IntStream.range(0, names.size()).filter(at -> test.test(name(at))).boxed().toList();
  }

  /** The names of these columns, for a message. */
  public String listed(List<Integer> columns) {
    return UserText.listed(columns.stream().map(column -> name(column).text()).toList());
  }

  /** A sentence that lists every column. */
  public String allColumns() {
    return "Its columns are " + UserText.listed(header.names()) + ".";
  }

  /** The cells above the header, or the values beside the rows in a document. */
  public List<String> preamble() {
    return header.preamble();
  }

  /** The field separator, or 0 if this is not separated text. */
  public char separator() {
    return grid.separator();
  }

  /** Whether, with no sign to the contrary, the point in {@code 1.234} is a decimal mark. */
  public boolean writesDecimalPoints() {
    return grid.writesDecimalPoints();
  }

  /** The days to add to a serial date. */
  public int serialShiftDays() {
    return grid.serialShiftDays();
  }

  /** Shows the visitor each row below the header, until it returns false. */
  public void scan(Predicate<Row> visitor) {
    scan(visitor, Source.UNWATCHED);
  }

  /** The same, telling {@code progress} the fraction of the input that has been read. */
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    int lastLine = header.lastLine();
    grid.scan(row -> row.line() <= lastLine || visitor.test(row), progress);
  }

  /** Shows the visitor every row, while another thread splits the rows that follow. */
  public void scanAll(Consumer<Row> visitor, DoubleConsumer progress) {
    ReadAhead.scan(this::scan, visitor, progress);
  }

  /** The first rows. */
  public List<Row> head() {
    return samples.head();
  }

  /** The first rows that have a value in a column, however late they come. */
  public List<Row> sample(int column) {
    return samples.of(column);
  }

  /** The first rows that pass a test, as many as make a sample. */
  public List<Row> first(Predicate<Row> test) {
    return samples.first(test);
  }

  /** Whether a row of separated text has cells beyond the header, so that others have shifted. */
  public boolean overflows(Row row) {
    return row.width() > names.size() && grid.separator() != 0;
  }

  /** Why an overflowing row cannot be used, as a phrase. */
  public String overflow(Row row) {
    return "the row has %d fields but the header has %d; put quotes around a value that holds \"%s\""
        .formatted(row.width(), names.size(), grid.separator());
  }

  /** Whether a row repeats the header, as in files that were joined. */
  public boolean repeatsHeader(Row row) {
    return row.filled().equals(header.names().stream().filter(name -> !name.isEmpty()).toList());
  }

  /** Adds a warning that goes on from the source's name. */
  public void warn(String predicate) {
    warnings.add(source.name() + " " + predicate);
  }

  /** Changes the warnings that came after the first few. */
  public void reword(int kept, UnaryOperator<String> change) {
    List<String> later = warnings.stream().skip(kept).toList();
    later.forEach(warnings::remove);
    later.stream().map(change).forEach(warnings::add);
  }

  /** Adds to the description something that was assumed, and is too sure for a warning. */
  public void assume(String phrase) {
    assumptions.add(", " + phrase);
  }

  /** The warnings so far. */
  public List<String> warnings() {
    grid.warnings().forEach(this::warn);
    return List.copyOf(warnings);
  }

  /** The container and the publisher, for people. */
  public String description() {
    return (source.isGzip() ? "gzipped " : "")
        + grid.description()
        + (publisher.title().isEmpty() ? "" : " (" + publisher.title() + ")")
        + String.join("", assumptions);
  }
}
