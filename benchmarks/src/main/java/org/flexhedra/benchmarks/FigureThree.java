package org.flexhedra.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.benchmarks.inner.Homothet;
import org.flexhedra.benchmarks.inner.Zonotope;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.report.Panel;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.WholeStepCar;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * The paper's Figure 3: what the inner approximations lose. Steps are hours, so a step's kWh are
 * its kW.
 */
final class FigureThree {
  private static final int STEPS = 24;
  private static final int PAPERS_CARS = 100;
  private static final List<Double> REACHES = List.of(0.1, 0.25, 0.5, 1.0);
  private static final List<Double> DRAWN_REACHES = List.of(0.5, 1.0);

  private final Aggregate exact;
  private final Zonotope zonotope;
  private final Homothet homothet;
  private final double[] evenKwh = new double[STEPS];

  private FigureThree(List<WholeStepCar> cars) {
    Horizon day = Population.horizon(STEPS);
    exact = Aggregate.of(WholeStepCar.fleet(cars, day), day);
    zonotope = new Zonotope(cars, STEPS);
    homothet = new Homothet(cars, STEPS);
    for (WholeStepCar car : cars) {
      IntStream.range(car.first(), car.end())
          .forEach(step -> evenKwh[step] += car.energyKwh() / car.length());
    }
  }

  static String run(boolean smallest, Path out) throws IOException {
    int cars = smallest ? 4 : PAPERS_CARS;
    FigureThree figure = new FigureThree(WholeStepCar.draw(cars, STEPS, 1));
    MarkdownTable table = new MarkdownTable(1, "measure", "exact", "zonotope", "homothet");
    List<Panel> panels = new ArrayList<>();
    for (double reach : REACHES) {
      double[] signal = figure.signal(reach);
      List<double[]> loads =
          List.of(
              figure.nearest(signal),
              figure.zonotope.nearest(signal),
              figure.homothet.nearest(signal));
      String title = "Signal at " + Math.round(100 * reach) + "%";
      addRow(
          table,
          title + ": miss",
          loads,
          load -> Vectors.norm(Vectors.minus(load, signal), 2) / Vectors.norm(signal, 2));
      if (DRAWN_REACHES.contains(reach)) {
        panels.add(panel(title, loads));
      }
    }
    figure.addSaving(table);
    Panel.save(panels, out.resolve("figure-3.png"));
    return "![Tracking a generation signal](figure-3.png)\n\n"
        + table
        + "\nThe homothet is "
        + MarkdownTable.figure(figure.homothet.scale())
        + " times the mean of the "
        + cars
        + " cars.\n";
  }

  /**
   * Part of the way from even charging to the nearest that the fleet can come to a day of sun and
   * wind.
   */
  private double[] signal(double reach) {
    Random gusts = new Random(1);
    double[] generation = new double[STEPS];
    Arrays.setAll(
        generation,
        hour ->
            Math.max(0, StrictMath.sin((hour - 5.5) * Math.PI / 12))
                + 0.6
                + 0.25 * StrictMath.sin(hour * Math.PI / 4)
                + 0.1 * gusts.nextGaussian());
    double[] followed =
        nearest(Vectors.scaled(generation, Vectors.sum(evenKwh) / Vectors.sum(generation)));
    return Vectors.plus(Vectors.scaled(evenKwh, 1 - reach), Vectors.scaled(followed, reach));
  }

  private double[] nearest(double[] signal) {
    return Planner.standard()
        .optimise(OptimiseRequest.builder(exact).track(Series.perStep(signal)).build())
        .load()
        .powerKw();
  }

  private void addSaving(MarkdownTable table) {
    double[] prices = Workload.prices(STEPS);
    List<double[]> loads =
        List.of(
            exact.vertex(Orders.ascending(prices)),
            zonotope.cheapest(prices),
            homothet.cheapest(prices));
    addRow(
        table,
        "Prices: saving on even charging",
        loads,
        load -> 1 - Vectors.dot(prices, load) / Vectors.dot(prices, evenKwh));
  }

  private static void addRow(
      MarkdownTable table, String measure, List<double[]> loads, ToDoubleFunction<double[]> share) {
    table.row(
        Stream.concat(
                Stream.of(measure),
                loads.stream()
                    .map(
                        load ->
                            String.format(Locale.ROOT, "%.1f%%", 100 * share.applyAsDouble(load))))
            .toArray(String[]::new));
  }

  private static Panel panel(String title, List<double[]> loads) {
    Panel panel = Panel.ofLoads(title);
    List<String> names = List.of("signal, and exact", "zonotope", "homothet");
    for (int at = 0; at < names.size(); at++) {
      double[] load = loads.get(at);
      panel.line(
          names.get(at),
          IntStream.range(0, STEPS)
              .boxed()
              .collect(Collectors.toMap(hour -> hour, hour -> load[hour])));
    }
    return panel;
  }
}
