package dev.jlua.tools.jluac;

import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.format.OpcodeMap;
import dev.jlua.chunk.source.SourceFile;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Reads an opcode map. A line has an opcode's name and its number; a name alone takes the number
 * after the last one, as in a C enum. Opcodes that are left out keep their standard numbers.
 */
final class OpcodeMapFile {
  private static final int UNSET = -1;

  private final String file;
  private final int[] numbers = new int[Opcode.COUNT];
  private int nextNumber;
  private int line;

  private OpcodeMapFile(String file) {
    this.file = FileNameCodec.printable(file);
    Arrays.fill(numbers, UNSET);
  }

  static OpcodeMap read(String file) throws JluacException {
    String text =
        new String(SourceFile.decode(InputReader.readFile(file)), StandardCharsets.ISO_8859_1);
    OpcodeMapFile map = new OpcodeMapFile(file);
    for (String line : text.lines().toList()) {
      map.line++;
      String entry = line.replaceFirst("(#|--|//|/\\*).*", "").replaceAll("[=,:;]", " ").strip();
      if (!entry.isEmpty()) {
        map.add(List.of(entry.split("\\s+")));
      }
    }
    return map.finish();
  }

  private void add(List<String> words) throws JluacException {
    if (words.size() > 2) {
      throw atLine("expected an opcode and its number, such as MOVE 12");
    }
    int nameAt = words.size() == 2 && Character.isDigit(words.get(0).charAt(0)) ? 1 : 0;
    Opcode opcode = opcode(words.get(nameAt));
    if (numbers[opcode.ordinal()] != UNSET) {
      throw atLine(opcode + " is listed twice");
    }
    int number = number(words.size() == 2 ? words.get(1 - nameAt) : String.valueOf(nextNumber));
    numbers[opcode.ordinal()] = number;
    nextNumber = number + 1;
  }

  private Opcode opcode(String name) throws JluacException {
    try {
      return Opcode.valueOf(name.toUpperCase(Locale.ROOT).replaceFirst("^OP_", ""));
    } catch (IllegalArgumentException e) {
      throw atLine("Lua 5.1 has no opcode '" + name + "'");
    }
  }

  private int number(String text) throws JluacException {
    if (text.matches("[0-9]{1,3}|0[xX]\\p{XDigit}{1,2}")) {
      int number = text.matches("[0-9]+") ? Integer.parseInt(text) : Integer.decode(text);
      if (number < OpcodeMap.NUMBERS) {
        return number;
      }
    }
    throw atLine("'" + text + "' is not a number from 0 to 63");
  }

  private OpcodeMap finish() throws JluacException {
    if (nextNumber == 0) {
      throw new JluacException(file + ": the opcode map is empty");
    }
    Opcode[] owners = new Opcode[OpcodeMap.NUMBERS];
    for (Opcode opcode : Opcode.values()) {
      int index = opcode.ordinal();
      numbers[index] = numbers[index] == UNSET ? index : numbers[index];
      Opcode owner = owners[numbers[index]];
      if (owner != null) {
        throw new JluacException(
            file + ": " + owner + " and " + opcode + " both have number " + numbers[index],
            "hint: an opcode that is not listed keeps its standard number\n");
      }
      owners[numbers[index]] = opcode;
    }
    return new OpcodeMap(numbers);
  }

  private JluacException atLine(String problem) {
    return new JluacException(file + ":" + line + ": " + problem);
  }
}
