package org.flexhedra.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.List;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;

/**
 * The surroundings of a run that the Python package started. All that the run has to say goes to
 * standard output, as one JSON object a line, and names the options as keywords.
 */
public final class ClientConsole extends Console {
  private final PrintStream events;
  private String shownProgress = "";

  /** A console that sends its events to a stream. */
  public ClientConsole(OutputStream events, OutputStream err, Clock clock) {
    super(InputStream.nullInputStream(), err, err, false, clock);
    this.events = new PrintStream(events, true, UTF_8);
  }

  @Override
  public Spelling spelling() {
    return new KeywordSpelling();
  }

  @Override
  public void print(Content content) {
    ByteArrayOutputStream result = new ByteArrayOutputStream();
    try {
      content.writeTo(result);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    send("result", result.toString(UTF_8));
  }

  @Override
  public void note(String message) {
    tell("note", message);
  }

  @Override
  public void warn(String message) {
    tell("warning", message);
  }

  @Override
  public void warn(String message, List<String> cases) {
    send(
        "warning",
        cases.stream()
            .map(each -> "\n  " + printable(each))
            .collect(Collectors.joining("", message, "")));
  }

  @Override
  String whereProblemsAre(boolean listed) {
    return listed ? "in the result's `problems`" : "which the `problems` of a plan list";
  }

  @Override
  public void error(String message) {
    tell("error", message);
  }

  @Override
  public synchronized void showProgress(String task, double share) {
    String progress = (int) (100 * share) + " " + task;
    if (!progress.equals(shownProgress)) {
      shownProgress = progress;
      send("progress", progress);
    }
  }

  private void tell(String event, String message) {
    send(event, printable(spelling().spell(message)));
  }

  private void send(String event, String text) {
    events.println(
        Json.compact(
            json -> {
              json.writeStringField("event", event);
              json.writeStringField("text", text);
            }));
  }
}
