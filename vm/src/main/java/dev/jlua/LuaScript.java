package dev.jlua;

import dev.jlua.LuaBuilder.Dialect;
import dev.jlua.vm.host.ParsedScript;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/**
 * A compiled script that belongs to no state. It is immutable, so any number of states and threads
 * can {@linkplain Lua#load(LuaScript) load} it.
 *
 * <p>The factories throw a {@link LuaException} of the kind {@link LuaException.Kind#SYNTAX} for a
 * script that does not compile. No state's limits apply to them; for text of unknown size, use
 * {@link Lua#load(String, String)}. Source text needs {@code jlua-compiler}; chunks do not.
 */
public final class LuaScript {
  final ParsedScript parsed;

  private LuaScript(byte[] bytes, String name, Dialect dialect) {
    try {
      parsed =
          ParsedScript.parseAlone(
              ApiBridge.INSTANCE, dialect.inside(), bytes, Objects.requireNonNull(name));
    } catch (OutOfMemoryError jvmIsFull) {
      throw ApiBridge.INSTANCE.noMemory(null);
    }
  }

  /** Compiles source text, which errors and tracebacks call {@code name}. */
  public static LuaScript compile(String source, String name) {
    return compile(source, name, Dialect.STANDARD);
  }

  /** The same, for source text in a dialect. */
  public static LuaScript compile(String source, String name, Dialect dialect) {
    return new LuaScript(encode(source), name, dialect);
  }

  /** Compiles source text or reads a chunk. A byte-order mark or {@code #!} line is skipped. */
  public static LuaScript compile(byte[] bytes, String name) {
    return compile(bytes, name, Dialect.STANDARD);
  }

  /** The same, for source text in a dialect. */
  public static LuaScript compile(byte[] bytes, String name, Dialect dialect) {
    return new LuaScript(bytes, name, dialect);
  }

  /** Reads a file of source text, or a chunk. */
  public static LuaScript read(Path file) throws IOException {
    return read(file, Dialect.STANDARD);
  }

  /** The same, for source text in a dialect. */
  public static LuaScript read(Path file, Dialect dialect) throws IOException {
    try {
      return new LuaScript(Files.readAllBytes(file), file.toString(), dialect);
    } catch (OutOfMemoryError jvmIsFull) {
      throw ApiBridge.INSTANCE.noMemory(null);
    }
  }

  /** Reads source text or a chunk from the class path, by a name such as {@code app/rules.lua}. */
  public static LuaScript readResource(ClassLoader loader, String name) throws IOException {
    return readResource(loader, name, Dialect.STANDARD);
  }

  /** The same, for source text in a dialect. */
  public static LuaScript readResource(ClassLoader loader, String name, Dialect dialect)
      throws IOException {
    try (InputStream in = loader.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name + " is not on the class path");
      }
      return new LuaScript(in.readAllBytes(), name, dialect);
    } catch (OutOfMemoryError jvmIsFull) {
      throw ApiBridge.INSTANCE.noMemory(null);
    }
  }

  static byte[] encode(String source) {
    try {
      return source.getBytes(StandardCharsets.UTF_8);
    } catch (OutOfMemoryError jvmIsFull) {
      throw ApiBridge.INSTANCE.noMemory(null);
    }
  }
}
