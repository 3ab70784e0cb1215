package org.flexhedra.domain.goal;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Spacing;

/**
 * A price on each kW of the site's highest load in a billing period. Only the load in the charge's
 * own times counts, such as summer weekdays from 16:00 to 21:00. Those times follow the wall clock
 * of the horizon's zone.
 */
public final class DemandCharge {
  private static final int DAY = 86_400;
  private static final int LONGEST_NAME = 100;
  // Seasons are tried on a year that has every date.
  private static final int LEAP_YEAR = 2024;

  private final String name;
  private final List<Band> bands;

  /** Seconds from the midnight of a day. No band crosses midnight. */
  private record Band(
      int from, int to, Set<DayOfWeek> days, Predicate<LocalDate> dates, double price) {}

  private DemandCharge(String name, List<Band> bands) {
    this.name = name;
    this.bands = bands;
  }

  /** A charge on the highest load at any time. */
  public static DemandCharge of(String name, double pricePerKw) {
    return builder(name)
        .add(
            LocalTime.MIDNIGHT,
            LocalTime.MIDNIGHT,
            EnumSet.allOf(DayOfWeek.class),
            EnumSet.allOf(Month.class),
            pricePerKw)
        .build();
  }

  /** Starts a charge that has no times yet. */
  public static Builder builder(String name) {
    return new Builder(name);
  }

  /** What the bill and a peak so far call the charge. */
  public String name() {
    return name;
  }

  /**
   * The price per kW in the billing period that a time lies in, or 0 if the charge is out of
   * season.
   */
  @Internal
  public double priceAt(Instant time, Billing billing, ZoneId zone) {
    return pricesInPeriodOf(LocalDate.ofInstant(time, zone), billing).max().orElse(0);
  }

  private DoubleStream pricesInPeriodOf(LocalDate date, Billing billing) {
    LocalDate first = billing.firstDayOf(date);
    List<LocalDate> dates =
        first
            .datesUntil(billing == Billing.MONTH ? first.plusMonths(1) : first.plusYears(1))
            .toList();
    return bands.stream()
        .filter(band -> dates.stream().anyMatch(band.dates))
        .mapToDouble(Band::price);
  }

  /** A period has one peak, and so can have only one price. */
  void requireOnePrice(Billing billing) {
    for (Month month : billing == Billing.MONTH ? Month.values() : new Month[] {Month.JANUARY}) {
      double[] prices =
          pricesInPeriodOf(LocalDate.of(LEAP_YEAR, month, 1), billing).distinct().toArray();
      if (prices.length > 1) {
        throw new InvalidInputException(
            "The demand charge "
                + UserText.quote(name)
                + " has the prices "
                + Numbers.plain(prices[0])
                + " and "
                + Numbers.plain(prices[1])
                + (billing == Billing.MONTH
                    ? " in " + month.getDisplayName(TextStyle.FULL, Locale.ENGLISH)
                    : " in one year")
                + ", where it has one peak. Give each price a name of its own"
                + (billing == Billing.MONTH ? "." : ", or set " + Option.BILLING + " month."));
      }
    }
  }

  /** Whether any of the time between two seconds since the epoch is among the charge's times. */
  @Internal
  public boolean counts(long start, long end, ZoneId zone) {
    LocalDateTime local = LocalDateTime.ofInstant(Instant.ofEpochSecond(start), zone);
    LocalDate date = local.toLocalDate();
    long from = local.toLocalTime().toSecondOfDay();
    for (long to = from + end - start; to > 0; from -= DAY, to -= DAY, date = date.plusDays(1)) {
      for (Band band : bands) {
        if (band.from < to
            && band.to > from
            && band.days.contains(date.getDayOfWeek())
            && band.dates.test(date)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether every hour of the week counts, in the months that have the charge. */
  @Internal
  public boolean countsAllHours() {
    return bands.stream()
        .allMatch(band -> band.from == 0 && band.to == DAY && band.days.size() == 7);
  }

  /**
   * The longest step of at most an hour on whose boundaries all the charge's times start and end.
   */
  @Internal
  public long resolutionSeconds() {
    return bands.stream()
        .flatMapToLong(band -> LongStream.of(band.from, band.to))
        .reduce(3600, Spacing::commonDivisor);
  }

  /** Collects the times of a charge. They all share one peak. */
  public static final class Builder {
    private final String name;
    private final List<Band> bands = new ArrayList<>();

    private Builder(String name) {
      if (name.isBlank()
          || name.length() > LONGEST_NAME
          || name.contains("=")
          || name.chars().anyMatch(Character::isISOControl)) {
        throw new InvalidInputException(
            UserText.quote(name)
                + " is no name for a demand charge. Give one line of 1 to "
                + LONGEST_NAME
                + " characters, with no equals sign.");
      }
      this.name = name;
    }

    /**
     * Adds a time of day on some days of some months. A time whose end is not after its start
     * crosses midnight, and belongs to the day on which it starts. The price may differ between
     * billing periods, but not within one.
     */
    public Builder add(
        LocalTime from, LocalTime to, Set<DayOfWeek> days, Set<Month> months, double pricePerKw) {
      Set<Month> own = Set.copyOf(months);
      return addOnDates(from, to, days, date -> own.contains(date.getMonth()), pricePerKw);
    }

    /** The same on some dates, which must be the same in each year. */
    @Internal
    public Builder addOnDates(
        LocalTime from,
        LocalTime to,
        Set<DayOfWeek> days,
        Predicate<LocalDate> dates,
        double pricePerKw) {
      if (!(pricePerKw >= 0 && pricePerKw <= 1e15)) {
        throw new InvalidInputException(
            "The demand charge "
                + UserText.quote(name)
                + " has the price "
                + Numbers.plain(pricePerKw)
                + ". Give a price per kW from 0 to 1e15.");
      }
      boolean crossesMidnight = !to.isAfter(from);
      bands.add(
          new Band(
              from.toSecondOfDay(),
              crossesMidnight ? DAY : to.toSecondOfDay(),
              Set.copyOf(days),
              dates,
              pricePerKw));
      if (crossesMidnight && to.isAfter(LocalTime.MIDNIGHT)) {
        bands.add(
            new Band(
                0,
                to.toSecondOfDay(),
                days.stream().map(day -> day.plus(1)).collect(Collectors.toSet()),
                dates,
                pricePerKw));
      }
      return this;
    }

    /** The charge. Times with a price of 0 are no part of it. */
    public DemandCharge build() {
      return new DemandCharge(name, bands.stream().filter(band -> band.price > 0).toList());
    }
  }
}
