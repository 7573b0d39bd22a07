package dev.jlua.tools.jluac;

import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/** The options, in the order of the help. */
enum Flag {
  LIST("-l", "", "list the code; twice, with constants, locals and upvalues"),
  OUTPUT("-o", "FILE", "write the chunk to FILE (default luac.out; - is stdout)"),
  PARSE_ONLY("-p", "", "parse only: write no chunk"),
  STRIP("-s", "", "strip debug information"),
  VERSION("-v", "", "show the version"),
  DIALECT("--dialect", "NAME", "read source as 5.1 (default) or extended, which has goto"),
  OUT_DIR("--out-dir", "DIR", "compile files and folders into DIR, one chunk a file"),
  TARGET("--target", "NAME", "write for le64 (default), le32, be64 or be32"),
  NUMBER("--number", "TYPE", "write numbers as double (default), float, int32 or int64"),
  TARGET_LIKE("--target-like", "CHUNK", "write in the format of a sample chunk"),
  OPCODE_MAP("--opcode-map", "FILE", "read and write chunks with renumbered opcodes"),
  FROM_OPCODE_MAP("--from-opcode-map", "FILE", "the same, for reading only"),
  TO_OPCODE_MAP("--to-opcode-map", "FILE", "the same, for writing only"),
  INFO("--info", "", "show the header, and each function's offset and sizes"),
  EXPLAIN("--explain", "", "list the code with source lines and plain meanings"),
  JSON("--json", "", "show the chunk as JSON"),
  DOT("--dot", "", "show the control flow as a Graphviz graph"),
  VERIFY("--verify", "", "show all that the verifier finds"),
  DIFF("--diff", "", "compare two chunks or sources, function by function"),
  CHECK_AGAINST("--check-against", "COMMAND", "compare with another luac on files and folders"),
  HELP("--help", "", "show this help"),
  LONG_VERSION("--version", "", "the same as -v");

  /** The option as it is typed. */
  final String spelling;

  private final String argument;
  private final String description;

  Flag(String spelling, String argument, String description) {
    this.spelling = spelling;
    this.argument = argument;
    this.description = description;
  }

  boolean takesArgument() {
    return !argument.isEmpty();
  }

  /** Returns the options for Commons CLI, which knows each one by its name here. */
  static Options options() {
    Options options = new Options();
    for (Flag flag : values()) {
      options.addOption(new Option(null, flag.name(), flag.takesArgument(), flag.description));
    }
    return options;
  }

  static String help() {
    StringBuilder help = new StringBuilder("usage: jluac [options] [files]\n");
    help.append("Compiles Lua 5.1 source files, or converts chunks. Options come first.\n\n");
    for (Flag flag : values()) {
      row(help, flag.spelling + " " + flag.argument, flag.description);
    }
    row(help, "--", "stop handling options");
    row(help, "-", "read a file from stdin");
    return help.toString();
  }

  private static void row(StringBuilder help, String usage, String description) {
    help.append("  " + usage + " ".repeat(25 - usage.length()) + description + "\n");
  }
}
