package dev.jlua.suite.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check of the Java API fails for each kind of break, and for nothing else. */
class ApiPromisesTest {
  @TempDir Path work;

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          class A {}                                  => final class A {}
          class A {}                                  => abstract class A {}
          class A {}                                  => interface A {}
          class A {}                                  => class A { public A(int x) {} }
          class A implements Cloneable {}             => class A {}
          class A { public static class B {} }        => class A { static class B {} }
          class A { public void f() {} }              => class A { protected void f() {} }
          class A { protected void f() {} }           => class A {}
          class A { public void f() {} }              => class A { public final void f() {} }
          class A { public void f() {} }              => class A { public static void f() {} }
          class A { public void f(int x) {} }         => class A { public void f(long x) {} }
          class A { public void f(int... x) {} }      => class A { public void f(int[] x) {} }
          class A { public int f; }                   => class A { public final int f = 1; }
          interface A { void f(); }                   => interface A { int f(); }
          interface A { void f(); }                   => interface A { void f() throws Exception; }
          interface A { void f(); }                   => interface A { void f(); void g(); }
          interface A { Comparable<Long> f(); }       => interface A { Comparable<Byte> f(); }
          interface A { <T> T f(); }                  => interface A { <T extends Number> T f(); }
          interface A {}                              => sealed interface A { record B() implements A {} }
          enum A { X, Y }                             => enum A { X }
          """)
  void aBreakTakesAPromiseAway(String before, String after) throws Exception {
    assertThat(promises(after, "after").containsAll(promises(before, "before"))).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          final class A { void hidden() {} }          => class A implements Cloneable { public int f; }
          class A { protected void f() {} }           => class A { public void f() throws Error {} }
          interface A { void f(); }                   => interface A { void f(); default void g() {} }
          enum A { X }                                => enum A { X, Y }
          """)
  void anAdditionTakesNone(String before, String after) throws Exception {
    assertThat(promises(after, "after")).containsAll(promises(before, "before"));
  }

  private Set<String> promises(String declaration, String name) throws Exception {
    Path folder = Files.createDirectory(work.resolve(name));
    Path source = Files.writeString(folder.resolve("A.java"), "public " + declaration);
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, "-proc:none", "-cp", "" + folder, "" + source))
        .isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      return ApiPromises.of(loader.loadClass("A"));
    }
  }
}
