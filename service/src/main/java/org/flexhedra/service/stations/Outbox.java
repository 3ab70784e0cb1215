package org.flexhedra.service.stations;

import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.service.StorageDownException;
import org.jspecify.annotations.Nullable;

/**
 * Sends one charger the profiles that it should hold, one call at a time, and never waits for an
 * answer. Only the newest version of each profile is sent. A call that gets no answer is repeated.
 *
 * <p>A rejected profile is tried once more, as calls soon after connecting or after a start often
 * fail. Then it is tried in the charger's other possible shapes. If one of those is accepted, the
 * usual shape gets a last try, which tells a charger that needs the other shape from one that has
 * only just woken up.
 */
final class Outbox {
  private static final System.Logger LOG = System.getLogger(Outbox.class.getName());
  private static final long FIRST_PAUSE = 1000;
  private static final long LONGEST_PAUSE = 30_000;
  private static final long AFTER_A_REFUSAL = Duration.ofMinutes(5).toMillis();
  private static final int TRIES_OF_THE_USUAL_SHAPE = 2;

  /** One profile, and what is to be done about its answer. */
  interface Order {
    /** Sends it in a shape. A profile that the shape cannot express counts as rejected. */
    CompletionStage<ChargerLink.Answer> send(ProfileShape shape);

    void accepted();

    /** It was rejected in every shape. */
    void refused();
  }

  private static final class Slot {
    final Object version;
    final Order order;
    final List<ProfileShape> shapes;
    long dueAt;
    int rejections;
    long pause = FIRST_PAUSE;
    @Nullable ProfileShape acceptedOther;

    Slot(Object version, Order order, List<ProfileShape> shapes) {
      this.version = version;
      this.order = order;
      this.shapes = shapes;
    }

    ProfileShape nextShape() {
      return shapes.get(
          acceptedOther != null ? 0 : Math.max(0, rejections + 1 - TRIES_OF_THE_USUAL_SHAPE));
    }
  }

  private final Executor threads;
  private final Clock clock;
  private final Consumer<ProfileShape> onOtherShape;
  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private boolean isOpen;
  private boolean isWaiting;

  /**
   * Answers are dealt with on {@code threads}. {@code onOtherShape} hears of a shape that the
   * charger needs in place of the usual one.
   */
  Outbox(Executor threads, Clock clock, Consumer<ProfileShape> onOtherShape) {
    this.threads = threads;
    this.clock = clock;
    this.onOtherShape = onOtherShape;
  }

  /** Starts sending, and takes the charger to hold nothing. */
  synchronized void open() {
    isOpen = true;
    slots.replaceAll((name, slot) -> new Slot(slot.version, slot.order, slot.shapes));
  }

  synchronized void close() {
    isOpen = false;
  }

  /**
   * Has a profile sent, unless an equal version of it has been.
   *
   * @param shapes the usual one first
   */
  synchronized void offer(String name, Object version, List<ProfileShape> shapes, Order order) {
    slots.compute(
        name,
        (same, slot) ->
            slot != null && slot.version.equals(version) ? slot : new Slot(version, order, shapes));
  }

  synchronized void keepOnly(Set<String> names) {
    slots.keySet().retainAll(names);
  }

  /** Makes the next call, if one is due and none is open. */
  @SuppressWarnings("FutureReturnValueIgnored") // The answer's handler deals with every failure.
  void sendNext() {
    Slot slot = takeDue();
    if (slot == null) {
      return;
    }
    ProfileShape shape = slot.nextShape();
    CompletableFuture.completedFuture(shape)
        .thenCompose(slot.order::send)
        .whenCompleteAsync(
            (answer, failure) -> {
              try {
                if (failure != null) {
                  LOG.log(System.Logger.Level.ERROR, "A profile could not be sent.", failure);
                }
                settle(slot, shape, failure == null ? answer : ChargerLink.Answer.NO_ANSWER);
              } catch (RuntimeException unstored) {
                // The profile is sent again, and its next answer may be stored.
                LOG.log(
                    unstored instanceof StorageDownException
                        ? System.Logger.Level.DEBUG
                        : System.Logger.Level.ERROR,
                    "A charger's answer could not be stored.",
                    unstored);
                pause(slot);
              } finally {
                synchronized (this) {
                  isWaiting = false;
                }
              }
              sendNext();
            },
            threads);
  }

  /** The slot that has been due longest. Only the holder of the open call changes a slot. */
  private synchronized @Nullable Slot takeDue() {
    if (!isOpen || isWaiting) {
      return null;
    }
    long now = clock.millis();
    Slot due = null;
    for (Slot slot : slots.values()) {
      due = slot.dueAt <= now && (due == null || slot.dueAt < due.dueAt) ? slot : due;
    }
    isWaiting = due != null;
    return due;
  }

  private void settle(Slot slot, ProfileShape shape, ChargerLink.Answer answer) {
    ProfileShape other = slot.acceptedOther;
    if (answer == ChargerLink.Answer.NO_ANSWER) {
      pause(slot);
    } else if (other != null) {
      if (answer == ChargerLink.Answer.REJECTED) {
        onOtherShape.accept(other);
      }
      slot.dueAt = Long.MAX_VALUE;
    } else if (answer == ChargerLink.Answer.ACCEPTED) {
      slot.order.accepted();
      boolean isUsual = shape.equals(slot.shapes.get(0));
      slot.acceptedOther = isUsual ? null : shape;
      slot.dueAt = isUsual ? Long.MAX_VALUE : 0;
    } else if (++slot.rejections < TRIES_OF_THE_USUAL_SHAPE) {
      slot.dueAt = clock.millis() + FIRST_PAUSE;
    } else if (slot.rejections == TRIES_OF_THE_USUAL_SHAPE + slot.shapes.size() - 1) {
      slot.rejections = 0;
      slot.dueAt = clock.millis() + AFTER_A_REFUSAL;
      slot.order.refused();
    }
  }

  private void pause(Slot slot) {
    slot.dueAt = clock.millis() + slot.pause;
    slot.pause = Math.min(LONGEST_PAUSE, 2 * slot.pause);
  }
}
