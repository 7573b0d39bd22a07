package dev.jlua.tools.jlua;

import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.Feature;
import dev.jlua.chunk.source.Dialect;

/** Reads the values of the options that change the language. */
final class LanguageOptions {
  private LanguageOptions() {}

  static void apply(JluaOptions options, LuaBuilder builder) throws UsageException {
    String name = options.value("dialect");
    if (name != null) {
      Dialect dialect = Dialect.named(name);
      if (dialect == null) {
        throw new UsageException("'--dialect " + name + "': use 5.1 or extended");
      }
      builder.dialect(
          dialect == Dialect.EXTENDED ? LuaBuilder.Dialect.EXTENDED : LuaBuilder.Dialect.STANDARD);
    }
    String list = options.value("with");
    for (String word : list == null ? new String[0] : list.split(",", -1)) {
      if (word.equals("all")) {
        builder.with(Feature.values());
      } else {
        builder.with(MemoryOptions.choose("--with", word, Feature.values()));
      }
    }
  }
}
