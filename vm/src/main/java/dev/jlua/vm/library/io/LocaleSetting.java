package dev.jlua.vm.library.io;

import dev.jlua.vm.library.system.Host;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * C's {@code setlocale} on a system that has only the locales "C" and "C.UTF-8". The two treat
 * single bytes alike, so a choice changes nothing but what later queries answer.
 */
final class LocaleSetting {
  /** The names that {@code os.setlocale} takes: all categories, then single ones. */
  static final String[] OPTIONS = {"all", "ctype", "numeric", "time", "collate", "monetary"};

  /** The categories in the C library's order, of which {@link #OPTIONS} names the first few. */
  private static final String[] CATEGORIES = {
    "LC_CTYPE",
    "LC_NUMERIC",
    "LC_TIME",
    "LC_COLLATE",
    "LC_MONETARY",
    "LC_MESSAGES",
    "LC_PAPER",
    "LC_NAME",
    "LC_ADDRESS",
    "LC_TELEPHONE",
    "LC_MEASUREMENT",
    "LC_IDENTIFICATION"
  };

  private final Host host;
  private String[] chosen = new String[CATEGORIES.length];

  LocaleSetting(Host host) {
    this.host = host;
    Arrays.fill(chosen, "C");
  }

  /** Sets a locale, unless the name is null. Returns the one in force, or null if it is unknown. */
  @Nullable String set(int option, @Nullable String name) {
    int first = Math.max(option - 1, 0);
    int end = option == 0 ? CATEGORIES.length : option;
    String[] changed = chosen.clone();
    for (int i = first; name != null && i < end; i++) {
      String wanted = nameFor(CATEGORIES[i], name);
      if (wanted.equals("C") || wanted.equals("POSIX")) {
        changed[i] = "C";
      } else if (wanted.replace("-", "").equalsIgnoreCase("C.UTF8")) {
        changed[i] = wanted;
      } else {
        return null;
      }
    }
    chosen = changed;
    StringBuilder list = new StringBuilder();
    boolean mixed = false;
    for (int i = first; i < end; i++) {
      list.append(i == first ? "" : ";").append(CATEGORIES[i]).append('=').append(chosen[i]);
      mixed |= !chosen[i].equals(chosen[first]);
    }
    return mixed ? list.toString() : chosen[first];
  }

  /** An empty name means the environment's choice, and a list names each category's own. */
  private String nameFor(String category, String name) {
    if (name.isEmpty()) {
      for (String variable : new String[] {"LC_ALL", category, "LANG"}) {
        String value = host.variable(variable);
        if (value != null && !value.isEmpty()) {
          return value;
        }
      }
      return "C";
    }
    int entry = name.indexOf(category + "=");
    if (entry < 0) {
      return name;
    }
    int end = name.indexOf(';', entry);
    return name.substring(entry + category.length() + 1, end < 0 ? name.length() : end);
  }
}
