package dev.jlua.vm.library.load;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.source.SourceFile;
import dev.jlua.chunk.source.SyntaxException;
import dev.jlua.chunk.source.SyntaxHints;
import dev.jlua.io.ByteStrings;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.HeapExhausted;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackLevel;
import dev.jlua.vm.interpreter.operation.TextBuffer;
import dev.jlua.vm.library.io.FileInput;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Loads functions from strings, files and reader functions. Each {@code load} method pushes one
 * value: the function if it returns true, and otherwise the error.
 */
public final class ChunkLoader {
  /** The mode that takes both binary chunks and text. */
  public static final String ANY_MODE = "bt";

  private static final int READ_SIZE = 8192;
  private static final byte CHUNK_MARK = 0x1b;

  private final Vm vm;
  private final Host host;

  /** The latest syntax error that wanted a hint, and the lines that explain it. */
  private String explainedError = "";

  private String explanation = "";

  /** Whether the latest load failed at a whole token, so that more text could not mend it. */
  private boolean errorIsFinal;

  public ChunkLoader(Vm vm, Host host) {
    this.vm = vm;
    this.host = host;
  }

  /** Loads source text or a chunk, taking the bytes as they are. */
  public boolean load(byte[] bytes, String chunkName) {
    return load(bytes, chunkName, ANY_MODE);
  }

  /** The same, if the mode has the letter of what the bytes are. */
  public boolean load(byte[] bytes, String chunkName, String mode) {
    return load(bytes, chunkName, mode, false);
  }

  /** Loads text that a person has typed, whose syntax errors get {@linkplain #withHint hints}. */
  public boolean loadTyped(byte[] bytes, String chunkName) {
    return load(bytes, chunkName, ANY_MODE, true);
  }

  /** Loads a file as an editor saved it; null stands for standard input. */
  public boolean loadFile(@Nullable String name) {
    return loadFile(name, ANY_MODE);
  }

  /** The same in a mode. */
  public boolean loadFile(@Nullable String name, String mode) {
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    String step = "open";
    byte[] text;
    try {
      if (name == null) {
        step = "read";
        FileInput.append(vm, host.input(), Long.MAX_VALUE);
      } else {
        try (InputStream in = host.files().read(name)) {
          step = "read";
          append(in);
        } catch (IOException e) {
          throw SystemException.of(e);
        }
      }
      text = SourceFile.decode(copyFrom(start));
    } catch (SystemException e) {
      return fail("cannot " + step + " " + (name == null ? "stdin" : name) + ": " + e.reason());
    } catch (HeapExhausted | OutOfMemoryError e) {
      return fail("not enough memory");
    } finally {
      buffer.setSize(start);
    }
    return load(text, name == null ? "=stdin" : "@" + name, mode, true);
  }

  /** Loads the bytes of a file that the caller has read. */
  boolean loadContents(InputStream in, String name) throws IOException {
    int start = vm.buffer.size();
    byte[] text;
    try {
      append(in);
      text = SourceFile.decode(copyFrom(start));
    } finally {
      vm.buffer.setSize(start);
    }
    return load(text, "@" + name, ANY_MODE, true);
  }

  /** Adds the source line, a caret and a hint to a message that has a cryptic syntax error. */
  public String withHint(String message) {
    int found = explanation.isEmpty() ? -1 : message.indexOf(explainedError);
    if (found < 0) {
      return message;
    }
    int end = found + explainedError.length();
    return message.substring(0, end) + "\n" + explanation.stripTrailing() + message.substring(end);
  }

  /**
   * Loads what a reachable function returns piece by piece.
   *
   * <p>The reference stops asking at the first syntax error, or at the end of a chunk. Our compiler
   * takes whole texts, so the text so far is tried each time that it has doubled.
   */
  public boolean loadPieces(long reader, String chunkName, String mode) {
    TextBuffer buffer = vm.buffer;
    int start = buffer.size();
    int slot = vm.top();
    int triedSize = -1;
    boolean loaded = false;
    vm.push(NIL);
    try {
      for (long piece; (piece = nextPiece(reader)) != NIL; ) {
        if (piece == Values.FALSE) {
          vm.set(slot, vm.pop());
          return false;
        }
        buffer.appendValue(piece);
        vm.setTop(slot + 1);
        if (buffer.size() - start >= 2L * triedSize) {
          byte[] text = copyFrom(start);
          triedSize = text.length;
          loaded = load(text, chunkName, mode, false);
          vm.set(slot, vm.pop());
          if (loaded ? text[0] == CHUNK_MARK : errorIsFinal) {
            return loaded;
          }
        }
      }
      vm.setTop(slot + 1);
      if (buffer.size() - start != triedSize) {
        loaded = load(copyFrom(start), chunkName, mode, false);
        vm.set(slot, vm.pop());
      }
      return loaded;
    } catch (HeapExhausted | OutOfMemoryError e) {
      vm.setTop(slot);
      return fail("not enough memory");
    } finally {
      buffer.setSize(start);
    }
  }

  /** Pushes and returns the next piece. Returns nil at the end, or false after pushing an error. */
  private long nextPiece(long reader) {
    int slot = vm.top();
    // As in the reference, load catches the error, but only after the handler in force has seen it.
    int handler = vm.handlerSlot();
    vm.charge(1);
    vm.push(reader);
    if (vm.protectedCall(slot, 1, handler) != null) {
      return Values.FALSE;
    }
    long piece = vm.get(slot);
    if (piece != NIL && !ArgumentCheck.isText(piece)) {
      vm.pop();
      fail(StackLevel.where(vm.heap, vm.thread(), 1) + "reader function must return a string");
      if (handler != Vm.NO_HANDLER) {
        vm.push(vm.get(slot));
        vm.set(slot, vm.get(handler));
        vm.protectedCall(slot, 1, handler);
      }
      return Values.FALSE;
    }
    return Values.isString(piece) && Strings.length(vm.heap, piece) == 0 ? NIL : piece;
  }

  private boolean load(byte[] bytes, String chunkName, String mode, boolean wantsHint) {
    boolean isChunk = bytes.length > 0 && bytes[0] == CHUNK_MARK;
    errorIsFinal = mode.indexOf(isChunk ? 'b' : 't') < 0;
    if (errorIsFinal) {
      return fail(
          "attempt to load a " + (isChunk ? "binary" : "text") + " chunk (mode is '" + mode + "')");
    }
    try {
      vm.push(vm.loader.instantiate(vm.loader.parse(bytes, ByteStrings.toArray(chunkName))));
      return true;
    } catch (SyntaxException e) {
      String message = String.valueOf(e.getMessage());
      int token = message.lastIndexOf(" near '") + " near '".length();
      errorIsFinal =
          message.contains(" near '")
              && !message.endsWith("'<eof>'")
              && e.offset() + (message.length() - 1 - token) < bytes.length;
      if (wantsHint) {
        explainedError = message;
        explanation = SyntaxHints.explain(bytes, e, vm.loader.dialect());
      }
      return fail(message);
    } catch (ChunkException e) {
      return fail(String.valueOf(e.getMessage()));
    } catch (HeapExhausted | OutOfMemoryError e) {
      return fail("not enough memory");
    }
  }

  private void append(InputStream in) throws IOException {
    TextBuffer buffer = vm.buffer;
    for (int count; (count = in.read(buffer.reserve(READ_SIZE), buffer.size(), READ_SIZE)) > 0; ) {
      buffer.setSize(buffer.size() + count);
      vm.charge(count / Bytes.BYTES_PER_STEP);
    }
  }

  private byte[] copyFrom(int start) {
    return Arrays.copyOfRange(vm.buffer.reserve(0), start, vm.buffer.size());
  }

  private boolean fail(String message) {
    vm.push(vm.string(message));
    return false;
  }
}
