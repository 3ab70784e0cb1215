package org.flexhedra.domain.goal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/**
 * A site's wiring: a tree of named circuits below the connection, each of which may have a limit.
 * It never changes.
 */
public final class Circuits {
  /** The most circuits that a tree may have. */
  public static final int MAX_CIRCUITS = 100_000;

  /** The most circuits from the connection to a car. */
  public static final int MAX_DEPTH = 32;

  /**
   * The number of the connection. The circuits follow, each directly before all that lie below it.
   */
  @Internal public static final int CONNECTION = 0;

  static final Circuits NONE = builder().build();

  private final List<String> names;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();
  private final int[] parent;
  private final int[] depth;
  private final int[] end;
  private final int mostDepth;

  private record Entry(
      String name,
      String parent,
      double limitKw,
      double limitA,
      @Nullable Rotation rotation,
      String place) {
    Entry(String name, String parent, double limitKw, String place) {
      this(name, parent, limitKw, Double.POSITIVE_INFINITY, null, place);
    }

    InvalidInputException refusal(String fault) {
      return new InvalidInputException(place + "the circuit \"" + name + "\" " + fault);
    }
  }

  private Circuits(Map<String, Entry> given, int mostDepth) {
    this.mostDepth = mostDepth;
    names = List.copyOf(given.keySet());
    parent = new int[given.size() + 1];
    depth = new int[parent.length];
    end = new int[parent.length];
    Map<String, List<Entry>> children = new HashMap<>();
    for (Entry entry : given.values()) {
      if (!entry.parent.isEmpty() && !given.containsKey(entry.parent)) {
        throw entry.refusal(
            "has the parent \""
                + entry.parent
                + "\", which is no circuit. Add that one, or leave the parent empty for the"
                + " connection.");
      }
      children.computeIfAbsent(entry.parent, name -> new ArrayList<>()).add(entry);
    }
    number(new Entry("", "", Double.POSITIVE_INFINITY, ""), -1, children);
    for (Entry entry : given.values()) {
      if (!numbers.containsKey(entry.name)) {
        throw circleAbove(entry, given);
      }
    }
  }

  private void number(Entry entry, int above, Map<String, List<Entry>> children) {
    int own = entries.size();
    entries.add(entry);
    numbers.put(entry.name, own);
    parent[own] = above;
    depth[own] = above < 0 ? 0 : depth[above] + 1;
    if (depth[own] > mostDepth) {
      throw entry.refusal(
          "is more than "
              + MAX_DEPTH
              + " circuits below the connection. Leave out those on the way that have no limit.");
    }
    children.getOrDefault(entry.name, List.of()).forEach(child -> number(child, own, children));
    end[own] = entries.size();
  }

  private static InvalidInputException circleAbove(Entry start, Map<String, Entry> given) {
    Set<String> seen = new HashSet<>();
    Entry entry = start;
    while (seen.add(entry.name)) {
      entry = Objects.requireNonNull(given.get(entry.parent));
    }
    return entry.refusal(
        "is in a cycle: its parent \""
            + entry.parent
            + "\" leads back to it. Give each circuit the one that feeds it, or no parent if the"
            + " connection does.");
  }

  /** Starts a tree with no circuits. */
  public static Builder builder() {
    return new Builder();
  }

  /** The circuits' names, in the order given. */
  public List<String> names() {
    return names;
  }

  /** The number of circuits, and one for the connection. */
  @Internal
  public int size() {
    return parent.length;
  }

  /** The number of a circuit, or -1. The connection's name is empty. */
  @Internal
  public int numberOf(String name) {
    return numbers.getOrDefault(name, -1);
  }

  /** The name of a circuit. */
  @Internal
  public String name(int circuit) {
    return entries.get(circuit).name;
  }

  /** A circuit's own limit, which is infinite if it has none. */
  @Internal
  public double limitKw(int circuit) {
    return entries.get(circuit).limitKw;
  }

  /** A circuit's limit on each of its three lines, which is infinite if it has none. */
  @Internal
  public double limitA(int circuit) {
    return entries.get(circuit).limitA;
  }

  /**
   * The rotation of the chargers that hang directly on a circuit, unless a session states its own.
   * A circuit that states none has that of a circuit above it with fewer than three lines.
   */
  @Internal
  public Optional<Rotation> rotation(int circuit) {
    return Optional.ofNullable(entries.get(circuit).rotation)
        .or(() -> circuit == CONNECTION ? Optional.empty() : partialRotation(parent(circuit)));
  }

  /** A circuit's rotation, if that has fewer than three lines. */
  @Internal
  public Optional<Rotation> partialRotation(int circuit) {
    return rotation(circuit).filter(rotation -> rotation.lines().size() < 3);
  }

  /** Whether any circuit has fewer than three lines. */
  @Internal
  public boolean hasPartialRotations() {
    return IntStream.range(0, size()).anyMatch(circuit -> partialRotation(circuit).isPresent());
  }

  /**
   * A session with its circuit's rotation, if it states none and the circuit has fewer than three
   * lines. Its least power and its payloads then count on the phases that it really gets.
   */
  @Internal
  public Session wired(Session session) {
    int circuit = session.circuit().map(this::numberOf).orElse(-1);
    return circuit < 0 || session.statedRotation().isPresent()
        ? session
        : partialRotation(circuit)
            .map(rotation -> session.toBuilder().detail(Detail.ROTATION, rotation).build())
            .orElse(session);
  }

  /** What feeds a circuit, or -1 for the connection. */
  @Internal
  public int parent(int circuit) {
    return parent[circuit];
  }

  /** How far a circuit is from the connection. */
  @Internal
  public int depth(int circuit) {
    return depth[circuit];
  }

  /** The first number after a circuit and all below it. */
  @Internal
  public int end(int circuit) {
    return end[circuit];
  }

  /** Collects circuits, in any order. */
  public static final class Builder {
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    private Builder() {}

    /**
     * Adds a circuit.
     *
     * @param parent the circuit that feeds it, or null for the connection
     * @param limitKw its most total load, or infinity for none
     */
    public Builder add(String name, @Nullable String parent, double limitKw) {
      return add(name, parent, limitKw, "In the wiring, ");
    }

    /** The same, with the words that start a refusal of this circuit. */
    @Internal
    public Builder add(String name, @Nullable String parent, double limitKw, String place) {
      Entry entry = new Entry(name, Objects.requireNonNullElse(parent, ""), limitKw, place);
      if (name.isBlank()) {
        throw new InvalidInputException(
            place
                + "a circuit has no name. Name it; the connection needs no entry, as "
                + Option.LIMIT
                + " bounds it.");
      }
      if (!(limitKw >= 0)) {
        throw entry.refusal(
            "has the limit "
                + Numbers.plain(limitKw)
                + ". Give the kW as a number from 0 up, or none.");
      }
      if (entries.size() == MAX_CIRCUITS) {
        throw entry.refusal(
            "is one more than the "
                + Numbers.count(MAX_CIRCUITS)
                + " that a site may have. Leave out those with no limit, or plan the site in"
                + " parts.");
      }
      if (entries.putIfAbsent(name, entry) != null) {
        throw entry.refusal("is there twice. Keep one, or give each a name of its own.");
      }
      return this;
    }

    /**
     * Sets the most current on each of the three lines of a circuit that was added. It may stand
     * beside a limit in kW.
     */
    public Builder limitA(String name, double amperes) {
      Entry entry = added(name);
      if (!(amperes >= 0)) {
        throw entry.refusal(
            "has the limit "
                + Numbers.plain(amperes)
                + " A. Give the amperes as a number from 0 up, or none.");
      }
      entries.put(
          name, new Entry(name, entry.parent, entry.limitKw, amperes, entry.rotation, entry.place));
      return this;
    }

    /**
     * Sets the site's lines in the order of the chargers that hang directly on a circuit that was
     * added, as {@code L2L3L1} or OCPP's {@code STR}.
     */
    public Builder rotation(String name, String lines) {
      Entry entry = added(name);
      Rotation rotation =
          Rotation.named(lines)
              .orElseThrow(
                  () ->
                      entry.refusal(
                          "has the rotation "
                              + UserText.quote(lines)
                              + ". Give "
                              + Rotation.CHOICES
                              + "."));
      entries.put(
          name, new Entry(name, entry.parent, entry.limitKw, entry.limitA, rotation, entry.place));
      return this;
    }

    private Entry added(String name) {
      Entry entry = entries.get(name);
      if (entry == null) {
        throw new InvalidInputException(
            "The wiring has no circuit " + UserText.quote(name) + ". Add the circuit first.");
      }
      return entry;
    }

    /**
     * The tree.
     *
     * @throws InvalidInputException if a parent is missing, or the tree has a cycle or is too deep
     */
    public Circuits build() {
      return new Circuits(entries, MAX_DEPTH);
    }

    /** A tree that is derived from a site's, and may be deeper. */
    @Internal
    public Circuits buildAtAnyDepth() {
      return new Circuits(entries, Integer.MAX_VALUE);
    }
  }

  /** A circuit and all above it, up to the connection. */
  @Internal
  public IntStream pathUp(int circuit) {
    return IntStream.iterate(circuit, above -> above >= 0, this::parent);
  }
}
