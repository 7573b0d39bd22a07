package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Arguments;
import dev.jlua.JavaFunction;
import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaCoroutine;
import dev.jlua.LuaException;
import dev.jlua.LuaFunction;
import dev.jlua.LuaHandle;
import dev.jlua.LuaModule;
import dev.jlua.LuaScript;
import dev.jlua.LuaScriptEngineFactory;
import dev.jlua.LuaStatistics;
import dev.jlua.LuaTable;
import dev.jlua.LuaUserdata;
import dev.jlua.LuaValues;
import dev.jlua.suite.fixture.Project;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExportsTest {
  /** Whatever is listed here is promised for good. */
  private static final List<Class<?>> EXPORTED =
      List.of(
          Arguments.class,
          JavaFunction.class,
          Lua.class,
          LuaBuilder.class,
          LuaCoroutine.class,
          LuaException.class,
          LuaFunction.class,
          LuaHandle.class,
          LuaModule.class,
          LuaScript.class,
          LuaScriptEngineFactory.class,
          LuaStatistics.class,
          LuaTable.class,
          LuaUserdata.class,
          LuaValues.class);

  @Test
  void theseAreAllThePublicTypes() throws IOException {
    Path sources = Project.path("vm/src/main/java/dev/jlua");
    List<String> found = new ArrayList<>();
    try (Stream<Path> files = Files.list(sources)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (Files.readString(file).contains("\npublic ")) {
          found.add(file.getFileName().toString().replace(".java", ""));
        }
      }
    }
    assertThat(found)
        .containsExactlyInAnyOrderElementsOf(EXPORTED.stream().map(Class::getSimpleName).toList());
  }

  @Test
  void noSignatureNamesAnInternalType() {
    for (Class<?> type : EXPORTED) {
      assertThat(type.getFields()).isEmpty();
      for (Method method : type.getMethods()) {
        assertThat(method.toGenericString()).doesNotContain("dev.jlua.vm", "dev.jlua.chunk");
      }
    }
  }
}
