package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.junit.jupiter.api.Test;

class NamedRowsTest {
  private static List<NamedRows.Line> read(String text) {
    return NamedRows.read(
            Input.ofBytes("list.csv", text.getBytes(StandardCharsets.UTF_8)),
            List.of("id", "max_power_kw", "phases"),
            2)
        .lines();
  }

  @Test
  void cellsStayTextAndKeepTheirLines() {
    assertThat(read("Max Power kW;ID\n7,4;007\n\n11;'=1+1\n"))
        .containsExactly(
            new NamedRows.Line(2, Map.of("id", "007", "max_power_kw", "7,4")),
            new NamedRows.Line(4, Map.of("id", "=1+1", "max_power_kw", "11")));
  }

  @Test
  void nothingIsLeftOutSilently() {
    Map.of(
            "id,max_power_kw,fuse\na,11,16\n",
            "unknown column \"fuse\"",
            "id,max_power_kw,ID\na,11,b\n",
            "column id twice",
            "id,phases\na,3\n",
            "no column max_power_kw",
            "id,max_power_kw\na,11\nb,7,4\n",
            "line 3: the row has 3 fields",
            "id,,max_power_kw\na,16,11\n",
            "line 2: \"16\" is in column 2",
            "id,max_power_kw\n",
            "no rows",
            "id,max_power_kw\na,1\nb,1\nc,1\n",
            "more than 2 rows")
        .forEach(
            (text, words) ->
                assertThatThrownBy(() -> read(text))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(words));
  }
}
