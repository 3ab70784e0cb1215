package org.flexhedra.formats.read.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
  private static Row row(int line) {
    return new Row(line, new String[] {"cell"}, null);
  }

  @Test
  void rowsBeforeAFailureArriveInOrderAndThenTheFailure() {
    RuntimeException fault = new IllegalStateException("bad quote");
    List<Integer> seen = new ArrayList<>();
    assertThatThrownBy(
            () ->
                ReadAhead.scan(
                    (visitor, progress) -> {
                      assertThat(
                              IntStream.range(0, 50_000).allMatch(line -> visitor.test(row(line))))
                          .isTrue();
                      throw fault;
                    },
                    row -> seen.add(row.line()),
                    read -> {}))
        .isSameAs(fault);
    assertThat(seen).isEqualTo(IntStream.range(0, 50_000).boxed().toList());
  }

  @Test
  void failingVisitorEndsAnEndlessScanBeforeItReturns() {
    AtomicBoolean ended = new AtomicBoolean();
    assertThatThrownBy(
            () ->
                ReadAhead.scan(
                    (visitor, progress) -> {
                      int line = 0;
                      while (visitor.test(row(line))) {
                        line++;
                      }
                      ended.set(true);
                    },
                    row -> {
                      throw new IllegalStateException("repeated id");
                    },
                    read -> {}))
        .hasMessage("repeated id");
    assertThat(ended).isTrue();
  }
}
