package org.flexhedra.domain.fleet;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.UserText;
import org.jspecify.annotations.Nullable;

/**
 * The most power that a battery takes at each state of charge, written as {@code 0:150 80:150
 * 100:15}. It is linear between its points, and level beyond them.
 */
@Internal
public final class ChargingCurve {
  private static final int MOST_POINTS = 201;

  private final double[] socs;
  private final double[] kws;

  private ChargingCurve(double[] socs, double[] kws) {
    this.socs = socs;
    this.kws = kws;
  }

  /**
   * The curve that a text describes.
   *
   * @throws InvalidInputException with a phrase that says what is wrong
   */
  public static ChargingCurve of(String text) {
    String[] points = text.strip().replaceAll("\\s*:\\s*", ":").split("[\\s;]+|,\\s+", -1);
    if (points.length < 2 || points.length > MOST_POINTS) {
      throw refusal(text, "needs from 2 to " + MOST_POINTS + " points");
    }
    double[] socs = new double[points.length];
    double[] kws = new double[points.length];
    for (int point = 0; point < points.length; point++) {
      if (!points[point].matches("\\d+([.,]\\d+)?%?:\\d+([.,]\\d+)?")) {
        throw refusal(text, "has the point " + UserText.quote(points[point]));
      }
      String[] pair = points[point].replace("%", "").replace(',', '.').split(":", -1);
      socs[point] = Double.parseDouble(pair[0]);
      kws[point] = Session.quantity("the curve's power", Double.parseDouble(pair[1]), "kW");
      if (socs[point] > 100 || (point > 0 && socs[point] <= socs[point - 1])) {
        throw refusal(text, "has states of charge that do not rise from 0 to 100");
      }
    }
    if (socs[socs.length - 1] <= 1) {
      throw refusal(text, "ends at a state of charge of 1% or less");
    }
    return new ChargingCurve(socs, kws);
  }

  private static InvalidInputException refusal(String text, String fault) {
    return new InvalidInputException(
        "curve "
            + UserText.quote(text)
            + " "
            + fault
            + "; write each point as percent:kW, as in 0:150 80:150 100:15");
  }

  /** The most power at a state of charge. */
  public double kwAt(double soc) {
    int found = Arrays.binarySearch(socs, soc);
    int after = found >= 0 ? found : -found - 1;
    if (after == 0 || after == socs.length) {
      return kws[Math.min(after, socs.length - 1)];
    }
    double share = (soc - socs[after - 1]) / (socs[after] - socs[after - 1]);
    return kws[after - 1] + share * (kws[after] - kws[after - 1]);
  }

  /** This curve with none of its points below a power. */
  public ChargingCurve atLeast(double kw) {
    return new ChargingCurve(socs, Arrays.stream(kws).map(own -> Math.max(own, kw)).toArray());
  }

  /**
   * The highest constant power at which a battery passes from one state of charge to a higher one.
   */
  public double leastKw(double fromSoc, double toSoc) {
    double least = Math.min(kwAt(fromSoc), kwAt(toSoc));
    for (int point = 0; point < socs.length; point++) {
      least = socs[point] > fromSoc && socs[point] < toSoc ? Math.min(least, kws[point]) : least;
    }
    return least;
  }

  /**
   * The states of charge, in a range and at its ends, between which the power is linear on a
   * charger of some power.
   */
  public double[] cornersBetween(double fromSoc, double toSoc, double chargerKw) {
    DoubleStream crossings =
        IntStream.range(1, socs.length)
            .filter(point -> (kws[point - 1] - chargerKw) * (kws[point] - chargerKw) < 0)
            .mapToDouble(
                point ->
                    socs[point - 1]
                        + (socs[point] - socs[point - 1])
                            * (chargerKw - kws[point - 1])
                            / (kws[point] - kws[point - 1]));
    DoubleStream inside =
        DoubleStream.concat(Arrays.stream(socs), crossings)
            .filter(soc -> soc > fromSoc + 1e-9 && soc < toSoc - 1e-9);
    return DoubleStream.concat(inside, DoubleStream.of(fromSoc, toSoc))
        .sorted()
        .distinct()
        .toArray();
  }

  /**
   * The least time in which a battery passes from one state of charge to a higher one, on a charger
   * of some power. It is infinite if the curve falls to 0 on the way.
   *
   * @param kwhPerPercent the energy at the charger that raises the state of charge by one
   */
  public double hoursBetween(double fromSoc, double toSoc, double chargerKw, double kwhPerPercent) {
    double[] corners = cornersBetween(fromSoc, Math.max(fromSoc, toSoc), chargerKw);
    double hours = 0;
    for (int corner = 1; corner < corners.length; corner++) {
      double startKw = Math.min(chargerKw, kwAt(corners[corner - 1]));
      double endKw = Math.min(chargerKw, kwAt(corners[corner]));
      double hoursPerKwh =
          Math.abs(startKw - endKw) <= 1e-9 * startKw
              ? 1 / startKw
              : Math.log(startKw / endKw) / (startKw - endKw);
      hours += (corners[corner] - corners[corner - 1]) * kwhPerPercent * hoursPerKwh;
    }
    return hours;
  }

  /**
   * The state of charge after some hours on a charger of some power, if the battery takes all that
   * it can.
   *
   * @param kwhPerPercent the energy at the charger that raises the state of charge by one
   */
  public double socAfter(double fromSoc, double hours, double chargerKw, double kwhPerPercent) {
    double highest = fromSoc + chargerKw * hours / kwhPerPercent;
    if (leastKw(fromSoc, highest) >= chargerKw) {
      return highest;
    }
    double[] corners = cornersBetween(fromSoc, highest, chargerKw);
    double hoursLeft = hours;
    for (int corner = 1; corner < corners.length; corner++) {
      double start = corners[corner - 1];
      double needed = hoursBetween(start, corners[corner], chargerKw, kwhPerPercent);
      if (!(needed < hoursLeft)) {
        // The power is linear in the state of charge, so it changes exponentially in time.
        double startKw = Math.min(chargerKw, kwAt(start));
        double kwPerPercent =
            (Math.min(chargerKw, kwAt(corners[corner])) - startKw) / (corners[corner] - start);
        double exponent = kwPerPercent * hoursLeft / kwhPerPercent;
        return start
            + startKw
                * hoursLeft
                / kwhPerPercent
                * (exponent == 0 || startKw == 0 ? 1 : Math.expm1(exponent) / exponent);
      }
      hoursLeft -= needed;
    }
    return highest;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ChargingCurve curve
        && Arrays.equals(socs, curve.socs)
        && Arrays.equals(kws, curve.kws);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(socs) + Arrays.hashCode(kws);
  }

  @Override
  public String toString() {
    return IntStream.range(0, socs.length)
        .mapToObj(point -> plain(socs[point]) + ":" + plain(kws[point]))
        .collect(Collectors.joining(" "));
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
