package io.modelstore;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * For {@code .ci/boot-check}, which runs the classes as they are released on the oldest Boot's libraries. Source that
 * compiles against both may still have been bound to an overload that only the newer ones have.
 */
class LinkageTest {

    @Test
    void everyMemberThatTheLibraryUsesIsOnTheClassPath() {
        List<JavaAccess<?>> uses = new ClassFileImporter()
                        .importUrl(ModelStore.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation())
                        .stream()
                        .flatMap(type -> type.getAccessesFromSelf().stream())
                        .filter(use -> !use.getTargetOwner().isArray())
                        .filter(use -> !use.getTargetOwner().getName().startsWith("java."))
                        .toList();

        assertThat(uses).isNotEmpty();
        assertThat(uses.stream()
                        .filter(use -> use.getTarget().resolveMember().isEmpty())
                        .map(JavaAccess::getDescription))
                .isEmpty();
    }
}
