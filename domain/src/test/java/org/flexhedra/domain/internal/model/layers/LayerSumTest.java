package org.flexhedra.domain.internal.model.layers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The three ways to add layers up, against a sorted map. */
class LayerSumTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 11, 64, 130})
  void eachWayGivesTheSameSortedSums(int steps) {
    Random random = new Random(steps);
    int[] firsts = random.ints(3000, 0, steps).sorted().toArray();
    List<LayerSum> ways =
        List.of(new LayerRow(steps, firsts.length), new LayerGrid(steps), new LayerTable(steps));
    Map<Long, Double> expected = new TreeMap<>();
    for (int first : firsts) {
      int last = first + random.nextInt(steps - first);
      int count = 1 + random.nextInt(last - first + 1);
      double kwh = 1 + random.nextInt(9);
      expected.merge(Layers.key(first, last, count), kwh, Double::sum);
      ways.forEach(way -> way.add(first, last, count, kwh));
    }

    for (LayerSum way : ways) {
      Layers sum = way.toLayers();
      assertThat(
              IntStream.range(0, sum.size())
                  .mapToObj(
                      at ->
                          Map.entry(
                              Layers.key(sum.first(at), sum.last(at), sum.count(at)), sum.kwh(at)))
                  .toList())
          .isEqualTo(List.copyOf(expected.entrySet()));
    }
  }
}
