package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;

/**
 * How long a car that states nothing is taken to stay, and how much it is taken to need. A guess is
 * cautious: the stay is short, and the energy high.
 *
 * @param staySeconds 0 if there is no guess
 * @param energyKwh NaN if there is no guess
 */
public record StayGuess(long staySeconds, double energyKwh) {
  public static final StayGuess NONE = new StayGuess(0, Double.NaN);

  private static final int FEWEST_OF_A_DRIVER = 3;
  private static final int MOST_OF_A_DRIVER = 10;
  private static final int FEWEST_OF_A_FLEET = 10;
  private static final int MOST_OF_A_FLEET = 200;
  private static final double CAUTION = 0.1;

  /** The guess from a driver's last stays, else from the fleet's, else this one. */
  public StayGuess refinedBy(History history, Optional<String> driver) {
    List<Session> ofDriver =
        driver
            .map(
                name ->
                    latest(
                        history,
                        past -> past.detail(Detail.DRIVER).equals(Optional.of(name)),
                        MOST_OF_A_DRIVER))
            .orElse(List.of());
    if (ofDriver.size() >= FEWEST_OF_A_DRIVER) {
      return of(ofDriver);
    }
    List<Session> ofFleet = latest(history, past -> true, MOST_OF_A_FLEET);
    return ofFleet.size() >= FEWEST_OF_A_FLEET ? of(ofFleet) : this;
  }

  /** This guess, with the other's stay or energy where it has none. */
  public StayGuess or(StayGuess other) {
    return new StayGuess(
        staySeconds > 0 ? staySeconds : other.staySeconds,
        Double.isNaN(energyKwh) ? other.energyKwh : energyKwh);
  }

  private static List<Session> latest(History history, Predicate<Session> counts, int most) {
    List<Session> all = history.byArrival();
    return IntStream.range(0, all.size())
        .mapToObj(back -> all.get(all.size() - 1 - back))
        .filter(counts)
        .limit(most)
        .toList();
  }

  private static StayGuess of(List<Session> stays) {
    int passedOver = (int) (CAUTION * stays.size());
    long[] seconds =
        stays.stream()
            .mapToLong(past -> Duration.between(past.arrival(), past.departure()).toSeconds())
            .sorted()
            .toArray();
    double[] kwh = stays.stream().mapToDouble(Session::energyKwh).sorted().toArray();
    return new StayGuess(seconds[passedOver], kwh[kwh.length - 1 - passedOver]);
  }
}
