package dev.jlua.suite;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
      io
      snapshot
      chunk
      compiler          io chunk
      vm.hint
      vm.text
      vm.code           chunk
      vm.heap           chunk vm.code
      vm.gc             vm.heap
      vm.interpreter    chunk vm.code vm.text vm.heap vm.gc
      vm.snapshot       io snapshot chunk vm.code vm.text vm.heap vm.gc vm.interpreter
      vm.library        io chunk vm.text vm.heap vm.gc vm.interpreter vm.snapshot
      vm.jit            chunk vm.code vm.text vm.heap vm.interpreter vm.library
      vm.host           io chunk vm.code vm.text vm.heap vm.gc vm.interpreter vm.snapshot vm.library vm.jit
      vm.jsr223.spi
      API               io chunk vm.heap vm.gc vm.interpreter vm.library vm.jit vm.host vm.jsr223.spi
      vm.jsr223         API vm.jsr223.spi
      vm.tooling        io vm.text vm.heap vm.gc vm.interpreter vm.snapshot vm.library vm.jit vm.host API
      modules           io vm.text vm.heap vm.interpreter vm.library
      tools.jluac       chunk compiler
      tools.reader      snapshot
      tools.analysis    snapshot tools.reader
      tools.report      snapshot vm.tooling tools.reader tools.analysis
      tools.heap        io snapshot vm.tooling tools.reader tools.analysis tools.report
      tools.jlua        io chunk API vm.tooling tools.report
      tools             io API vm.tooling tools.report
      """
          .lines()
          .map(row -> List.of(row.split(" +")))
          .toList();

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/jlua/suite/"))
          .withImportOption(location -> !location.contains("/asm/"))
          .withImportOption(location -> !location.contains("/dev/jlua/grammar/"))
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
  void noTwoPackagesUseEachOther() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void everyPackageIsSmallAndStatesItsJob() {
    Map<String, List<String>> packages =
        PRODUCT.stream()
            .filter(JavaClass::isTopLevelClass)
            .collect(
                groupingBy(JavaClass::getPackageName, mapping(JavaClass::getSimpleName, toList())));
    assertThat(packages)
        .hasSizeGreaterThan(40)
        .allSatisfy(
            (name, files) ->
                assertThat(files).as(name).hasSizeLessThanOrEqualTo(25).contains("package-info"));
  }

  @Test
  void noTwoClassesHaveOneName() {
    assertThat(PRODUCT)
        .filteredOn(JavaClass::isTopLevelClass)
        .extracting(JavaClass::getSimpleName)
        .filteredOn(name -> !name.equals("package-info"))
        .doesNotHaveDuplicates();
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
    "org.apache.commons.cli.., dev.jlua.tools.jluac dev.jlua.tools.jlua dev.jlua.tools.heap",
    "com.fasterxml.jackson.., dev.jlua.tools.reader dev.jlua.tools.report",
    "org.objectweb.asm.., dev.jlua.vm.jit.. dev.jlua.modules.peg",
    "dev.jlua.vm.asm.., dev.jlua.vm.jit..",
    "org.jline.., dev.jlua.tools.jlua",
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
        .doNotHaveFullName("dev.jlua.vm.hint.ShortLoops.zero")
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
            "ApiBridge",
            "FunctionBridge",
            "HandleBridge",
            "ModuleBridge",
            "ToolBridge",
            "package-info");
  }

  @Test
  void onlyTheCommandsEndTheJvm() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.jlua.tools..")
        .should()
        .callMethod(System.class, "exit", int.class)
        .check(PRODUCT);
  }

  private static boolean isPublic(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC);
  }

  private static boolean isAllowed(JavaClass user, JavaClass used) {
    String name = used.getPackageName();
    if (!name.startsWith("dev.jlua") || name.matches("dev.jlua.(vm|modules).(asm|hint).*")) {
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
