package dev.jlua.suite.library;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A locale in which the C library's messages are German, on a machine that need not have one. */
final class GermanLocale {
  private static final Path CATALOGS = Path.of("/usr/share/locale");

  private GermanLocale() {}

  /** Makes the locale in a folder, and returns the variables that choose it. */
  static Map<String, String> installIn(Path folder) throws IOException {
    Path locales = Files.createDirectory(folder.resolve("locales"));
    Command.of("cp", "-RL", "/usr/lib/locale/C.utf8", locales.resolve("de_DE.UTF-8")).run();
    // LANGUAGE names a folder relative to the system's catalogs, which can be one of ours.
    String language =
        Files.exists(CATALOGS.resolve("de/LC_MESSAGES/libc.mo"))
            ? ""
            : "../../.." + Fixtures.unpack("libc-l10n").resolve("usr/share/locale/de");
    Map<String, String> variables =
        Map.of("LOCPATH", locales.toString(), "LC_ALL", "de_DE.UTF-8", "LANGUAGE", language);
    String sample = Command.of("cat", folder).env(variables).run().err();
    if (!sample.contains("Verzeichnis")) {
      throw Fixtures.missing("a German locale", "the C library says " + sample);
    }
    return variables;
  }
}
