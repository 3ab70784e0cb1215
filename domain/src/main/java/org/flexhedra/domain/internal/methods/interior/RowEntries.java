package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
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

  private RowEntries(@Nullable RowEntries parent, int firstSlot, int lastSlot, int[] ownKeys) {

    this.firstSlot = firstSlot;
    slots = lastSlot + 1 - firstSlot;
    own = ownKeys.length;
    IntStream passing =
        Arrays.stream(parent == null ? new int[0] : parent.keys)
            .filter(
                key ->
                    key >= firstSlot * CHANNELS
                        && key < (lastSlot + 1) * CHANNELS
                        && Arrays.binarySearch(ownKeys, key) < 0)
            .sorted();
    keys = IntStream.concat(Arrays.stream(ownKeys), passing).toArray();
    size = keys.length;
    inParent = Arrays.stream(keys).map(key -> parent == null ? -1 : parent.entryOf(key)).toArray();
    leastKwh = new double[own];
    mostKwh = new double[own];
  }

  /** The entries of the connection, or of a circuit's limit in kW. */
  static RowEntries ofBranch(CircuitEnergyBounds rooms, int branch, @Nullable RowEntries parent) {
    int first = rooms.wiring.first[branch];
    int last = rooms.wiring.last[branch];
    RowEntries entries =
        new RowEntries(
            parent,
            first,
            last,
            IntStream.rangeClosed(first, last).map(slot -> slot * CHANNELS).toArray());
    System.arraycopy(rooms.leastKwh[branch], 0, entries.leastKwh, 0, entries.own);
    System.arraycopy(rooms.mostKwh[branch], 0, entries.mostKwh, 0, entries.own);
    return entries;
  }

  /** The entries of a circuit's limit in amperes. */
  static RowEntries ofLines(LineRooms.Lines lines, RowEntries parent) {
    RowEntries entries =
        new RowEntries(
            parent,
            lines.first(),
            lines.last(),
            lines.rows().stream().flatMapToInt(RowEntries::keysOf).sorted().toArray());
    for (LineRooms.Row row : lines.rows()) {
      int[] places = entries.entriesOf(row);
      for (int place = 0; place < places.length; place++) {
        entries.leastKwh[places[place]] = row.leastKwh()[place];
        entries.mostKwh[places[place]] = row.mostKwh()[place];
      }
    }
    return entries;
  }

  private static IntStream keysOf(LineRooms.Row row) {
    return Arrays.stream(row.slots()).map(slot -> slot * CHANNELS + 1 + SIDES.indexOf(row.side()));
  }

  /** The entry of each of a constraint's slots. */
  int[] entriesOf(LineRooms.Row row) {
    return keysOf(row).map(this::entryOf).toArray();
  }

  private int entryOf(int key) {
    int entry = Arrays.binarySearch(keys, 0, own, key);
    return entry >= 0 ? entry : Math.max(-1, Arrays.binarySearch(keys, own, size, key));
  }

  /** Whether the entries are just the energy of each slot, in order. */
  boolean isPlain() {
    return size == own && size == slots && Arrays.stream(keys).allMatch(key -> key % CHANNELS == 0);
  }

  /** An entry's slot, counted from the first. */
  int placeOf(int entry) {
    return keys[entry] / CHANNELS - firstSlot;
  }

  /** What each kWh that a car takes in an entry's slot adds to the entry. */
  double factor(int entry, LineUse use) {
    int channel = keys[entry] % CHANNELS;
    return channel == 0 ? 1 : SIDES.get(channel - 1).factor(use);
  }
}
