package org.flexhedra.cli.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.cli.console.Console;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.OutputFolder;
import org.flexhedra.formats.write.RunNotes;
import org.jspecify.annotations.Nullable;

/** The files of one run. It knows every input, so that no output can replace one. */
public final class Workspace implements RunInputs {
  final Console console;
  private final OptionValues values;

  private final RunNotes notes = new RunNotes();
  private final List<Path> inputs = new ArrayList<>();
  private boolean standardInputUsed;
  private @Nullable ZoneId aggregatesZone;

  /** Starts a run. */
  public Workspace(Console console, OptionValues values) {
    this.console = console;
    this.values = values;
  }

  /** The options of the run. */
  public OptionValues values() {
    return values;
  }

  /** Its logs of sessions. */
  public Logs logs() {
    return new Logs(this);
  }

  @Override
  public Spelling spelling() {
    return console.spelling();
  }

  /** The zone of the run. */
  @Override
  public ZoneId zone() {
    return values
        .zone()
        .or(() -> Optional.ofNullable(aggregatesZone))
        .orElse(console.clock().getZone());
  }

  /** What has been read, and how long things took. */
  @Override
  public RunNotes notes() {
    return notes;
  }

  /** Reads a file, or standard input for a dash. */
  @Override
  public <T> T read(String name, Function<Input, T> reader) {
    long start = System.nanoTime();
    try (Input input = open(name)) {
      return reader.apply(input);
    } finally {
      notes.time("read", Duration.ofNanos(System.nanoTime() - start));
    }
  }

  /**
   * Opens the files of a stored plan. They count as no inputs, since the next plan may replace
   * them.
   */
  public static Function<String, Input> planIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new InvalidInputException(
          folder + " is no folder. Name the one that plan --out wrote.");
    }
    return name -> Input.ofFile(folder.resolve(name));
  }

  /** What messages call a file that the user named. */
  public static String nameOf(String name) {
    return name.equals("-") ? "standard input" : name;
  }

  private Input open(String name) {
    if (!name.equals("-")) {
      inputs.add(Path.of(name));
      return Input.ofFile(Path.of(name), name);
    }
    if (standardInputUsed) {
      throw new InvalidInputException("Only one input can be standard input (-). Name a file.");
    }
    standardInputUsed = true;
    // A shell may have redirected a file here, and that is an input too.
    inputs.add(Path.of("/dev/stdin"));
    return Input.spool(nameOf(name), console.in());
  }

  /** Reads an aggregate. Without --zone, the first one's zone becomes the run's. */
  public Aggregate aggregate(Input input) {
    Aggregate fleet = AggregateFile.read(input);
    aggregatesZone = Objects.requireNonNullElse(aggregatesZone, fleet.horizon().zone());
    tell(
        new Reading(
            input.name(),
            "an aggregate of "
                + Wording.counted(fleet.cars(), "car")
                + "; times without a zone are in "
                + Names.ofZone(zone()),
            List.of()));
    if (values.zone().isEmpty()
        && !fleet.horizon().zone().normalized().equals(zone().normalized())) {
      console.warn(
          input.name()
              + " was made in "
              + Names.ofZone(fleet.horizon().zone())
              + ", but the first file's zone is kept, and tariffs will follow it. To choose, set "
              + Option.ZONE
              + ".");
    }
    return fleet.shownIn(zone());
  }

  /** Writes one file, if one was asked for; gzipped if its name ends in .gz. */
  public void writeFile(@Nullable Path file, Content content) {
    if (file == null) {
      return;
    }
    Path whole = file.toAbsolutePath().normalize();
    String name = String.valueOf(whole.getFileName());
    Content packed =
        out -> {
          GZIPOutputStream gzip = new GZIPOutputStream(out);
          content.writeTo(gzip);
          gzip.finish();
        };
    write(
        folder(Objects.requireNonNullElse(whole.getParent(), whole), List.of(name)),
        Map.of(name, name.endsWith(".gz") ? packed : content));
  }

  /** Tells the user how a file was read, so that a misreading cannot be silent. */
  @Override
  public void tell(Reading reading) {
    notes.add(reading);
    console.note("Read " + reading.source() + ": " + reading.description());
    reading.warnings().forEach(console::warn);
  }

  /** The folder for these files. Call it when all inputs are read. */
  public OutputFolder folder(Path path, Collection<String> names) {
    return OutputFolder.check(path, names, inputs);
  }

  /** Writes a plan's files, and removes those of an earlier plan that this one does not have. */
  public void writePlan(Path path, Map<String, Content> files) {
    OutputFolder folder = folder(path, files.keySet());
    write(folder, files);
    PlanFiles.OCCASIONAL.forEach(
        (name, header) -> {
          if (!files.containsKey(name)
              && inputs.stream().noneMatch(input -> input.endsWith(name))) {
            folder.removeOutdated(name, header);
          }
        });
  }

  /** Writes files, with a progress bar, and notes the time. */
  public void write(OutputFolder folder, Map<String, Content> contents) {
    Map<String, Content> timed = new LinkedHashMap<>();
    contents.forEach(
        (name, content) -> {
          double share = timed.size() / (double) contents.size();
          timed.put(
              name,
              out -> {
                console.showProgress("write", share);
                long start = System.nanoTime();
                content.writeTo(out);
                notes.time("write", Duration.ofNanos(System.nanoTime() - start));
              });
        });
    folder.write(timed);
  }
}
