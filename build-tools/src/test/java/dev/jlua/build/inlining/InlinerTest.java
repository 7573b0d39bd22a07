package dev.jlua.build.inlining;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.build.BuildFailure;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Each case is the body of {@code long run(int x)}, which must give the same once rewritten. */
class InlinerTest {
  private static final String PARTS =
      """
      package sample.parts;

      public class Parts {
        private static int counter;
        private static int hidden(int a) { return a * 3; }

        public static int next() { return ++counter; }
        public static int minus(int a, int b) { return a - b; }
        public static int square(int a) { return a * a; }
        public static int viaPrivate(int a) { return hidden(a) + 1; }
        public static int changesItsParameter(int a) { a += 5; return a * a; }
        public static long wide(int a, long b, double c) { return a + b * (long) c; }
        public static boolean isOdd(int a) { return (a & 1) != 0; }
        public static boolean isSmallOdd(int a) { return isOdd(a) && a < 3; }
        public static int sign(int a) { if (a < 0) { return -1; } return a == 0 ? 0 : 1; }
        @Inlined public static int sum(int n) { int s = 0; for (int i = 0; i < n; i++) { s += i; } return s; }

        public static int loops(int n) { int s = 0; while (n > 0) { s += n--; } return s; }
        public static int recurses(int n) { return n <= 0 ? 0 : n + recurses(n - 1); }
        public static int catches(int a) { try { return 6 / a; } catch (ArithmeticException e) { return -1; } }
        public int overridden() { return 1; }
        public static Parts child() { return new Parts() { public int overridden() { return 2; } }; }
        %s
      }
      """;

  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "return minus(next(), next()) * 10 + square(next());",
        "return minus(x, x++) * 100 + minus(x, x = 7) + x;",
        "int y; return minus(y = x + 1, y) + y;",
        "return minus(x > 0 ? x : 4, square(minus(x, 1)));",
        "return changesItsParameter(x) * 100 + x;",
        "return 1L + wide(x, 1L << 40, x * 1.5) + viaPrivate(x);",
        "return (isSmallOdd(x) ? 1 : 0) + (!isOdd(x) || isOdd(x / 2) ? 2 : 0);",
        "boolean odd = isOdd(x); return odd == isSmallOdd(x) ? sign(x) : 9;",
        "int n = 0; while (!isOdd(x / 3)) { x++; n += sign(x); } return n;",
        "switch (sign(x)) { case 1: return sum(x) + sum(x + 1); default: return square(x); }",
        "int[] a = {1, 2}; try { return minus(a[x], 1); } catch (RuntimeException e) { return 5; }"
      })
  void callsOfSmallMethodsGoAndTheResultsStay(String body) throws Exception {
    assertThat(callsLeftIn(body)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"loops(x)", "recurses(x)", "catches(x)", "child().overridden()"})
  void whatCannotMoveIsStillCalled(String call) throws Exception {
    assertThat(callsLeftIn("return " + call + ";"))
        .contains(call.replaceAll("^.*\\.|\\(x?\\)$", ""));
  }

  @Test
  void aHintThatCannotBeFollowedFailsTheBuild() throws IOException {
    compile(
        "return makes().length();",
        "@Inlined public static String makes() { return new String(); }");

    assertThatThrownBy(this::rewrite)
        .isInstanceOf(BuildFailure.class)
        .hasMessage("sample/parts/Parts.makes cannot be inlined.");
  }

  @Test
  void aMethodThatOutgrowsHotSpotsLimitFailsTheBuild() throws IOException {
    compile("x = sum(x);".repeat(400) + "return x;", "");

    assertThatThrownBy(this::rewrite)
        .isInstanceOf(BuildFailure.class)
        .hasMessageContaining("sample/Main.run has");
  }

  private List<String> callsLeftIn(String body) throws Exception {
    compile(body, "");
    List<Object> expected = results();
    rewrite();
    assertThat(results()).isEqualTo(expected);

    ClassNode main = new ClassNode();
    new ClassReader(Files.readAllBytes(work.resolve("sample/Main.class"))).accept(main, 0);
    List<String> names = new ArrayList<>();
    for (MethodNode method : main.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (method.name.equals("run") && instruction instanceof MethodInsnNode call) {
          names.add(call.name);
        }
      }
    }
    return names;
  }

  private void compile(String body, String extraPart) throws IOException {
    String main =
        "package sample; import static sample.parts.Parts.*;"
            + " public class Main { public static long run(int x) { %s } }";
    String hint = "package dev.jlua.vm.hint; public class ShortLoops { public static int zero; }";
    int status =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "-proc:none",
                "-d",
                work.toString(),
                source("Main", main.formatted(body)),
                source("Parts", PARTS.formatted(extraPart)),
                source("Inlined", "package sample.parts; @interface Inlined {}"),
                source("ShortLoops", hint));
    assertThat(status).isZero();
  }

  private String source(String name, String text) throws IOException {
    return Files.writeString(work.resolve(name + ".java"), text).toString();
  }

  private void rewrite() throws IOException {
    Inliner.rewrite(work, List.of("sample"));
  }

  private List<Object> results() throws Exception {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {work.toUri().toURL()}, null)) {
      Method run = loader.loadClass("sample.Main").getMethod("run", int.class);
      List<Object> results = new ArrayList<>();
      for (int x = -3; x <= 8; x++) {
        results.add(run.invoke(null, x));
      }
      return results;
    }
  }
}
