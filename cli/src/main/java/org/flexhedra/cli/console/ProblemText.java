package org.flexhedra.cli.console;

import java.util.List;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.Wording;

/** Counts the rows that had a problem, and shows the first few of each kind. */
public final class ProblemText {
  private static final int SHOWN = 3;

  private ProblemText() {}

  /** {@code listed} says whether this run writes them all to a file. */
  public static void report(Console console, String source, List<Problem> all, boolean listed) {
    for (Problem.Action action : Problem.Action.values()) {
      List<Problem> problems = all.stream().filter(problem -> problem.action() == action).toList();
      if (problems.isEmpty()) {
        continue;
      }
      console.warn(Wording.counted(problems.size(), "row") + " " + Names.ofState(action) + ":");
      for (Problem problem : problems.subList(0, Math.min(SHOWN, problems.size()))) {
        console.note("  " + source + ", line " + problem.line() + ": " + problem.reason() + ".");
      }
      if (problems.size() > SHOWN) {
        console.note(
            "  and "
                + Numbers.count(problems.size() - SHOWN)
                + (listed ? " more, in problems.csv." : " more, which plan --out lists."));
      }
    }
  }
}
