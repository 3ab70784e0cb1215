package org.flexhedra.cli.options;

import java.util.Optional;
import org.flexhedra.application.Method;
import org.flexhedra.application.SolvingBuilder;
import org.flexhedra.cli.console.Console;
import org.flexhedra.formats.read.TimeText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the optimum is found. */
public final class SolvingOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (the default), split, flow, facets, lifted or direct. All are exact.")
  private Method method = Method.AUTO;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "The backend of facets, lifted and direct: ojalgo (the default) or clarabel.")
  private @Nullable String solver;

  @Option(
      names = "--time-limit",
      paramLabel = "LENGTH",
      description = "Stop optimising after this long, as 60s, with the best plan so far.")
  private @Nullable String timeLimit;

  /** Sets these options on a request. */
  public <B extends SolvingBuilder<B>> B applyTo(B request, Console console) {
    Optional.ofNullable(solver).ifPresent(request::solver);
    if (timeLimit != null) {
      request.timeLimit(TimeText.duration(timeLimit, "--time-limit"));
    }
    return request.method(method).progress(console.progress());
  }
}
