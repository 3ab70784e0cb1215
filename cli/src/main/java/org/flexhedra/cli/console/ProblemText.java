package org.flexhedra.cli.console;

import java.util.ArrayList;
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
      List<String> cases = new ArrayList<>();
      for (Problem problem : problems.subList(0, Math.min(SHOWN, problems.size()))) {
        cases.add(source + ", line " + problem.line() + ": " + problem.reason() + ".");
      }
      if (problems.size() > SHOWN) {
        cases.add(
            "and "
                + Numbers.count(problems.size() - SHOWN)
                + " more, "
                + console.whereProblemsAre(listed)
                + ".");
      }
      console.warn(
          Wording.counted(problems.size(), "row") + " " + Names.ofState(action) + ":", cases);
    }
  }
}
