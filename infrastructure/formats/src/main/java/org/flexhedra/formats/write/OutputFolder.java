package org.flexhedra.formats.write;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;

/**
 * A folder that gets all of a run's files or none. Each is written under a hidden name first, and
 * they take their own names only when all are whole.
 */
public final class OutputFolder {
  private final Path folder;

  private OutputFolder(Path folder) {
    this.folder = folder;
  }

  /**
   * Checks, before any work is done, that these files can be written and that none is an input.
   *
   * @throws InvalidInputException if not
   */
  public static OutputFolder check(Path folder, Collection<String> names, Collection<Path> inputs) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing)) {
      throw refusal(existing + " is a file, where the output needs a folder");
    }
    if (!Files.isWritable(existing)) {
      throw refusal("There is no permission to write in " + existing);
    }
    for (String name : names) {
      requireReplaceable(folder.resolve(name), inputs);
    }
    return new OutputFolder(folder);
  }

  private static void requireReplaceable(Path target, Collection<Path> inputs) {
    if (!Files.exists(target)) {
      return;
    }
    if (!Files.isRegularFile(target)) {
      throw refusal(target + " is a folder or a device, where the output needs a file");
    }
    for (Path input : inputs) {
      try {
        if (Files.exists(input) && Files.isSameFile(input, target)) {
          throw refusal("The output would overwrite " + input + ", which is an input");
        }
      } catch (IOException failure) {
        throw cannotWrite(target, failure);
      }
    }
  }

  /**
   * Writes the files, and makes the folder if need be.
   *
   * @throws InvalidInputException if that fails; earlier files of the same names are then intact
   */
  public void write(Map<String, Content> files) {
    Map<Path, Path> drafts = new LinkedHashMap<>();
    try {
      Files.createDirectories(folder);
      String suffix = "." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part";
      for (Map.Entry<String, Content> file : files.entrySet()) {
        Path draft = folder.resolve("." + file.getKey() + suffix);
        drafts.put(draft, folder.resolve(file.getKey()));
        draft.toFile().deleteOnExit();
        try (OutputStream out =
            new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW))) {
          file.getValue().writeTo(out);
        }
      }
      for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
        Files.move(draft.getKey(), draft.getValue(), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException failure) {
      throw cannotWrite(folder, failure);
    } finally {
      drafts.keySet().forEach(draft -> draft.toFile().delete());
    }
  }

  /**
   * Removes a table that an earlier run left, and this one did not write. The start of its header
   * shows that it is ours.
   */
  @Internal
  public void removeOutdated(String name, List<String> header) {
    Path file = folder.resolve(name);
    byte[] ours = String.join(",", header).getBytes(StandardCharsets.UTF_8);
    try {
      if (Files.isRegularFile(file)) {
        boolean isOurs;
        try (InputStream in = Files.newInputStream(file)) {
          isOurs = Arrays.equals(in.readNBytes(ours.length), ours);
        }
        if (isOurs) {
          Files.delete(file);
        }
      }
    } catch (IOException failure) {
      throw cannotWrite(file, failure);
    }
  }

  private static InvalidInputException cannotWrite(Path place, IOException failure) {
    String cause =
        failure instanceof AccessDeniedException ? "permission denied" : failure.getMessage();
    return new InvalidInputException(
        "Cannot write to " + place + ": " + cause + ". Choose another --out.", failure);
  }

  private static InvalidInputException refusal(String finding) {
    return new InvalidInputException(finding + ". Choose another --out.");
  }
}
