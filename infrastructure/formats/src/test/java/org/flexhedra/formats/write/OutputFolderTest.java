package org.flexhedra.formats.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path folder;

  @Test
  void failedWriteLeavesEarlierFilesWholeAndNothingElse() throws IOException {
    Files.writeString(folder.resolve("first"), "old");
    Map<String, Content> files = new LinkedHashMap<>();
    files.put("first", out -> out.write('x'));
    files.put(
        "second",
        out -> {
          throw new IOException("No space left on device");
        });

    assertThatThrownBy(() -> OutputFolder.check(folder, files.keySet(), List.of()).write(files))
        .hasMessageContaining("No space left");
    assertThat(folder.toFile().list()).containsExactly("first");
    assertThat(folder.resolve("first")).hasContent("old");
  }

  @Test
  void inputIsProtectedUnderAnyOfItsNames() throws IOException {
    Path target = Files.writeString(folder.resolve("planned.csv"), "x");
    Path link = Files.createSymbolicLink(folder.resolve("log.csv"), target);

    assertThatThrownBy(() -> OutputFolder.check(folder, List.of("planned.csv"), List.of(link)))
        .hasMessageContaining("which is an input");
  }
}
