package dev.jlua.suite.bench;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Project;
import java.util.List;

/** A Lua to measure, and the command that runs a script on it. */
record Peer(String name, List<String> command, boolean onJvm) {
  static final String NAMES =
      "jlua, embedded, interpreter, compiled, lua5.4, luajit-joff, luajit, luaj";

  /** The Lua that the others are compared with. */
  static Peer reference() {
    return new Peer("lua5.1", Command.flatten(Fixtures.lua()), false);
  }

  /** Finds a peer by name; {@code jlua} is the command that starts our own. */
  static Peer named(String name, List<String> jlua) {
    return switch (name) {
      case "jlua" -> new Peer(name, jlua, true);
      case "embedded" -> new Peer(name, Jvms.command(PlainHost.class), true);
      case "interpreter", "compiled" -> new Peer(name, Command.flatten(jlua, "--tier", name), true);
      case "lua5.4" -> new Peer(name, Command.flatten(Fixtures.lua54()), false);
      case "luajit" -> new Peer(name, Command.flatten(Fixtures.luajit()), false);
      case "luajit-joff" -> new Peer(name, Command.flatten(Fixtures.luajit(), "-joff"), false);
      case "luaj" -> new Peer(name, luaj(), true);
      default -> throw new IllegalArgumentException("no peer '" + name + "'; there are " + NAMES);
    };
  }

  /** LuaJ takes its module path from a property, not from LUA_PATH. */
  private static List<String> luaj() {
    return Command.flatten(
        Project.java(),
        "-Dluaj.package.path=" + Fixtures.corpusLuaPath(),
        "-cp",
        System.getProperty("java.class.path"),
        "lua");
  }
}
