package dev.jlua.suite;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies between packages run one way, and this says which. */
class ArchitectureTest {
  /** Each package, without "dev.jlua.", and all that it may use. None names a later one. */
  private static final List<Map.Entry<String, String>> USES =
      List.of(
          Map.entry("chunk", ""),
          Map.entry("chunk.view", "chunk"),
          Map.entry("chunk.compare", "chunk chunk.view"),
          Map.entry("grammar", ""),
          Map.entry("compiler.codegen", "chunk"),
          Map.entry("compiler.syntax", "chunk grammar compiler.codegen"),
          Map.entry("compiler", "chunk compiler.codegen compiler.syntax"),
          Map.entry("compiler.cli", "chunk chunk.view chunk.compare compiler"),
          Map.entry("vm.text", ""),
          Map.entry("vm.heap", "chunk"),
          Map.entry("vm.gc", "vm.heap"),
          Map.entry("vm.interpreter", "chunk vm.text vm.heap vm.gc"),
          Map.entry("vm.library", "chunk vm.text vm.heap vm.gc vm.interpreter"),
          Map.entry("vm.cli", "vm.heap vm.gc vm.interpreter vm.library"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/jlua/suite/"))
          .importPackages("dev.jlua");

  @Test
  void theTableHasNoCycle() {
    List<String> earlier = new ArrayList<>(List.of(""));
    for (Map.Entry<String, String> row : USES) {
      assertThat(row.getValue().split(" ")).as(row.getKey()).isSubsetOf(earlier);
      earlier.add(row.getKey());
    }
  }

  @Test
  void packagesUseOnlyWhatTheTableAllows() {
    Stream<String> forbidden =
        PRODUCT.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> !isAllowed(use.getOriginClass(), use.getTargetClass()))
            .map(use -> use.getDescription());
    assertThat(PRODUCT).hasSizeGreaterThan(200);
    assertThat(forbidden).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "org.antlr.., dev.jlua.grammar dev.jlua.compiler.syntax",
    "org.apache.commons.cli.., ..cli..",
    "org.jline.., dev.jlua.vm.cli",
  })
  void aLibraryStaysInThePackagesThatNeedIt(String library, String users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(users.split(" "))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  @Test
  void statesShareNoVariable() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("dev.jlua.grammar")
        .should()
        .beFinal()
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandsEndTheJvm() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .callMethod(System.class, "exit", int.class)
        .check(PRODUCT);
  }

  private static boolean isAllowed(JavaClass user, JavaClass used) {
    if (!used.getPackageName().startsWith("dev.jlua")) {
      return true;
    }
    Map.Entry<String, String> row = rowOf(user);
    String name = rowOf(used).getKey();
    return name.equals(row.getKey()) || List.of(row.getValue().split(" ")).contains(name);
  }

  /** A package without a row of its own belongs to the one that holds it. */
  private static Map.Entry<String, String> rowOf(JavaClass type) {
    return USES.stream()
        .filter(row -> (type.getPackageName() + ".").startsWith("dev.jlua." + row.getKey() + "."))
        .max(Map.Entry.comparingByKey())
        .orElseThrow(() -> new AssertionError(type.getPackageName() + " is not in the table"));
  }
}
