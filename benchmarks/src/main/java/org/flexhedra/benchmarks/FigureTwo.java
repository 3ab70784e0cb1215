package org.flexhedra.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Scheduler;
import org.flexhedra.benchmarks.race.Entrant;
import org.flexhedra.benchmarks.race.Race;
import org.flexhedra.benchmarks.race.Rules;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.report.Panel;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.internal.Numbers;

/** The paper's Figure 2: the time of each method, against the cars and against the steps. */
final class FigureTwo {
  private static final Rules RULES =
      new Rules(Duration.ofMillis(700), Duration.ofMillis(700), Duration.ofSeconds(40));
  private static final List<Entrant> METHODS =
      List.of(Entrant.DIRECT, Entrant.LIFTED, Entrant.PAPERS_SPLIT, Entrant.PAPERS_FLOW);
  private static final List<Integer> CARS = List.of(100, 1000, 10_000, 100_000, 1_000_000);
  private static final List<Integer> STEPS = List.of(12, 24, 48, 96, 288);
  private static final int USUAL_STEPS = 24;
  private static final int PAPERS_CARS = 8000;

  private final Rules rules;
  private final MarkdownTable table =
      new MarkdownTable(2, "program", "method", "cars", "steps", "seconds", "`auto` takes it");

  private FigureTwo(Rules rules) {
    this.rules = rules;
  }

  static String run(boolean smallest, Path out) throws IOException, InterruptedException {
    FigureTwo figure = new FigureTwo(smallest ? PeerTable.HASTY : RULES);
    List<Panel> panels = new ArrayList<>();
    for (Task task : smallest ? List.of(Task.PRICES) : List.of(Task.PRICES, Task.FLATTEN)) {
      String program = task == Task.PRICES ? "LP" : "QP";
      panels.add(
          figure.panel(
              program,
              "on " + USUAL_STEPS + " steps",
              "cars",
              smallest ? CARS.subList(0, 1) : CARS,
              cars -> new Case(task, Population.WHOLE_STEPS, cars, USUAL_STEPS)));
      if (!smallest) {
        panels.add(
            figure.panel(
                program,
                "of " + Numbers.count(PAPERS_CARS) + " cars",
                "steps",
                STEPS,
                steps -> new Case(task, Population.WHOLE_STEPS, PAPERS_CARS, steps)));
      }
    }
    Panel.save(panels, out.resolve("figure-2.png"));
    return "![Time against cars and steps](figure-2.png)\n\n" + figure.table;
  }

  /** A method's line ends at the first size that it does not finish. */
  private Panel panel(
      String program, String fixed, String varied, List<Integer> sizes, IntFunction<Case> cases)
      throws IOException, InterruptedException {
    Map<Entrant, Map<Integer, Double>> lines = new LinkedHashMap<>();
    List<Entrant> running = new ArrayList<>(METHODS);
    for (int size : sizes) {
      Case work = cases.apply(size);
      String chosen = autosMethod(work);
      Race.run(work, running, rules)
          .forEach(
              (method, timing) -> {
                Map<Integer, Double> line = lines.computeIfAbsent(method, first -> new TreeMap<>());
                if (timing.finished()) {
                  line.put(size, timing.seconds());
                } else {
                  running.remove(method);
                }
                table.row(
                    program,
                    method.title,
                    Numbers.count(work.cars()),
                    Numbers.count(work.steps()),
                    timing.shown(rules),
                    nameOf(method).equals(chosen) ? "yes" : "");
              });
    }
    Panel panel = Panel.ofTimes(program + " " + fixed, varied, sizes);
    lines.forEach((method, line) -> panel.line(nameOf(method), line));
    return panel;
  }

  private static String nameOf(Entrant method) {
    return method.title.replace("`", "");
  }

  private static String autosMethod(Case work) {
    PlanRequest request = new Workload(work).request().scheduler(Scheduler.PROPORTIONAL).build();
    return Planner.standard().plan(request).method().name().toLowerCase(Locale.ROOT);
  }
}
