package org.flexhedra.web.pages.live;

import java.time.Instant;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.service.live.Board;
import org.flexhedra.web.pages.Words;

/**
 * A temporary limit in a live page's list.
 *
 * @param token its id, as {@link IdTokens} writes it
 * @param terms where and when it holds
 */
public record LimitRow(String token, String id, double limitKw, String terms) {
  static LimitRow of(TemporaryLimit limit, Board board) {
    Instant start = Instant.ofEpochSecond(limit.start());
    boolean hasBegun = !start.isAfter(board.at());
    boolean isUndercut =
        hasBegun
            && Stream.concat(Stream.ofNullable(board.connection()), board.circuits().stream())
                .anyMatch(
                    circuit ->
                        circuit.name().equals(limit.circuit())
                            && circuit.limitKw() < limit.limitKw());
    return new LimitRow(
        IdTokens.of(limit.id()),
        limit.id(),
        limit.limitKw(),
        (limit.circuit().isEmpty()
                ? "The whole site"
                : "The circuit " + Words.quoted(limit.circuit()))
            + (hasBegun ? "," : ", from " + Words.near(start, board.at(), board.zone()))
            + " until "
            + Words.near(Instant.ofEpochSecond(limit.end()), board.at(), board.zone())
            + (isUndercut ? ". A lower limit holds now" : ""));
  }
}
