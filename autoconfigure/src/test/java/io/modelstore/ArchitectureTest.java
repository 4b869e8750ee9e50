package io.modelstore;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {

    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importUrl(ModelStore.class.getProtectionDomain().getCodeSource().getLocation());

    private static final Map<String, Integer> FLOORS = Map.of(
            "",
            0,
            "connection",
            1,
            "mapping",
            2,
            "database",
            2,
            "schema",
            3,
            "store",
            4,
            "repository",
            5,
            "failsafe",
            5,
            "transfer",
            5,
            "autoconfigure",
            6);

    @Test
    void aPackageImportsOnlyFromFloorsBelowIt() {
        List<String> upward = LIBRARY.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith("io.modelstore"))
                .filter(use -> !part(use.getOriginClass()).equals(part(use.getTargetClass())))
                .filter(use -> FLOORS.get(part(use.getOriginClass())) <= FLOORS.get(part(use.getTargetClass())))
                .map(Object::toString)
                .toList();

        assertThat(LIBRARY).isNotEmpty().allSatisfy(type -> assertThat(FLOORS).containsKey(part(type)));
        assertThat(upward).isEmpty();
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.modelstore.(*)..").should().beFreeOfCycles().check(LIBRARY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"connection", "mapping", "schema", "store"})
    void norDoThePackagesOfOneFloor(String floor) {
        slices().matching("io.modelstore.(**)")
                .should()
                .beFreeOfCycles()
                .check(LIBRARY.that(resideInAPackage("io.modelstore." + floor + ".internal..")));
    }

    @Test
    void theRootAndTheMappingKnowNoSql() {
        noClasses()
                .that()
                .resideInAnyPackage("io.modelstore", "io.modelstore.mapping..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.sqlite..", "java.sql..")
                .check(LIBRARY);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(LIBRARY.stream().map(JavaClass::getPackage).distinct())
                .allMatch(owner -> owner.isAnnotatedWith(NullMarked.class));
    }

    private static String part(JavaClass type) {
        String[] names = type.getPackageName().split("\\.");
        return names.length == 2 || names[2].equals("internal") ? "" : names[2];
    }
}
