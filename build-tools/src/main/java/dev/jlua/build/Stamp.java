package dev.jlua.build;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A file that lists the inputs of a step as they were when it last succeeded. */
public final class Stamp {
  private final Path file;
  private final String inputs;

  /** Each input is a file or a folder. The build tools themselves always count as one. */
  public Stamp(Path file, Path... inputs) throws IOException {
    List<Path> roots = new ArrayList<>(List.of(inputs));
    roots.add(locationOf(Stamp.class));
    StringBuilder listing = new StringBuilder();
    for (Path root : roots) {
      for (Path input : filesUnder(root)) {
        listing.append(input).append(' ').append(Files.size(input));
        listing.append(' ').append(Files.getLastModifiedTime(input).toMillis()).append('\n');
      }
    }
    this.file = file;
    this.inputs = listing.toString();
  }

  /** Returns true if the step must run. It then counts as failed until {@link #succeed}. */
  public boolean begin() throws IOException {
    if (Files.exists(file) && Files.readString(file).equals(inputs)) {
      return false;
    }
    Files.deleteIfExists(file);
    return true;
  }

  public void succeed() throws IOException {
    Files.writeString(file, inputs);
  }

  /** Returns the jar or folder from which a class was loaded. */
  public static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the files in a folder and those below it, in order; for a file, the file itself. */
  public static List<Path> filesUnder(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
