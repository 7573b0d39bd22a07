package dev.jlua.tools.jlua;

import dev.jlua.LuaBuilder;

/** Reads the options that say how code is run and measured. */
final class TierOptions {
  private TierOptions() {}

  static void apply(JluaOptions options, LuaBuilder builder) throws UsageException {
    String tier = options.value("tier");
    if (tier != null) {
      builder.tier(tier(tier));
    }
    if (options.has("profile")) {
      builder.profile();
    }
  }

  private static LuaBuilder.Tier tier(String name) throws UsageException {
    return switch (name) {
      case "interpreter" -> LuaBuilder.Tier.INTERPRETER;
      case "auto" -> LuaBuilder.Tier.AUTO;
      case "compiled" -> LuaBuilder.Tier.COMPILED;
      default ->
          throw new UsageException("'--tier " + name + "': use interpreter, auto or compiled");
    };
  }
}
