package io.modelstore;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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

    /** Each package stands alone here, so this also finds a cycle between one and its own {@code internal}. */
    @Test
    void packagesFormNoCycle() {
        slices().matching("io.(**)").should().beFreeOfCycles().check(LIBRARY);
    }

    /** Inside each package, its own classes are one part, and each subpackage with all below it is another. */
    @ParameterizedTest
    @MethodSource("packagesWithSubpackages")
    void thePartsOfAPackageFormNoCycle(String parent) {
        slices().assignedFrom(new PartsOf(parent)).should().beFreeOfCycles().check(LIBRARY);
    }

    static Stream<String> packagesWithSubpackages() {
        JavaPackage root = LIBRARY.getPackage("io.modelstore");
        return Stream.concat(Stream.of(root), root.getSubpackagesInTree().stream())
                .filter(owner -> !owner.getSubpackages().isEmpty())
                .map(JavaPackage::getName)
                .sorted();
    }

    private record PartsOf(String parent) implements SliceAssignment {

        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
            String name = type.getPackageName();
            if (name.equals(parent)) {
                return SliceIdentifier.of(parent);
            }
            if (!name.startsWith(parent + ".")) {
                return SliceIdentifier.ignore();
            }
            // The root's internal is a shelf of unrelated helpers: some serve the root, and others throw its
            // exceptions.
            if (name.startsWith("io.modelstore.internal.")) {
                return SliceIdentifier.of(name);
            }
            int end = name.indexOf('.', parent.length() + 1);
            return SliceIdentifier.of(end < 0 ? name : name.substring(0, end));
        }

        @Override
        public String getDescription() {
            return "the parts of " + parent;
        }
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
