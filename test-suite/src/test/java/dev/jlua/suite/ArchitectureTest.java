package dev.jlua.suite;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies between packages run one way, and this says which. */
class ArchitectureTest {
  /**
   * Each row has a package under {@code dev.jlua}, then those that it may use. "API" is {@code
   * dev.jlua} itself. A package without a row belongs to the one that holds it.
   */
  private static final List<List<String>> TABLE =
      """
      chunk.number
      chunk             chunk.number
      chunk.view        chunk chunk.number
      chunk.compare     chunk chunk.view
      grammar
      compiler.codegen  chunk chunk.number
      compiler.syntax   chunk compiler.codegen
      compiler          chunk compiler.codegen compiler.syntax
      compiler.cli      chunk chunk.view chunk.compare compiler
      vm.text
      vm.code           chunk
      vm.heap           chunk vm.code
      vm.gc             vm.heap
      vm.interpreter    chunk chunk.number vm.code vm.text vm.heap vm.gc
      vm.inspect        chunk vm.code vm.text vm.heap vm.gc vm.interpreter
      vm.library        chunk vm.text vm.heap vm.gc vm.interpreter vm.inspect
      vm.jit            chunk vm.code vm.text vm.heap vm.interpreter vm.library
      vm.host.setup     vm.heap vm.gc vm.interpreter vm.inspect vm.library vm.jit
      vm.host.convert   vm.text vm.heap
      vm.host.binding   vm.host.convert
      vm.host           chunk vm.code vm.text vm.heap vm.gc vm.interpreter vm.inspect vm.library vm.host.setup vm.host.convert vm.host.binding
      API               vm.heap vm.gc vm.interpreter vm.library vm.jit vm.host.setup vm.host.convert vm.host.binding vm.host
      vm.api
      vm.jsr223         API vm.api
      vm.tooling        API vm.host.setup vm.host
      vm.cli            vm.text vm.heap vm.gc vm.interpreter vm.inspect vm.library vm.jit vm.host.setup API vm.tooling
      """
          .lines()
          .map(row -> List.of(row.split(" +")))
          .toList();

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/jlua/suite/"))
          .withImportOption(location -> !location.contains("/dev/jlua/vm/asm/"))
          .importPackages("dev.jlua");

  @Test
  void theTableHasNoCycle() {
    List<String> earlier = new ArrayList<>();
    for (List<String> row : TABLE) {
      earlier.add(row.get(0));
      assertThat(row).isSubsetOf(earlier);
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
    "org.antlr.., dev.jlua.grammar",
    "org.apache.commons.cli.., ..cli..",
    "com.fasterxml.jackson.., dev.jlua.vm.inspect.format",
    "org.objectweb.asm.., dev.jlua.vm.jit..",
    "dev.jlua.vm.asm.., dev.jlua.vm.jit..",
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
        .and()
        // The JVM has one metaspace, so all states must back off together.
        .areNotDeclaredIn(PRODUCT.get("dev.jlua.vm.jit.MetaspaceWatch").reflect())
        .should()
        .beFinal()
        .check(PRODUCT);
  }

  @Test
  void theApiShowsNoInternalType() {
    Stream<JavaClass> shown =
        PRODUCT.getPackage("dev.jlua").getClasses().stream()
            .filter(ArchitectureTest::isPublic)
            .flatMap(type -> type.getCodeUnits().stream())
            .filter(ArchitectureTest::isPublic)
            .flatMap(method -> method.getAllInvolvedRawTypes().stream());
    assertThat(shown).isNotEmpty().noneMatch(type -> type.getPackageName().startsWith("dev.jlua."));
  }

  @Test
  void theApiPackageHoldsOnlyPublicTypesAndTheirBridges() {
    assertThat(PRODUCT.getPackage("dev.jlua").getClasses())
        .filteredOn(type -> type.isTopLevelClass() && !isPublic(type))
        .extracting(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "ApiBridge", "FunctionBridge", "HandleBridge", "ToolBridge", "package-info");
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

  private static boolean isPublic(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC);
  }

  private static boolean isAllowed(JavaClass user, JavaClass used) {
    String name = used.getPackageName();
    if (!name.startsWith("dev.jlua") || name.startsWith("dev.jlua.vm.asm")) {
      return true;
    }
    // The one arrow that runs backwards: the exported factory stands in front of the engine.
    if (user.getName().equals("dev.jlua.LuaScriptEngineFactory")
        && used.getPackageName().equals("dev.jlua.vm.jsr223")) {
      return true;
    }
    return rowOf(user).contains(rowOf(used).get(0));
  }

  private static List<String> rowOf(JavaClass type) {
    String name = type.getPackageName().replaceFirst("^dev.jlua.?", "");
    String path = (name.isEmpty() ? "API" : name) + ".";
    return TABLE.stream()
        .filter(row -> path.startsWith(row.get(0) + "."))
        .max(Comparator.comparing(row -> row.get(0).length()))
        .orElseThrow(() -> new AssertionError(type.getPackageName() + " is not in the table"));
  }
}
