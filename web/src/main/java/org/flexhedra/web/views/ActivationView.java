package org.flexhedra.web.views;

import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.domain.internal.control.Activation;
import org.jspecify.annotations.Nullable;

/** A call to change the load, with what was promised and delivered in each minute. */
@Schema(name = "Activation")
public record ActivationView(
    String id,
    Instant start,
    Instant end,
    @Schema(description = "What was asked for. It is negative for a cut.") double changeKw,
    @Nullable Double reboundKw,
    @Schema(
            description =
                "The change that was promised for every minute. Null until the call is planned.")
        @Nullable Double promisedKw,
    @Schema(
            description =
                "What gives the baseline. With plan, a position still gives it in any minute that"
                    + " it covers.",
            enumeration = {"position", "plan"})
        String baseline,
    @Schema(
            description = "What delivered_kw rests on in the minutes that are over.",
            enumeration = {"meters", "schedules", "mixed"})
        String source,
    @Schema(description = "Each minute of the call, from its start.") List<ActivationMinute> items,
    @Schema(
            description =
                "Each minute of the two hours after the call, as far as the plan reached.")
        List<ActivationMinute> rebound) {

  /** The mean powers of the whole site in one minute. */
  public record ActivationMinute(
      Instant start,
      Instant end,
      double baselineKw,
      @Schema(
              description =
                  "The change that the schedules gave when the call was answered. It is 0 after the"
                      + " call.")
          double promisedKw,
      @Schema(description = "load_kw less baseline_kw, which is negative for a cut.")
          double deliveredKw,
      @Schema(description = "For a minute that is still to come, what the schedules will give.")
          double loadKw,
      @Schema(
              description = "meters if the connection's meter was read in this minute.",
              enumeration = {"meters", "schedules"})
          String source) {
    static ActivationMinute of(Activation.Minute minute) {
      return new ActivationMinute(
          Instant.ofEpochSecond(minute.start()),
          Instant.ofEpochSecond(minute.end()),
          rounded(minute.baselineKw()),
          rounded(minute.promisedKw()),
          rounded(minute.deliveredKw()),
          rounded(minute.loadKw()),
          minute.isMetered() ? "meters" : "schedules");
    }
  }

  /** The reply to events that have calls among them. */
  @Schema(name = "Promises")
  public record Promises(
      @Schema(description = "In the order of the events.") List<Promise> activations) {
    /** The promises for some ids. A call that is not among those {@code answered} has none. */
    public static Promises of(List<String> ids, List<Activation> answered) {
      return new Promises(
          ids.stream()
              .map(
                  id ->
                      answered.stream()
                          .filter(call -> call.id().equals(id))
                          .findFirst()
                          .map(Promise::of)
                          .orElse(new Promise(id, null, null, null, null, null)))
              .toList());
    }
  }

  /**
   * How much of a call can be delivered. Only the id is known if the call was not planned in time,
   * or was ignored with an alert.
   */
  public record Promise(
      String id,
      @Nullable Instant start,
      @Nullable Instant end,
      @Schema(description = "What was asked for.") @Nullable Double changeKw,
      @Schema(
              description =
                  "The change that the new schedules give in every minute, with the sign of"
                      + " change_kw.")
          @Nullable Double promisedKw,
      @Schema(
              description =
                  "The furthest that they are from the baseline in a minute of the two hours after"
                      + " the call.")
          @Nullable Double expectedReboundKw) {
    static Promise of(Activation call) {
      Activation.Terms terms = call.terms();
      return new Promise(
          call.id(),
          Instant.ofEpochSecond(terms.start()),
          Instant.ofEpochSecond(terms.end()),
          terms.changeKw(),
          rounded(call.firmKw()),
          rounded(call.greatestReboundKw()));
    }
  }

  public static ActivationView of(Activation call, Instant now) {
    Activation.Terms terms = call.terms();
    List<Activation.Minute> minutes = call.minutes();
    List<Boolean> sources =
        minutes.stream()
            .filter(minute -> minute.end() <= now.getEpochSecond() || minute.isMetered())
            .map(Activation.Minute::isMetered)
            .distinct()
            .toList();
    return new ActivationView(
        call.id(),
        Instant.ofEpochSecond(terms.start()),
        Instant.ofEpochSecond(terms.end()),
        terms.changeKw(),
        terms.reboundKw(),
        call.isAnswered() ? rounded(call.firmKw()) : null,
        call.baseline().isPosition() ? "position" : "plan",
        sources.size() > 1 ? "mixed" : sources.contains(true) ? "meters" : "schedules",
        minutes.stream().map(ActivationMinute::of).toList(),
        call.reboundMinutes().stream().map(ActivationMinute::of).toList());
  }

  private static double rounded(double kw) {
    return LoadView.rounded(kw);
  }
}
