package dev.jlua.vm.library.system;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The C library's translations of its messages. The JVM adopts the user's locale, and tells most
 * errors by nothing but their wording, so the catalog that translated them must translate them
 * back.
 */
final class MessageCatalog {
  private static final int MAGIC = 0x950412de;
  private static final int COUNT_OFFSET = 8;
  private static final int ORIGINALS_OFFSET = 12;
  private static final int TRANSLATIONS_OFFSET = 16;

  /** Ubuntu keeps its catalogs in the second. */
  private static final String[] FOLDERS = {"/usr/share/locale/", "/usr/share/locale-langpack/"};

  private static final Pattern CHARSET = Pattern.compile("charset=([\\w-]+)");

  private MessageCatalog() {}

  /** Maps each translation of the given messages, in the process's languages, to its original. */
  static Map<String, String> originalsOf(Set<String> messages) {
    Map<String, String> originals = new HashMap<>();
    for (String language : languages()) {
      for (String folder : FOLDERS) {
        try {
          byte[] file = Files.readAllBytes(Path.of(folder + language, "LC_MESSAGES", "libc.mo"));
          read(ByteBuffer.wrap(file), messages, originals);
        } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
          // The C library passes over a missing or damaged catalog too.
        }
      }
    }
    return originals;
  }

  /** The names under which the C library may have looked: "de_AT.UTF-8" also stands for "de". */
  private static List<String> languages() {
    List<String> languages = new ArrayList<>();
    for (String variable : List.of("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")) {
      for (String name : System.getenv().getOrDefault(variable, "").split(":", -1)) {
        String withoutCharset = name.replaceFirst("\\.[\\w-]+(?=@|$)", "");
        for (String form : List.of(withoutCharset, withoutCharset.replaceFirst("@\\w+$", ""))) {
          languages.add(form);
          languages.add(form.replaceFirst("_[A-Z]+(?=@|$)", ""));
        }
      }
    }
    return languages.stream().filter(name -> !name.isEmpty()).distinct().toList();
  }

  /** Reads a file in gettext's format, whose first entry names the charset of the others. */
  private static void read(ByteBuffer file, Set<String> messages, Map<String, String> originals) {
    file.order(file.getInt(0) == MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    Charset ascii = StandardCharsets.US_ASCII;
    Matcher named = CHARSET.matcher(entry(file, TRANSLATIONS_OFFSET, 0, ascii));
    Charset charset = named.find() ? Charset.forName(named.group(1)) : StandardCharsets.UTF_8;
    for (int index = 1; index < file.getInt(COUNT_OFFSET); index++) {
      String original = entry(file, ORIGINALS_OFFSET, index, ascii);
      if (messages.contains(original)) {
        originals.putIfAbsent(entry(file, TRANSLATIONS_OFFSET, index, charset), original);
      }
    }
  }

  private static String entry(ByteBuffer file, int table, int index, Charset charset) {
    int lengthAndOffset = file.getInt(table) + 2 * Integer.BYTES * index;
    int offset = file.getInt(lengthAndOffset + Integer.BYTES);
    return charset.decode(file.slice(offset, file.getInt(lengthAndOffset))).toString();
  }
}
