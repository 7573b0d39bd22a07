package dev.jlua.suite.library;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands owe to their shell script, which here starts the classes under test. */
class LauncherTest {
  @TempDir Path folder;

  @BeforeEach
  void install() throws Exception {
    String script =
        "mkdir bin lib && cp -R \"$0/libexec\" . && for name in jlua jluac; do"
            + " cp \"$0/bin/launcher\" bin/$name && chmod +x bin/$name; done";
    shell(script, Project.path("dist/src")).run().orFail();
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(Collectors.joining(" "));
    manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, classPath);
    new JarOutputStream(Files.newOutputStream(folder.resolve("lib/jlua-vm.jar")), manifest).close();
  }

  @Test
  void theLowestArgumentIsTheCommandAsTypedAndStartsAnotherLua() throws Exception {
    Files.writeString(
        folder.resolve("again.lua"),
        "print(arg[-1]) io.flush() os.execute(\"'\" .. arg[-1] .. \"' -e 'print(2)'\")");
    String script = "name=$(printf 'my lu\\377'); ln -s bin/jlua \"$name\"; \"./$name\" again.lua";
    assertThat(shell(script).run()).isEqualTo(new Outcome(0, "./my lu\377\n2\n", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"<&-", ">&-", "2>&-"})
  void aClosedStandardStreamIsABadDescriptor(String closing) {
    String code =
        """
        local input, output, errors = {io.read()}, {io.write(("x"):rep(8192))}, {io.stderr:write("x")}
        local report = io.open("report", "w")
        for _, result in ipairs{input, output, errors} do report:write(result[2] or "fine", "\\n") end
        """;
    String script = "\"$0\" -e \"$1\" >/dev/null 2>&1 " + closing + "; cat report; rm report";
    Outcome actual = shell(script, "bin/jlua", code).run();
    assertThat(actual.out()).containsOnlyOnce("Bad file descriptor");
    assertThat(actual).isEqualTo(shell(script, Fixtures.lua(), code).run());
  }

  @Test
  void theCompilerGivesTheSystemsMessagesInEnglish() throws Exception {
    assertThat(shell("bin/jluac lib").env(GermanLocale.installIn(folder)).run().err())
        .endsWith("lib: Is a directory\n");
  }

  @Test
  void theCompilerTakesTheLongVersionOption() {
    Outcome outcome = shell("bin/jluac --version").run().orFail();
    assertThat(outcome.out()).startsWith("Lua 5.1.5  jluac").hasLineCount(1);
  }

  /** The cache is a path that cannot be made, which spares the making of class archives. */
  private Command shell(String script, Object... words) {
    return Command.of("/bin/sh", "-c", script, List.of(words))
        .in(folder)
        .env("JAVA_HOME", System.getProperty("java.home"))
        .env("XDG_CACHE_HOME", "/dev/null");
  }
}
