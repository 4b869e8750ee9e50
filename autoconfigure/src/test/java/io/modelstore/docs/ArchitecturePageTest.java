package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the names in the contributors' pages to the code. */
class ArchitecturePageTest {

    private static final String LIBRARY = "autoconfigure/src/main/java/io/modelstore/";

    /** A capitalized word in backticks, or one with a second capital anywhere, as in the diagrams. */
    private static final Pattern CLASS_NAME =
            Pattern.compile("(?<=`)[A-Z][a-z]\\w*(?=[`.])|(?<!@)\\b[A-Z][a-z]+[A-Z]\\w*|(?<=[─>] )[A-Z][a-z]\\w*");

    private static final List<String> NOT_OUR_CLASSES = List.of("NullAway", "PostgreSQL");

    /** A row of the table of packages: the package, and the cell that lists those under it. */
    private static final Pattern PACKAGE_ROW = Pattern.compile("(?m)^\\| `([a-z.]+)` \\|(.*)\\|$");

    private static final Pattern SUBPACKAGE = Pattern.compile("`(\\.[a-z.]+)`");

    @ParameterizedTest
    @ValueSource(strings = {"docs/architecture.md", "CONTRIBUTING.md"})
    void everyClassThatThePageNamesExists(String page) throws IOException {
        List<String> classes = DocsTest.files(name -> name.endsWith(".java")).stream()
                .map(file -> file.getFileName().toString().replace(".java", ""))
                .toList();
        List<String> named = CLASS_NAME
                .matcher(read(page))
                .results()
                .map(MatchResult::group)
                .filter(name -> !NOT_OUR_CLASSES.contains(name))
                .toList();

        assertThat(named)
                .isNotEmpty()
                .filteredOn(name -> !classes.contains(name))
                .isEmpty();
    }

    @Test
    void everyPackageThatThePageListsExists() throws IOException {
        Path library = Prerequisites.projectRoot().resolve(LIBRARY);
        List<String> listed = new ArrayList<>();
        for (MatchResult row :
                PACKAGE_ROW.matcher(read("docs/architecture.md")).results().toList()) {
            String parent = row.group(1);
            if (parent.endsWith("internal")) {
                listed.add(parent);
                SUBPACKAGE.matcher(row.group(2)).results().forEach(child -> listed.add(parent + child.group(1)));
            }
        }

        assertThat(listed).contains("store.internal", "store.internal.write");
        assertThat(listed)
                .allSatisfy(name ->
                        assertThat(library.resolve(name.replace('.', '/'))).isDirectory());
    }

    private static String read(String page) throws IOException {
        return Files.readString(Prerequisites.projectRoot().resolve(page));
    }
}
