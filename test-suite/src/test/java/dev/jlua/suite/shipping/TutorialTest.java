package dev.jlua.suite.shipping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.suite.fixture.Command;
import dev.jlua.suite.fixture.Fixtures;
import dev.jlua.suite.fixture.Outcome;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tutorial as a reader would, with the archive unpacked into an empty home folder. An
 * {@code sh} block is run, and must print the {@code text} block after it, or else nothing. Any
 * other block is a file, which the comment on its first line names.
 */
@Tag("shipping")
class TutorialTest {
  private static final Pattern BLOCK =
      Pattern.compile(
          "^```(\\w*)\\R(.*?)^```$(?:\\s*^```text\\R(.*?)^```$)?",
          Pattern.DOTALL | Pattern.MULTILINE);
  private static final Pattern FILE_NAME = Pattern.compile("(?:--|//) (\\w+\\.\\w+)\\R");

  @TempDir Path home;

  @AfterEach
  void deleteLinksWithoutJunitsWarnings() throws IOException {
    Project.deleteTree(home);
  }

  @Test
  void everyCommandPrintsWhatThePageShows() throws IOException {
    Command.of("tar", "-xzf", Built.archive(".tar.gz"), "-C", home).run().orFail();
    Path folder = Files.createDirectory(home.resolve("tutorial"));
    List<MatchResult> blocks =
        BLOCK.matcher(Files.readString(Project.path("docs/tutorial.md"))).results().toList();
    assertThat(blocks).extracting(block -> block.group(1)).contains("lua", "java", "sh");

    for (MatchResult block : blocks) {
      if (block.group(1).equals("sh")) {
        check(block.group(2), Objects.toString(block.group(3), ""), folder);
      } else {
        save(block.group(2), folder);
      }
    }
  }

  private static void save(String content, Path folder) throws IOException {
    Matcher name = FILE_NAME.matcher(content);
    assertThat(name.lookingAt()).as("the first line names a file in:%n%s", content).isTrue();
    Files.writeString(folder.resolve(name.group(1)), content);
  }

  private void check(String commands, String expected, Path folder) {
    Outcome outcome =
        Command.of("sh", "-ec", commands)
            .in(folder)
            .env("HOME", home)
            .env("XDG_CACHE_HOME", home.resolve(".cache"))
            .env("PATH", searchPath())
            .run();
    assertThat(outcome.status()).as("%s%s", commands, outcome.err()).isZero();
    assertThat(outcome.out().strip()).as(commands).isEqualTo(expected.strip());
  }

  private String searchPath() {
    return String.join(
        ":",
        Command.flatten(
            home.resolve("jlua-" + Built.VERSION + "/bin"),
            Project.java().getParent(),
            Fixtures.lua().getParent(),
            System.getenv("PATH")));
  }
}
