package dev.jlua.vm.host;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.source.ChunkNames;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.SourceFile;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.io.ByteStrings;
import dev.jlua.vm.code.Script;
import dev.jlua.vm.host.error.Failure;
import dev.jlua.vm.interpreter.Loader;
import dev.jlua.vm.interpreter.error.StackTrace;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Source text or a chunk that has been read and checked. It belongs to no state. */
public final class ParsedScript {
  private final Script main;
  private final boolean isChunk;

  private ParsedScript(Script main, boolean isChunk) {
    this.main = main;
    this.isChunk = isChunk;
  }

  /**
   * Parses the bytes of a file within an entered state's limits, or throws the API's exception.
   *
   * @param name what errors call the script; with null, they quote the start of the text
   */
  public static ParsedScript parse(
      ApiTypes api, Loader loader, byte[] bytes, @Nullable String name) {
    return parse(api, loader, loader.dialect(), bytes, name);
  }

  /** The same for no state, and so with no limits. */
  public static ParsedScript parseAlone(ApiTypes api, Dialect dialect, byte[] bytes, String name) {
    return parse(api, null, dialect, bytes, name);
  }

  private static ParsedScript parse(
      ApiTypes api, @Nullable Loader loader, Dialect dialect, byte[] bytes, @Nullable String name) {
    byte[] text = SourceFile.decode(bytes);
    byte[] chunkName = name == null ? text : ("@" + name).getBytes(StandardCharsets.UTF_8);
    try {
      return new ParsedScript(
          loader == null
              ? Loader.parseAlone(text, chunkName, dialect)
              : loader.parse(text, chunkName),
          ChunkReader.isChunk(text));
    } catch (ChunkException damaged) {
      String message = ByteStrings.decode(String.valueOf(damaged.getMessage()));
      throw api.exception(Failure.ofSyntax(message, name, 0));
    } catch (SyntaxException wrong) {
      String message = String.valueOf(wrong.getMessage());
      String shown = ChunkNames.shorten(chunkName, ChunkNames.SYNTAX_ROOM);
      int line =
          message.startsWith(shown + ":") ? StackTrace.lineAt(message, shown.length() + 1) : 0;
      String file = name == null ? ByteStrings.decode(shown) : name;
      throw api.exception(Failure.ofSyntax(ByteStrings.decode(message), file, line));
    }
  }

  /** Returns a new function of this script in an entered state. It is not yet reachable. */
  long instantiate(HostState state) {
    try {
      if (isChunk) {
        state.vm.loader.checkAcceptsChunks();
      }
    } catch (ChunkException refused) {
      throw state.api.exception(Failure.ofSyntax(String.valueOf(refused.getMessage()), null, 0));
    }
    return state.vm.loader.instantiate(main);
  }
}
