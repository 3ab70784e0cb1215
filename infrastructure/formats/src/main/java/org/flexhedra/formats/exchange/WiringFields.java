package org.flexhedra.formats.exchange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.aggregate.SiteWiring;

/**
 * A site's circuits in an aggregate's or a dispatch's file: one object for each, the connection
 * first.
 */
final class WiringFields {
  private static final double GREATEST_KW = 1e30;

  private WiringFields() {}

  /**
   * The fields of each circuit, by its number. A parent comes before the circuits that it feeds.
   */
  static List<Map<String, Object>> of(SiteWiring wiring) {
    Circuits tree = wiring.tree();
    List<Map<String, Object>> circuits = new ArrayList<>();
    for (int circuit = 0; circuit < tree.size(); circuit++) {
      Map<String, Object> fields = new LinkedHashMap<>();
      if (circuit != Circuits.CONNECTION) {
        fields.put("circuit", tree.name(circuit));
        fields.put("parent", tree.name(tree.parent(circuit)));
      }
      if (Double.isFinite(tree.limitKw(circuit))) {
        fields.put("limit_kw", tree.limitKw(circuit));
      }
      Optional.ofNullable(wiring.limitsKw().get(circuit))
          .ifPresent(kw -> fields.put("limits", rows(kw, Double.POSITIVE_INFINITY)));
      Optional.ofNullable(wiring.loadsKw().get(circuit))
          .ifPresent(kw -> fields.put("other_load", rows(kw, 0)));
      circuits.add(fields);
    }
    return circuits;
  }

  /** Rows of first step, last step and kW. Steps that have the usual value get none. */
  private static List<double[]> rows(double[] kw, double usualKw) {
    List<double[]> rows = new ArrayList<>();
    for (int first = 0, step = 1; first < kw.length; step++) {
      if (step == kw.length || kw[step] != kw[first]) {
        if (kw[first] != usualKw) {
          rows.add(new double[] {first, step - 1, kw[first]});
        }
        first = step;
      }
    }
    return rows;
  }

  /** Reads a site's wiring. Its circuits are numbered as they are listed. */
  static SiteWiring read(Document site, int steps) {
    List<Document> circuits = site.objects("circuits");
    site.require(
        !circuits.isEmpty() && !circuits.get(0).has("circuit") && !circuits.get(0).has("limit_kw"),
        "circuits");
    Circuits tree = treeOf(site, circuits.subList(1, circuits.size()));
    SortedMap<Integer, double[]> limitsKw = new TreeMap<>();
    SortedMap<Integer, double[]> loadsKw = new TreeMap<>();
    for (int circuit = 0; circuit < circuits.size(); circuit++) {
      Document own = circuits.get(circuit);
      own.require(
          circuit == Circuits.CONNECTION
              || tree.numberOf(own.get("circuit", String.class)) == circuit,
          "circuit");
      if (own.has("limits")) {
        limitsKw.put(circuit, perStep(own, "limits", steps, Double.POSITIVE_INFINITY));
      }
      if (own.has("other_load")) {
        loadsKw.put(circuit, perStep(own, "other_load", steps, 0));
      }
    }
    return new SiteWiring(tree, limitsKw, loadsKw);
  }

  private static Circuits treeOf(Document site, List<Document> circuits) {
    Circuits.Builder tree = Circuits.builder();
    try {
      for (Document own : circuits) {
        tree.add(
            own.get("circuit", String.class),
            own.get("parent", String.class),
            own.has("limit_kw") ? own.get("limit_kw", Double.class) : Double.POSITIVE_INFINITY);
      }
      return tree.build();
    } catch (InvalidInputException wrong) {
      throw site.damaged("its \"circuits\" form no tree with limits from 0 up");
    }
  }

  private static double[] perStep(Document circuit, String key, int steps, double usualKw) {
    double[] kw = Vectors.filled(steps, usualKw);
    int next = 0;
    for (double[] row : circuit.list(key, double[].class)) {
      circuit.require(row.length == 3 && Math.abs(row[2]) < GREATEST_KW, key);
      int first = (int) circuit.whole(row[0], next, steps - 1, key);
      next = 1 + (int) circuit.whole(row[1], first, steps - 1, key);
      Arrays.fill(kw, first, next, row[2]);
    }
    return kw;
  }
}
