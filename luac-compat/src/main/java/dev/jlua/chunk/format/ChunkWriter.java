package dev.jlua.chunk.format;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Constant;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes a function as a chunk for any platform. */
public final class ChunkWriter {
  /** What the reference calls a stripped function, and writes when it dumps one again. */
  private static final byte[] UNKNOWN_SOURCE = {'=', '?'};

  private final ChunkFormat format;
  private final OpcodeMap opcodes;
  private final boolean strip;
  private final OutputStream out;
  private final byte[] buffer = new byte[8192];
  private int used;

  private ChunkWriter(ChunkFormat format, OpcodeMap opcodes, boolean strip, OutputStream out) {
    this.format = format;
    this.opcodes = opcodes;
    this.strip = strip;
    this.out = out;
  }

  /** Returns the chunk that {@code string.dump} gives: {@link ChunkFormat#LE64}. */
  public static byte[] write(Prototype main, boolean strip) {
    try {
      return write(main, ChunkFormat.LE64, OpcodeMap.STANDARD, strip);
    } catch (ChunkException e) {
      throw new AssertionError("doubles hold every number", e);
    }
  }

  /** Returns a chunk in {@code format}, or throws if that cannot hold one of the numbers. */
  public static byte[] write(Prototype main, ChunkFormat format, OpcodeMap opcodes, boolean strip)
      throws ChunkException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(main, format, opcodes, strip, bytes);
    } catch (IOException e) {
      throw new AssertionError("writing to memory cannot fail", e);
    }
    return bytes.toByteArray();
  }

  /** Writes a chunk in {@code format}, or nothing if that cannot hold one of the numbers. */
  public static void write(
      Prototype main, ChunkFormat format, OpcodeMap opcodes, boolean strip, OutputStream out)
      throws ChunkException, IOException {
    if (format.numberType() != NumberType.DOUBLE) {
      NumberConversion.check(main, format);
    }
    ChunkWriter writer = new ChunkWriter(format, opcodes, strip, out);
    writer.raw(format.header());
    writer.function(main, null);
    writer.flush();
  }

  private void function(Prototype function, byte @Nullable [] parentSource) throws IOException {
    byte[] source = function.source() == null ? UNKNOWN_SOURCE : function.source();
    if (strip || Arrays.equals(source, parentSource)) {
      integer(0, format.sizeTypeSize());
    } else {
      string(source);
    }
    natural(function.lineDefined());
    natural(function.lastLineDefined());
    integer(function.upvalueCount(), 1);
    integer(function.parameterCount(), 1);
    integer(function.varargFlags(), 1);
    integer(function.maxStackSize(), 1);
    vector(opcodes.encode(function.code()), 4);
    natural(function.constants().length);
    for (Constant constant : function.constants()) {
      constant(constant);
    }
    natural(function.children().length);
    for (Prototype child : function.children()) {
      function(child, source);
    }
    if (strip) {
      natural(0);
      natural(0);
      natural(0);
    } else {
      debugInformation(function);
    }
  }

  private void debugInformation(Prototype function) throws IOException {
    vector(function.lines(), format.intSize());
    natural(function.locals().length);
    for (LocalVariable local : function.locals()) {
      string(local.name());
      natural(local.startPc());
      natural(local.endPc());
    }
    natural(function.upvalueNames().length);
    for (byte[] name : function.upvalueNames()) {
      string(name);
    }
  }

  private void constant(Constant constant) throws IOException {
    Constant.Kind kind = constant.kind();
    if (kind == Constant.Kind.STRING) {
      integer(ChunkFormat.TAG_STRING, 1);
      string(constant.bytes());
    } else if (kind == Constant.Kind.NUMBER) {
      number(constant);
    } else if (kind == Constant.Kind.BOOLEAN) {
      integer(ChunkFormat.TAG_BOOLEAN, 1);
      integer(constant.booleanValue() ? 1 : 0, 1);
    } else {
      integer(ChunkFormat.TAG_NIL, 1);
    }
  }

  private void number(Constant number) throws IOException {
    long whole = number.isInteger() ? number.integer() : (long) number.number();
    if (format.isLnum() && NumberConversion.isLnumInteger(number, format)) {
      integer(ChunkFormat.TAG_LNUM_INTEGER, 1);
      integer(whole, format.lnumIntegerSize());
      return;
    }
    NumberType type = format.numberType();
    integer(ChunkFormat.TAG_NUMBER, 1);
    if (type == NumberType.DOUBLE) {
      integer(Double.doubleToRawLongBits(number.number()), 8);
    } else if (type == NumberType.FLOAT) {
      integer(Float.floatToRawIntBits((float) number.number()), 4);
    } else {
      integer(whole, type.size());
    }
  }

  private void vector(int[] values, int size) throws IOException {
    natural(values.length);
    for (int value : values) {
      integer(value, size);
    }
  }

  private void string(byte[] string) throws IOException {
    integer(string.length + 1L, format.sizeTypeSize());
    raw(string);
    integer(0, 1);
  }

  private void natural(int value) throws IOException {
    integer(value, format.intSize());
  }

  private void integer(long value, int size) throws IOException {
    if (used > buffer.length - 8) {
      flush();
    }
    long rest = format.littleEndian() ? value : Long.reverseBytes(value) >>> (64 - 8 * size);
    // Four bytes at a time without a loop: most of a chunk is instructions and line numbers.
    putFour(used, (int) rest);
    if (size > 4) {
      putFour(used + 4, (int) (rest >>> 32));
    }
    used += size;
  }

  private void putFour(int at, int value) {
    buffer[at] = (byte) value;
    buffer[at + 1] = (byte) (value >> 8);
    buffer[at + 2] = (byte) (value >> 16);
    buffer[at + 3] = (byte) (value >> 24);
  }

  private void raw(byte[] bytes) throws IOException {
    for (int done = 0; done < bytes.length; ) {
      if (used == buffer.length) {
        flush();
      }
      int length = Math.min(bytes.length - done, buffer.length - used);
      System.arraycopy(bytes, done, buffer, used, length);
      used += length;
      done += length;
    }
  }

  private void flush() throws IOException {
    out.write(buffer, 0, used);
    used = 0;
  }
}
