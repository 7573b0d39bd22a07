package dev.jlua.suite.library;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What shows only when jlua is a process of its own: locales, pipes, signals and small JVMs. */
class ProcessTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"C", "C.UTF-8"})
  void namesArgumentsAndVariablesKeepTheirBytes(String locale) throws Exception {
    Files.writeString(
        folder.resolve("script.lua"),
        """
        local name = ...
        print(arg[0], name, os.getenv("ODD"))
        io.open(name, "w"):close()
        print(io.popen("ls; echo $ODD '" .. name .. "'"):read("*a"))
        """);
    String shell =
        """
        ODD=$(printf 'caf\\303\\251 \\377?'); export ODD
        mkdir -p "$ODD" && cd "$ODD" && cp ../script.lua "$ODD.lua" && "$@" "$ODD.lua" "$ODD"
        """;
    Outcome actual = shell(shell, Runs.process()).env("LC_ALL", locale).run().orFail();
    assertThat(actual.out()).startsWith("caf\303\251 \377?.lua\t");
    assertThat(actual).isEqualTo(shell(shell, List.of(Fixtures.lua())).env("LC_ALL", locale).run());
  }

  @Test
  void unreadInputIsLeftForTheNextCommand() {
    String shell = "printf 'a\\nb\\n' > lines; { \"$@\" -e 'io.read()'; cat; } < lines";
    assertThat(shell(shell, Runs.process()).run()).isEqualTo(new Outcome(0, "b\n", ""));
  }

  @Test
  void closedPipeEndsTheProgramQuietly() {
    String shell = "{ \"$@\" -e 'while true do pcall(print, 1) end'; echo $? >&2; } | head -n 1";
    assertThat(shell(shell, Runs.process()).run()).isEqualTo(new Outcome(0, "1\n", "141\n"));
  }

  @Test
  void fullDiskIsReportedAsByTheReference() {
    String code =
        "print(('x'):rep(9000)) io.stderr:write(select(2, io.write(('x'):rep(9000)))) print(1)";
    String shell = "\"$@\" > /dev/full";
    assertThat(shell(shell, List.of(Runs.process(), "-e", code)).run())
        .isEqualTo(shell(shell, List.of(Fixtures.lua(), "-e", code)).run());
  }

  @Test
  void theProcessStaysInItsFolderWhenThatIsRenamed() {
    String code =
        "io.open('f', 'w') os.rename('../before', '../after') print(io.type(io.open('f')))";
    String shell = "mkdir before && cd before && \"$@\"";
    assertThat(shell(shell, List.of(Runs.process(), "-e", code)).run())
        .isEqualTo(new Outcome(0, "file\n", ""));
  }

  @Test
  void errorsKeepTheirNumbersAndWordsInAnotherLanguage() throws Exception {
    Map<String, String> german = GermanLocale.installIn(folder);
    String code =
        """
        io.open("f", "w")
        print(io.open(".", "w"))
        print(io.open("f/g"))
        print(io.open(("x"):rep(300)))
        print(io.open("."):read())
        print(io.open("/dev/full", "w"):write(("x"):rep(9000)))
        print(io.stdout:seek())
        print(io.popen("true"):seek())
        print(loadfile("missing"))
        """;
    String shell = "\"$@\" | cat";
    assertThat(shell(shell, List.of(Runs.process(), "-e", code)).env(german).run())
        .isEqualTo(shell(shell, List.of(Fixtures.lua(), "-e", code)).env(german).run());
    String endless = "{ \"$@\" -e 'for _ = 1, 1e7 do print(1) end'; echo $? >&2; } | head -n 1";
    assertThat(shell(endless, Runs.process()).env(german).run())
        .isEqualTo(new Outcome(0, "1\n", "141\n"));
  }

  @Test
  void outputMixesWithErrorsAndChildrenAsTheReferencesDoes() {
    String code =
        "for i = 1, 40 do print(('x'):rep(i * 17)) io.stderr:write(i) if i % 9 == 0 then os.execute('echo child') end end";
    String shell = "\"$@\" 2>&1 | cat";
    assertThat(shell(shell, List.of(Runs.process(), "-e", code)).run())
        .isEqualTo(shell(shell, List.of(Fixtures.lua(), "-e", code)).run());
  }

  @Test
  void interruptIsAnErrorInTheRunningCode() {
    // The shell's parent is the JVM, which sets up its handler in the background.
    String code =
        "print(pcall(function() os.execute('(sleep 2; kill -INT $PPID) &') while true do end end))";
    Outcome outcome = Command.of("env", "--default-signal=INT", Runs.process(), "-e", code).run();
    assertThat(outcome.orFail().out()).startsWith("false\t").endsWith("interrupted!\n");
  }

  @Test
  void interruptEndsAWaitingLoopButLeavesAShellCommandAlone() {
    String code =
        """
        print(os.execute("sleep 1; kill -INT $PPID $$"))
        local ticks = io.popen("kill -INT $PPID; for i in 1 2 3 4 5 6 7 8 9; do sleep 1; echo; done")
        for _ in ticks:lines() do end
        print("not interrupted")
        """;
    Outcome outcome = Command.of("env", "--default-signal=INT", Runs.process(), "-e", code).run();
    assertThat(outcome.out()).isEqualTo("2\n");
    assertThat(outcome.err()).startsWith("jlua: interrupted!");
  }

  @Test
  void runawayAllocationIsAnErrorThatProgramsCanCatch() {
    Outcome outcome =
        Command.of(Runs.process("-Xmx96m"), "runaway-memory.lua").in(Runs.SCRIPTS).run();
    assertThat(outcome).isEqualTo(new Outcome(0, "survived\n", ""));
  }

  @Test
  void runawayRecursionIsAnErrorThatProgramsCanCatchOnASmallStack() throws Exception {
    assertThat(Runs.jlua(Runs.SCRIPTS, Map.of(), "", "runaway-stack.lua"))
        .isEqualTo(new Outcome(0, "survived\n", ""));
  }

  @Test
  void commandNestsAsDeeplyAsTheReferenceWhateverTheStackOption() {
    String code =
        """
        local function nest(depth)
          return depth == 0 and "x" or (("x"):gsub(".", function() return nest(depth - 1) end))
        end
        for _ = 1, 200 do nest(190) end
        """;
    assertThat(Command.of(Runs.process("-Xss256k"), "-e", code).run())
        .isEqualTo(new Outcome(0, "", ""));
  }

  private Command shell(String script, List<?> words) {
    return Command.of("/bin/sh", "-c", script, "sh", words).in(folder);
  }
}
