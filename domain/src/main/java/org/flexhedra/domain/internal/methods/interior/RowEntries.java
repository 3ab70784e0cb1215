package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.jspecify.annotations.Nullable;

/**
 * Lists the loads that the built-in solver, {@link PredictorCorrector}, tracks at one of a site's
 * limits. An <em>entry</em> is the energy in one <em>slot</em> (a step, or a part of one), either
 * in all or on one line.
 *
 * <p>The limit's own entries come first, and each has bounds. The other entries only pass through:
 * a limit further up needs them, as the connection needs the kWh of cars behind a limit in amperes.
 * The last entries are for the trips of vehicles, and are equations only at the connection.
 */
final class RowEntries {
  // An entry's channel is 0 for all the energy, and else one more than the place of its side here.
  private static final List<LineRooms.Side> SIDES =
      IntStream.range(0, 2 * SiteLimits.LINES)
          .mapToObj(side -> new LineRooms.Side(side / 2, side % 2 == 1))
          .toList();
  private static final int CHANNELS = 1 + SIDES.size();

  final int firstSlot;
  final int slots;
  final int own;
  final int size;

  /** The bounds of the own entries. */
  final double[] leastKwh;

  final double[] mostKwh;

  /** For each entry, the same entry of the parent, or -1 if nothing above needs it. */
  final int[] inParent;

  // For each entry, its slot times the number of channels, plus its channel.
  private final int[] keys;
  // The trips, in rising order, and the entry of the first.
  private final int[] trips;
  private final int firstTrip;

  private RowEntries(@Nullable RowEntries parent, Stretch stretch, int[] ownKeys, int otherRows) {
    firstSlot = stretch.first;
    slots = stretch.last + 1 - firstSlot;
    own = ownKeys.length;
    trips = stretch.trips.stream().toArray();
    IntStream passing =
        parent == null
            ? IntStream.empty()
            : parent
                .within(firstSlot, stretch.last)
                .map(entry -> parent.keys[entry])
                .filter(key -> Arrays.binarySearch(ownKeys, key) < 0)
                .sorted();
    keys = IntStream.concat(Arrays.stream(ownKeys), passing).toArray();
    firstTrip = keys.length + otherRows;
    size = firstTrip + trips.length;
    inParent =
        IntStream.range(0, size)
            .map(
                entry ->
                    parent == null
                        ? -1
                        : entry < firstTrip
                            ? parent.entryOf(keys[entry])
                            : parent.entryOfTrip(trips[entry - firstTrip]))
            .toArray();
    leastKwh = new double[own];
    mostKwh = new double[own];
  }

  /** The slots from the first to the last, with the trips of the devices that stay in them. */
  record Stretch(int first, int last, BitSet trips) {}

  /**
   * The entries of the connection, or of a circuit's limit in kW. The connection has some other
   * rows before its trips.
   */
  static RowEntries ofBranch(
      CircuitEnergyBounds rooms,
      int branch,
      Stretch stretch,
      @Nullable RowEntries parent,
      int otherRows) {
    RowEntries entries =
        new RowEntries(
            parent,
            stretch,
            IntStream.rangeClosed(stretch.first, stretch.last)
                .map(slot -> slot * CHANNELS)
                .toArray(),
            otherRows);
    int from = stretch.first - rooms.wiring.first[branch];
    System.arraycopy(rooms.leastKwh[branch], from, entries.leastKwh, 0, entries.own);
    System.arraycopy(rooms.mostKwh[branch], from, entries.mostKwh, 0, entries.own);
    return entries;
  }

  /** The entries of a circuit's limit in amperes. */
  static RowEntries ofLines(LineRooms.Lines lines, Stretch stretch, RowEntries parent) {
    RowEntries entries =
        new RowEntries(
            parent,
            stretch,
            lines.rows().stream()
                .flatMapToInt(RowEntries::keysOf)
                .filter(key -> key / CHANNELS >= stretch.first && key / CHANNELS <= stretch.last)
                .sorted()
                .toArray(),
            0);
    for (LineRooms.Row row : lines.rows()) {
      int[] places = entries.entriesOf(row);
      for (int place = 0; place < places.length; place++) {
        if (places[place] >= 0) {
          entries.leastKwh[places[place]] = row.leastKwh()[place];
          entries.mostKwh[places[place]] = row.mostKwh()[place];
        }
      }
    }
    return entries;
  }

  private static IntStream keysOf(LineRooms.Row row) {
    return Arrays.stream(row.slots()).map(slot -> slot * CHANNELS + 1 + SIDES.indexOf(row.side()));
  }

  /** The entry of each of a constraint's slots, or -1 where the slot is none of these. */
  int[] entriesOf(LineRooms.Row row) {
    return keysOf(row).map(this::entryOf).toArray();
  }

  private int entryOf(int key) {
    int entry = Arrays.binarySearch(keys, 0, own, key);
    return entry >= 0 ? entry : Math.max(-1, Arrays.binarySearch(keys, own, keys.length, key));
  }

  int entryOfTrip(int trip) {
    return firstTrip + Arrays.binarySearch(trips, trip);
  }

  /** The entries of the slots from one up to and including another. */
  IntStream within(int from, int to) {
    return IntStream.range(0, keys.length)
        .filter(entry -> slotOf(entry) >= from && slotOf(entry) <= to);
  }

  /** Whether the entries are just the energy of each slot, in order. */
  boolean isPlain() {
    return size == own && size == slots && Arrays.stream(keys).allMatch(key -> key % CHANNELS == 0);
  }

  /** The slot of an entry that is no trip. */
  int slotOf(int entry) {
    return keys[entry] / CHANNELS;
  }

  /** What each kWh that a car takes in an entry's slot adds to the entry. */
  double factor(int entry, LineUse use) {
    int channel = keys[entry] % CHANNELS;
    return channel == 0 ? 1 : SIDES.get(channel - 1).factor(use);
  }
}
