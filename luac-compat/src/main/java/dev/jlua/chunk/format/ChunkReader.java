package dev.jlua.chunk.format;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.Constant;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.source.SourceCompiler;
import dev.jlua.chunk.verify.Verifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Lua 5.1 chunk of any platform.
 *
 * <p>Every count is checked against the bytes that are left before anything is allocated for it, so
 * time and memory follow the size of the input.
 */
public final class ChunkReader {
  /** How deeply functions may nest; the reference's limit. */
  private static final int MAX_DEPTH = SourceCompiler.MAX_NESTING;

  private final byte[] bytes;
  private final ChunkFormat format;
  private final OpcodeMap opcodes;
  private final List<Chunk.Extent> extents = new ArrayList<>();
  private int position = ChunkFormat.HEADER_SIZE;

  private ChunkReader(byte[] bytes, OpcodeMap opcodes) throws ChunkException {
    this.bytes = bytes;
    this.format = ChunkFormat.ofHeader(bytes);
    this.opcodes = opcodes;
  }

  /** Whether {@code bytes} are to be read as a chunk, not as source: they start with ESC. */
  public static boolean isChunk(byte[] bytes) {
    return bytes.length > 0 && bytes[0] == 0x1B;
  }

  /**
   * Reads and verifies a chunk, and returns its main function.
   *
   * @param chunkName such as {@code @file.luac}; the message of an exception starts with it
   */
  public static Prototype load(byte[] bytes, byte[] chunkName) throws ChunkException {
    try {
      return readVerified(bytes, OpcodeMap.STANDARD).main();
    } catch (ChunkException e) {
      throw new ChunkException(displayName(chunkName) + ": " + e.getMessage());
    }
  }

  /** Reads only the header. */
  public static ChunkFormat readFormat(byte[] bytes) throws ChunkException {
    return ChunkFormat.ofHeader(bytes);
  }

  /** Reads and verifies a chunk. */
  public static Chunk readVerified(byte[] bytes, OpcodeMap opcodes) throws ChunkException {
    try {
      return readStrictly(bytes, opcodes);
    } catch (ChunkException e) {
      throw TransferDamage.explain(e, bytes, opcodes);
    }
  }

  /** Reads a chunk whose code may be wrong; only the {@link Verifier} can safely take it. */
  public static Chunk readUnverified(byte[] bytes, OpcodeMap opcodes) throws ChunkException {
    try {
      return new ChunkReader(bytes, opcodes).chunk();
    } catch (ChunkException e) {
      throw TransferDamage.explain(e, bytes, opcodes);
    }
  }

  static Chunk readStrictly(byte[] bytes, OpcodeMap opcodes) throws ChunkException {
    Chunk chunk = new ChunkReader(bytes, opcodes).chunk();
    Verifier.verify(chunk.main());
    return chunk;
  }

  private static String displayName(byte[] chunkName) {
    if (isChunk(chunkName)) {
      return "binary string";
    }
    String name = new String(chunkName, StandardCharsets.ISO_8859_1);
    return name.startsWith("@") || name.startsWith("=") ? name.substring(1) : name;
  }

  private Chunk chunk() throws ChunkException {
    return new Chunk(format, function(null, 1), extents);
  }

  private Prototype function(byte @Nullable [] parentSource, int depth) throws ChunkException {
    int start = position;
    if (depth > MAX_DEPTH) {
      throw ChunkException.of(
          "code too deep", "functions nest more than " + MAX_DEPTH + " deep at byte " + start);
    }
    int index = extents.size();
    extents.add(new Chunk.Extent(start, start, start, start, start, start));
    byte[] ownSource = optionalString("a source name");
    byte[] source = ownSource == null ? parentSource : ownSource;
    int lineDefined = natural("a function's first line");
    int lastLineDefined = natural("a function's last line");
    int upvalueCount = unsignedByte("a function's count of upvalues");
    int parameterCount = unsignedByte("a function's count of parameters");
    int varargFlags = unsignedByte("a function's vararg flags");
    int maxStackSize = unsignedByte("a function's count of registers");
    int codeStart = position;
    int[] code = code();
    int constantsStart = position;
    Constant[] constants = constants();
    int childrenStart = position;
    // A list, because nested counts could each claim all the bytes that are left.
    List<Prototype> children = new ArrayList<>();
    for (int left = count("functions", 8 * format.intSize()); left > 0; left--) {
      children.add(function(source, depth + 1));
    }
    int debugStart = position;
    int[] lines = lines();
    LocalVariable[] locals = locals();
    byte[][] upvalueNames = upvalueNames();
    extents.set(
        index,
        new Chunk.Extent(start, codeStart, constantsStart, childrenStart, debugStart, position));
    return new Prototype(
        source,
        lineDefined,
        lastLineDefined,
        upvalueCount,
        parameterCount,
        varargFlags,
        maxStackSize,
        code,
        constants,
        children.toArray(new Prototype[0]),
        lines,
        locals,
        upvalueNames);
  }

  private int[] code() throws ChunkException {
    int[] code = new int[count("instructions", 4)];
    int start = position;
    for (int pc = 0; pc < code.length; pc++) {
      code[pc] = (int) signed(4, "an instruction");
    }
    opcodes.decode(code, start);
    return code;
  }

  private Constant[] constants() throws ChunkException {
    Constant[] constants = new Constant[count("constants", 1)];
    for (int i = 0; i < constants.length; i++) {
      constants[i] = constant();
    }
    return constants;
  }

  private Constant constant() throws ChunkException {
    int tag = unsignedByte("a constant");
    if (format.isLnum()
        && (tag == ChunkFormat.TAG_LNUM_INTEGER
            || tag == ChunkFormat.TAG_LNUM_INTEGER_ALTERNATIVE)) {
      return Constant.ofInteger(signed(format.lnumIntegerSize(), "an integer"));
    }
    return switch (tag) {
      case ChunkFormat.TAG_NIL -> Constant.NIL;
      case ChunkFormat.TAG_BOOLEAN -> Constant.ofBoolean(unsignedByte("a boolean") != 0);
      case ChunkFormat.TAG_NUMBER -> number();
      case ChunkFormat.TAG_STRING -> Constant.ofString(string("a string constant"));
      default ->
          throw ChunkException.of(
              "bad constant", "unknown type " + tag + " at byte " + (position - 1));
    };
  }

  private Constant number() throws ChunkException {
    NumberType type = format.numberType();
    long bits = signed(type.size(), "a number");
    if (type.isIntegral()) {
      return Constant.ofInteger(bits);
    }
    return Constant.ofNumber(
        type == NumberType.FLOAT
            ? Float.intBitsToFloat((int) bits)
            : Double.longBitsToDouble(bits));
  }

  private int[] lines() throws ChunkException {
    int[] lines = new int[count("line numbers", format.intSize())];
    for (int pc = 0; pc < lines.length; pc++) {
      lines[pc] = natural("a line number");
    }
    return lines;
  }

  private LocalVariable[] locals() throws ChunkException {
    int leastSize = format.sizeTypeSize() + 2 * format.intSize();
    LocalVariable[] locals = new LocalVariable[count("local variables", leastSize)];
    for (int i = 0; i < locals.length; i++) {
      locals[i] =
          new LocalVariable(
              string("a local's name"), natural("a local's start"), natural("a local's end"));
    }
    return locals;
  }

  private byte[][] upvalueNames() throws ChunkException {
    byte[][] names = new byte[count("upvalue names", format.sizeTypeSize())][];
    for (int i = 0; i < names.length; i++) {
      names[i] = string("an upvalue's name");
    }
    return names;
  }

  private byte[] string(String what) throws ChunkException {
    int start = position;
    byte[] string = optionalString(what);
    if (string == null) {
      throw ChunkException.of("bad string", what + " at byte " + start + " has size 0");
    }
    return string;
  }

  /** Reads a size that counts a closing zero byte, or is 0 for no string, then the bytes. */
  private byte @Nullable [] optionalString(String what) throws ChunkException {
    int start = position;
    long size = signed(format.sizeTypeSize(), what);
    if (format.sizeTypeSize() == 4) {
      size &= 0xFFFFFFFFL;
    }
    if (size == 0) {
      return null;
    }
    if (size < 0 || size > left()) {
      throw cut(what + " at byte " + start + " has " + Long.toUnsignedString(size) + " bytes");
    }
    position += (int) size;
    return Arrays.copyOfRange(bytes, position - (int) size, position - 1);
  }

  private int count(String items, int leastItemSize) throws ChunkException {
    int start = position;
    int count = natural("a count");
    if (count > left() / leastItemSize) {
      throw cut("the count of " + items + " at byte " + start + " is " + count);
    }
    return count;
  }

  private int natural(String what) throws ChunkException {
    int start = position;
    long value = signed(format.intSize(), what);
    if (value < 0 || value > Integer.MAX_VALUE) {
      throw ChunkException.of("bad integer", what + " at byte " + start + " is " + value);
    }
    return (int) value;
  }

  private int unsignedByte(String what) throws ChunkException {
    return (int) signed(1, what) & 0xFF;
  }

  private long signed(int size, String what) throws ChunkException {
    if (size > left()) {
      throw ChunkException.of(
          "unexpected end", "it ends at byte " + bytes.length + ", where " + what + " should be");
    }
    int step = format.littleEndian() ? -1 : 1;
    int at = format.littleEndian() ? position + size - 1 : position;
    long value = bytes[at];
    for (int i = 1; i < size; i++) {
      at += step;
      value = value << 8 | (bytes[at] & 0xFF);
    }
    position += size;
    return value;
  }

  private int left() {
    return bytes.length - position;
  }

  private ChunkException cut(String claim) {
    return ChunkException.of("unexpected end", claim + ", but it ends at byte " + bytes.length);
  }
}
