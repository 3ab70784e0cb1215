package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.control.LiveCircuitLoads;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.jspecify.annotations.Nullable;

/**
 * The load on the site's grid connection, or on one electrical circuit, compared with its power
 * limit. The dashboard of a live fleet (a {@link Board}) shows it, so that an operator can spot an
 * overload.
 *
 * @param name empty for the connection
 * @param nowKw its planned load at this second
 * @param meanKw its planned mean load in the step under way
 * @param limitKw the lowest limit in force at this second, which is infinite if there is none
 * @param isLimitTemporary whether that is a temporary limit
 * @param meanShare the share of its limit that it uses on the mean of the step under way
 * @param fullestShare the most of its limit that it uses on the mean of a step to come
 * @param reading its meter's last reading, if it has a meter
 * @param lines L1 to L3, if it has a limit in amperes
 */
public record BoardCircuit(
    String name,
    double nowKw,
    double meanKw,
    double limitKw,
    boolean isLimitTemporary,
    double meanShare,
    double fullestShare,
    @Nullable PowerReading reading,
    boolean isMeterSilent,
    List<Line> lines) {
  /**
   * The current on one line at this second.
   *
   * @param name such as L2
   * @param measuredA null unless a meter's last reading is recent and had currents
   */
  public record Line(String name, double plannedA, @Nullable Double measuredA, double limitA) {
    private static Line of(int limit, SiteLoads site, Optional<Meter> meter) {
      SiteLimits limits = site.loads.site;
      int line = limits.lineOf(limit);
      return new Line(
          "L" + (line + 1),
          site.loads.nowKw(limit) / limits.kwPerAmp(),
          meter
              .filter(own -> own.showsLines() && !own.isSilent(site.now))
              .map(own -> own.last().amps().get(line))
              .orElse(null),
          limits.limitA(limits.circuitOf(limit)));
    }

    public boolean isMeasured() {
      return measuredA != null;
    }

    /** As measured if it is, and else as planned. */
    public double loadA() {
      return measuredA == null ? plannedA : measuredA;
    }

    public double shareNow() {
      return share(loadA(), limitA);
    }

    /** Whether the current exceeds the limit by more than rounding. */
    public boolean isOverloaded() {
      return Math.abs(loadA()) > 1.005 * limitA + 0.1;
    }
  }

  static BoardCircuit of(int circuit, SiteLoads site) {
    LiveCircuitLoads loads = site.loads;
    String name = loads.tree.name(circuit);
    double[] meanKw = loads.meanKw(circuit);
    double[] meanLimitKw = loads.limitKw(circuit);
    double limitKw = site.reported.limitNowKw(circuit);
    Optional<Meter> meter = site.reports.meterOf(name);
    return new BoardCircuit(
        name,
        loads.nowKw(circuit),
        meanKw[0],
        limitKw,
        site.lowerLimits(circuit, site.now, site.now + 1)
            .anyMatch(limit -> limit.limitKw() <= limitKw),
        share(meanKw[0], meanLimitKw[0]),
        IntStream.range(0, meanKw.length)
            .mapToDouble(step -> share(meanKw[step], meanLimitKw[step]))
            .max()
            .orElse(0),
        meter
            .map(Meter::last)
            .map(last -> new PowerReading(last.totalKw(), Instant.ofEpochSecond(last.heardAt())))
            .orElse(null),
        meter.filter(own -> own.isSilent(site.now)).isPresent(),
        loads.site.linesOf(circuit).mapToObj(limit -> Line.of(limit, site, meter)).toList());
  }

  /** A circuit is as full when it feeds in as when it draws. One that is switched off is full. */
  private static double share(double kw, double limitKw) {
    return limitKw > 0 ? Math.abs(kw) / limitKw : 1;
  }

  public boolean hasLimit() {
    return Double.isFinite(limitKw);
  }

  /** Whether it has a meter that still reports. */
  public boolean isMeasured() {
    return reading != null && !isMeterSilent;
  }

  /** Its load at this second: as measured if it is, and else as planned. */
  public double loadKw() {
    return reading == null || isMeterSilent ? nowKw : reading.kw();
  }

  public double shareNow() {
    return share(loadKw(), limitKw);
  }

  /**
   * Whether the load exceeds the limit by more than rounding, at this second or on the step's mean.
   * The mean does not count under a temporary limit, as it may include time before that limit.
   */
  public boolean isOverloaded() {
    return Math.abs(loadKw()) > 1.005 * limitKw + Uptake.IDLE_KW / 2
        || (!isLimitTemporary && meanShare >= 1.005);
  }

  /** The most that it uses of any of its limits, at this second or on the step's mean. */
  double fullness() {
    return lines.stream()
        .mapToDouble(Line::shareNow)
        .reduce(Math.max(shareNow(), meanShare), Math::max);
  }
}
