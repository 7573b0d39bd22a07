package dev.jlua.tools.jluac;

import dev.jlua.chunk.ChunkException;
import dev.jlua.chunk.NumberType;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkFormat;
import dev.jlua.chunk.format.ChunkReader;
import dev.jlua.chunk.format.ChunkWriter;
import dev.jlua.chunk.format.OpcodeMap;
import dev.jlua.chunk.source.Dialect;
import dev.jlua.chunk.source.SourceFile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the options say of the chunks that are read and written.
 *
 * @param format the format to write, or null to keep that of the input
 * @param numberType a number type that overrides the format's
 * @param readOpcodes the opcodes of chunks that are read
 * @param writeOpcodes the opcodes of chunks that are written
 * @param strip whether to leave out debug information
 * @param dialect the language of source files
 */
record Target(
    @Nullable ChunkFormat format,
    @Nullable NumberType numberType,
    OpcodeMap readOpcodes,
    OpcodeMap writeOpcodes,
    boolean strip,
    Dialect dialect) {

  static Target of(JluacOptions arguments) throws JluacException {
    arguments.forbid(Flag.TARGET, List.of(Flag.TARGET_LIKE));
    arguments.forbid(Flag.OPCODE_MAP, List.of(Flag.FROM_OPCODE_MAP, Flag.TO_OPCODE_MAP));
    ChunkFormat format = null;
    if (arguments.has(Flag.TARGET)) {
      format = namedFormat(arguments.value(Flag.TARGET, ""));
    } else if (arguments.has(Flag.TARGET_LIKE)) {
      format = formatOfSample(arguments.value(Flag.TARGET_LIKE, ""));
    }
    OpcodeMap both = opcodes(arguments, Flag.OPCODE_MAP, OpcodeMap.STANDARD);
    return new Target(
        format,
        arguments.has(Flag.NUMBER) ? namedNumberType(arguments.value(Flag.NUMBER, "")) : null,
        opcodes(arguments, Flag.FROM_OPCODE_MAP, both),
        opcodes(arguments, Flag.TO_OPCODE_MAP, both),
        arguments.has(Flag.STRIP),
        namedDialect(arguments.value(Flag.DIALECT, "5.1")));
  }

  private static Dialect namedDialect(String name) throws JluacException {
    Dialect dialect = Dialect.named(name);
    if (dialect == null) {
      throw new JluacException(
          "unknown dialect '" + FileNameCodec.printable(name) + "': use 5.1 or extended");
    }
    return dialect;
  }

  /** Returns the format to write, given that of the input, which for source is LE64. */
  ChunkFormat formatFor(ChunkFormat input) {
    ChunkFormat chosen = format == null ? input : format;
    return numberType == null ? chosen : chosen.withNumberType(numberType);
  }

  /** Writes a function whose numbers are known to fit {@code chosen}. */
  void write(Prototype main, ChunkFormat chosen, OutputStream out) throws IOException {
    // luac gives a stripped chunk the source name "=?". Do so only where luac could do the job.
    boolean asLuac =
        format == null
            && numberType == null
            && readOpcodes == OpcodeMap.STANDARD
            && writeOpcodes == OpcodeMap.STANDARD;
    boolean staysStripped =
        main.source() == null
            && main.lines().length == 0
            && !(asLuac && chosen.equals(ChunkFormat.LE64));
    try {
      ChunkWriter.write(main, chosen, writeOpcodes, strip || staysStripped, out);
    } catch (ChunkException e) {
      throw new AssertionError("the numbers were checked when the input was loaded", e);
    }
  }

  private static OpcodeMap opcodes(JluacOptions arguments, Flag flag, OpcodeMap ifAbsent)
      throws JluacException {
    return arguments.has(flag) ? OpcodeMapFile.read(arguments.value(flag, "")) : ifAbsent;
  }

  private static ChunkFormat namedFormat(String name) throws JluacException {
    if (!List.of("le64", "le32", "be64", "be32").contains(name)) {
      throw new JluacException(
          "unknown target '" + FileNameCodec.printable(name) + "': use le64, le32, be64 or be32");
    }
    return new ChunkFormat(
        name.startsWith("le"), 4, name.endsWith("64") ? 8 : 4, NumberType.DOUBLE, 0);
  }

  private static NumberType namedNumberType(String name) throws JluacException {
    for (NumberType type : NumberType.values()) {
      if (type.label().equals(name)) {
        return type;
      }
    }
    throw new JluacException(
        "unknown number type '"
            + FileNameCodec.printable(name)
            + "': use double, float, int32 or int64");
  }

  private static ChunkFormat formatOfSample(String file) throws JluacException {
    byte[] sample = SourceFile.decode(InputReader.readFile(file));
    if (!ChunkReader.isChunk(sample)) {
      throw new JluacException(
          FileNameCodec.printable(file) + ": '--target-like' needs a precompiled chunk");
    }
    try {
      return ChunkReader.readFormat(sample);
    } catch (ChunkException e) {
      throw new JluacException(FileNameCodec.printable(file) + ": " + e.getMessage());
    }
  }
}
