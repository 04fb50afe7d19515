package bohm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("bohm");

  /** Each may use those before it, but not those of its own layer. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("bohm.parallel", "bohm.text"),
          List.of("bohm.grid"),
          List.of("bohm.elliptic"),
          List.of("bohm.geometry"),
          List.of("bohm.cad"),
          List.of("bohm.model"),
          List.of("bohm.field", "bohm.expression", "bohm.data"),
          List.of("bohm.fluid", "bohm.beam", "bohm.particlefiles"),
          List.of("bohm.scheme", "bohm.emission"),
          List.of("bohm.plasma"),
          List.of("bohm.results", "bohm.hierarchy", "bohm.kinetic", "bohm.placement"),
          List.of("bohm.diagnostics"),
          List.of("bohm.averaging"),
          List.of("bohm.solver"),
          List.of("bohm.accuracy"),
          List.of("bohm.steady"),
          List.of("bohm.config"),
          List.of("bohm.io"),
          List.of("bohm.simulation"),
          List.of("bohm.verify", "bohm.report", "bohm.cluster", "bohm.sweep", "bohm"),
          List.of("bohm.cli"));

  @Test
  void eachPackageUsesOnlyThoseAboveItInTheTable() {
    assertThat(CLASSES)
        .allMatch(type -> LAYERS.stream().anyMatch(layer -> layer.contains(type.getPackageName())));
    for (int n = 0; n + 1 < LAYERS.size(); n++) {
      for (String name : LAYERS.get(n)) {
        String[] barred =
            LAYERS.subList(n, LAYERS.size()).stream()
                .flatMap(List::stream)
                .filter(other -> !other.equals(name))
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(name)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(barred)
            .check(CLASSES);
      }
    }
  }

  @Test
  void packagesKnowNothingOfWhatIsNotTheirJob() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "bohm.grid",
            "bohm.elliptic",
            "bohm.geometry",
            "bohm.cad",
            "bohm.model",
            "bohm.text",
            "bohm.expression",
            "bohm.data",
            "bohm.field",
            "bohm.fluid",
            "bohm.beam",
            "bohm.emission",
            "bohm.scheme",
            "bohm.diagnostics",
            "bohm.averaging",
            "bohm.plasma",
            "bohm.results",
            "bohm.hierarchy",
            "bohm.kinetic",
            "bohm.placement",
            "bohm.solver",
            "bohm.accuracy",
            "bohm.steady")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file", "io.jhdf..", "mpi")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage("bohm.model", "bohm.expression", "bohm.data", "bohm.config")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("bohm.parallel")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage("bohm.simulation", "bohm.io")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage("bohm.cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("bohm.elliptic")
        .check(CLASSES);
  }

  @Test
  void thereIsNoMutableStaticField() {
    fields().that().areStatic().should().beFinal().check(CLASSES);
  }
}
