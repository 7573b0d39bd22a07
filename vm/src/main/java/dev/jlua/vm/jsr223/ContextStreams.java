package dev.jlua.vm.jsr223;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;

/** Byte streams, in UTF-8, over the reader and writers of whichever script context is in use. */
final class ContextStreams {
  private @Nullable ScriptContext context;

  /** The context of the latest script, for functions that the host calls by their handles. */
  private @Nullable ScriptContext latest;

  /** Changes the context, and returns the one before. */
  @Nullable ScriptContext use(@Nullable ScriptContext next) {
    ScriptContext before = context;
    context = next;
    latest = next == null ? latest : next;
    return before;
  }

  @Nullable ScriptContext context() {
    return latest;
  }

  InputStream input() {
    return new Input();
  }

  OutputStream output(boolean isForErrors) {
    return new Output(isForErrors);
  }

  /** Reads no further than the end of a line, so the rest stays in the context's reader. */
  private final class Input extends InputStream {
    private ByteBuffer waiting = ByteBuffer.allocate(0);

    @Override
    public int read() throws IOException {
      Reader reader = latest == null ? null : latest.getReader();
      if (!waiting.hasRemaining() && reader != null) {
        int first = reader.read();
        if (first >= 0) {
          int second = Character.isHighSurrogate((char) first) ? reader.read() : -1;
          String text = (char) first + (second < 0 ? "" : String.valueOf((char) second));
          waiting = ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
        }
      }
      return waiting.hasRemaining() ? waiting.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = 0;
      for (int next = 0; count < length && next != '\n' && (next = read()) >= 0; ) {
        bytes[offset + count++] = (byte) next;
      }
      return count == 0 && length > 0 ? -1 : count;
    }
  }

  private final class Output extends OutputStream {
    private final boolean isForErrors;
    private final CharsetDecoder decoder =
        StandardCharsets.UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);

    /** The start of a character whose other bytes have yet to come. */
    private ByteBuffer unfinished = ByteBuffer.allocate(0);

    Output(boolean isForErrors) {
      this.isForErrors = isForErrors;
    }

    @Override
    public void write(int single) throws IOException {
      write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      ByteBuffer all = ByteBuffer.allocate(unfinished.remaining() + length);
      all.put(unfinished).put(bytes, offset, length).flip();
      CharBuffer text = CharBuffer.allocate(all.remaining());
      decoder.decode(all, text, false);
      unfinished = all;
      Writer writer =
          latest == null ? null : isForErrors ? latest.getErrorWriter() : latest.getWriter();
      if (writer != null) {
        writer.append(text.flip()).flush();
        // The default context writes to the console, and Java programs go on when that has gone.
        if (writer instanceof PrintWriter printer
            && printer.checkError()
            && !(isForErrors ? System.err : System.out).checkError()) {
          throw new IOException("the PrintWriter reports an error");
        }
      }
    }
  }
}
