package org.flexhedra.web.pages.live;

import java.time.Instant;
import java.util.List;
import java.util.function.LongFunction;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.service.live.Board;
import org.flexhedra.web.pages.Words;

/**
 * A call in a live page's list.
 *
 * @param token its id, as {@link IdTokens} writes it
 * @param asked what it asks for
 * @param terms when it holds, and its rebound
 * @param delivery what was promised, and what has been delivered
 */
public record CallRow(
    String token, String id, String asked, String terms, String delivery, boolean canEnd) {
  static CallRow of(Activation call, Board board) {
    Activation.Terms terms = call.terms();
    long now = board.at().getEpochSecond();
    Double reboundKw = terms.reboundKw();
    LongFunction<String> time =
        second -> Words.near(Instant.ofEpochSecond(second), board.at(), board.zone());
    return new CallRow(
        IdTokens.of(call.id()),
        call.id(),
        (terms.changeKw() < 0 ? "cut " : "raise ") + kw(Math.abs(terms.changeKw())),
        "From "
            + time.apply(terms.start())
            + " to "
            + time.apply(terms.end())
            + (reboundKw == null
                ? ""
                : ", then within " + kw(reboundKw) + " until " + time.apply(call.reboundEnd()))
            + ".",
        call.isAnswered()
            ? kw(Math.abs(call.firmKw())) + " promised in every minute." + delivered(call, now)
            : "It is being planned.",
        terms.end() > now);
  }

  private static String delivered(Activation call, long now) {
    List<Activation.Minute> over =
        call.minutes().stream().filter(minute -> minute.end() <= now).toList();
    if (over.isEmpty()) {
      return "";
    }
    double leastKw =
        over.stream()
            .mapToDouble(
                minute -> Math.max(0, Math.signum(call.terms().changeKw()) * minute.deliveredKw()))
            .min()
            .orElseThrow();
    long metered = over.stream().filter(Activation.Minute::isMetered).count();
    return " At least "
        + kw(leastKw)
        + " delivered"
        + (call.terms().end() > now ? " so far" : "")
        + ", by "
        + (metered == 0
            ? "the schedules."
            : metered == over.size() ? "the meter." : "the meter and the schedules.");
  }

  private static String kw(double kw) {
    return Words.amount(kw) + "\u00a0kW";
  }
}
