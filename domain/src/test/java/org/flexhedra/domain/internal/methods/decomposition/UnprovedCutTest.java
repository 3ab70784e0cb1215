package org.flexhedra.domain.internal.methods.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.methods.optimise.ShortcutScheduler;
import org.flexhedra.domain.internal.methods.split.LayerBlock;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;

class UnprovedCutTest {
  private static final Horizon DAY =
      Horizon.of(
          Instant.parse("2026-01-15T12:00:00Z"),
          Instant.parse("2026-01-16T12:00:00Z"),
          Duration.ofHours(2));

  /** A block that cuts at random whenever it may guess. */
  private static final class Reckless implements Block<Reckless> {
    private final int[] elements;
    private final Envelope fleet;
    private final LayerBlock careful;
    private final Random random;

    Reckless(int[] elements, Envelope fleet, Random random) {
      this.elements = elements;
      this.fleet = fleet;
      this.careful = LayerBlock.whole(fleet, false);
      this.random = random;
    }

    @Override
    public int[] elements() {
      return elements;
    }

    @Override
    public double totalKwh() {
      return careful.totalKwh();
    }

    @Override
    public double[] floorKwh() {
      return careful.floorKwh();
    }

    @Override
    public double[] ceilingKwh() {
      return careful.ceilingKwh();
    }

    @Override
    public double[] energyKwh() {
      return careful.energyKwh();
    }

    @Override
    public Cut<Reckless> settle(double[] targetKwh, boolean mayGuess, Deadline deadline) {
      Cut<LayerBlock> right = careful.settle(targetKwh, false, deadline);
      if (right == null) {
        return null;
      }
      boolean[] early = new boolean[elements.length];
      Arrays.stream(right.early().elements()).forEach(place -> early[place] = true);
      int wrong = random.nextInt(early.length);
      int alike = Orders.select(elements, early, early[wrong]).length;
      early[wrong] ^= mayGuess && alike > 1;
      return new Cut<>(part(early, true), part(early, false), mayGuess);
    }

    private Reckless part(boolean[] early, boolean keepEarly) {
      return new Reckless(
          Orders.select(elements, early, keepEarly), fleet.part(early, keepEarly), random);
    }
  }

  @Test
  void wrongGuessesChangeNeitherTheLoadNorTheVerdictOnALimit() {
    int feasible = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Cars cars =
          new Cars(
              Fleet.of(
                  FleetProfile.PAPER.sessions(12, seed, LocalDate.of(2026, 1, 15), ZoneOffset.UTC)),
              DAY,
              false);
      Envelope fleet = Envelope.of(cars);
      double unitKwh = fleet.unitKwh();
      double[] limitKwh = Vectors.filled(DAY.steps(), unitKwh * (0.9 + 0.6 * random.nextDouble()));
      SeparableCost cost =
          seed % 2 == 0
              ? SeparableCost.linear(
                  random.ints(DAY.steps(), 0, 4).asDoubleStream().toArray(), 0, limitKwh)
              : SeparableCost.distanceTo(
                  random.doubles(DAY.steps(), 0, 2 * unitKwh).toArray(), limitKwh);

      Optional<FoundLoad> byFlow =
          SeparableSolver.flow(fleet, cars, Network.plain(cars), ShortcutScheduler.NONE)
              .solve(cost, Deadline.none(), share -> {});
      Optional<Decomposition<Reckless>> guessed =
          Decomposition.solve(
              new Reckless(Orders.identity(DAY.steps()), fleet, random),
              cost,
              unitKwh,
              Deadline.none(),
              share -> {});

      assertThat(guessed.isPresent()).as("seed " + seed).isEqualTo(byFlow.isPresent());
      if (byFlow.isPresent()) {
        feasible++;
        assertThat(Arrays.copyOf(guessed.get().energyKwh, DAY.steps()))
            .as("seed " + seed)
            .containsExactly(byFlow.get().energyKwh, within(1e-8));
      }
    }
    assertThat(feasible).isBetween(50, 170);
  }
}
