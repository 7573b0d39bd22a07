package dev.jlua;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.ChunkNames;
import dev.jlua.chunk.ChunkReader;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.SourceFile;
import dev.jlua.chunk.SyntaxException;
import dev.jlua.vm.interpreter.Loader;
import dev.jlua.vm.interpreter.StackTrace;
import dev.jlua.vm.library.system.ByteStrings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A compiled script that belongs to no state. It is immutable, so any number of states and threads
 * can {@linkplain Lua#load(LuaScript) load} it.
 *
 * <p>The factories throw a {@link LuaException} of the kind {@link LuaException.Kind#SYNTAX} for a
 * script that does not compile. No state's limits apply to them; for text of unknown size, use
 * {@link Lua#load(String, String)}. Source text needs {@code jlua-compiler}; chunks do not.
 */
public final class LuaScript {
  private final Prototype main;
  private final boolean isChunk;

  private LuaScript(byte[] bytes, String name) {
    try {
      byte[] text = SourceFile.decode(bytes);
      main = parseText(null, text, Objects.requireNonNull(name));
      isChunk = ChunkReader.isChunk(text);
    } catch (OutOfMemoryError jvmIsFull) {
      throw Failures.noMemory(null);
    }
  }

  /** Compiles source text, which errors and tracebacks call {@code name}. */
  public static LuaScript compile(String source, String name) {
    return new LuaScript(encode(source), name);
  }

  /** Compiles source text or reads a chunk. A byte-order mark or {@code #!} line is skipped. */
  public static LuaScript compile(byte[] bytes, String name) {
    return new LuaScript(bytes, name);
  }

  /** Reads a file of source text, or a chunk. */
  public static LuaScript read(Path file) throws IOException {
    try {
      return new LuaScript(Files.readAllBytes(file), file.toString());
    } catch (OutOfMemoryError jvmIsFull) {
      throw Failures.noMemory(null);
    }
  }

  /** Reads source text or a chunk from the class path, by a name such as {@code app/rules.lua}. */
  public static LuaScript readResource(ClassLoader loader, String name) throws IOException {
    try (InputStream in = loader.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name + " is not on the class path");
      }
      return new LuaScript(in.readAllBytes(), name);
    } catch (OutOfMemoryError jvmIsFull) {
      throw Failures.noMemory(null);
    }
  }

  static byte[] encode(String source) {
    try {
      return source.getBytes(StandardCharsets.UTF_8);
    } catch (OutOfMemoryError jvmIsFull) {
      throw Failures.noMemory(null);
    }
  }

  Prototype prototypeFor(Loader loader) {
    try {
      if (isChunk) {
        loader.checkAcceptsChunks();
      }
      return main;
    } catch (ChunkException refused) {
      throw LuaException.syntax(String.valueOf(refused.getMessage()), null, 0);
    }
  }

  static Prototype parse(Loader loader, byte[] bytes, @Nullable String name) {
    return parseText(loader, SourceFile.decode(bytes), name);
  }

  private static Prototype parseText(@Nullable Loader loader, byte[] text, @Nullable String name) {
    byte[] chunkName = name == null ? text : ("@" + name).getBytes(StandardCharsets.UTF_8);
    try {
      return loader == null ? Loader.parseAlone(text, chunkName) : loader.parse(text, chunkName);
    } catch (ChunkException damaged) {
      throw LuaException.syntax(ByteStrings.decode(String.valueOf(damaged.getMessage())), name, 0);
    } catch (SyntaxException wrong) {
      String message = String.valueOf(wrong.getMessage());
      String shown = ChunkNames.shorten(chunkName, ChunkNames.SYNTAX_ROOM);
      int line =
          message.startsWith(shown + ":") ? StackTrace.lineAt(message, shown.length() + 1) : 0;
      String file = name == null ? ByteStrings.decode(shown) : name;
      throw LuaException.syntax(ByteStrings.decode(message), file, line);
    }
  }
}
