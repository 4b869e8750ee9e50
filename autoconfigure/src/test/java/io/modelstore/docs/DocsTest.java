package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelQuery;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.TableMapping;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import io.modelstore.database.ManyToMany;
import io.modelstore.database.RowQuery;
import io.modelstore.database.SearchIndex;
import io.modelstore.database.Spatial;
import io.modelstore.database.Table;
import io.modelstore.database.View;
import io.modelstore.database.WriteOptions;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.testing.Prerequisites;
import io.modelstore.transfer.Importer;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual to the code. */
class DocsTest {

    private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\n(.*?)```");
    private static final Pattern CALL = Pattern.compile("\\b([a-z]\\w*)\\(");
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)(#[^)]*)?\\)");

    static List<Path> files(Predicate<String> wanted) throws IOException {
        Path root = Prerequisites.projectRoot();
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(file -> {
                        String name = root.relativize(file).toString().replace('\\', '/');
                        return !name.contains("target/") && wanted.test(name);
                    })
                    .toList();
        }
    }

    static List<Path> pages() throws IOException {
        return files(name -> name.matches("(README|CONTRIBUTING|docs/.*)\\.md"));
    }

    private static String withoutLayout(String code) {
        return code.replaceAll("(?m)(^|\\s)//.*$", "").replaceAll("\\s+", "");
    }

    /** An example may skip code, such as assertions, at its blank lines. */
    @Test
    void everyJavaExampleIsCodeThatATestRuns() throws IOException {
        StringBuilder tests = new StringBuilder();
        for (Path source : files(name -> name.matches(".*src/test/java/.*\\.java"))) {
            tests.append(withoutLayout(Files.readString(source)));
        }
        List<String> examples = new ArrayList<>();
        for (Path page : pages()) {
            if (page.equals(GettingStartedTest.PAGE)) {
                continue; // its test compiles and runs the page itself
            }
            JAVA_BLOCK
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(block -> examples.addAll(List.of(block.group(1).split("\n\n"))));
        }

        assertThat(examples)
                .isNotEmpty()
                .filteredOn(example -> tests.indexOf(withoutLayout(example)) < 0)
                .isEmpty();
    }

    @Test
    void everyCallInThePythonTablesIsAPublicMethod() throws IOException {
        List<String> methods = Stream.of(
                        ModelStore.class,
                        ModelTable.class,
                        ModelQuery.class,
                        TableMapping.class,
                        Snapshots.class,
                        Database.class,
                        Table.class,
                        View.class,
                        RowQuery.class,
                        WriteOptions.class,
                        ManyToMany.class,
                        SearchIndex.class,
                        ColumnType.class,
                        Spatial.class,
                        Importer.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(Method::getName)
                .toList();
        List<String> calls = Files.readAllLines(Prerequisites.projectRoot().resolve("docs/from-python.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row -> CALL.matcher(row.substring(row.indexOf(" | "))).results())
                .map(call -> call.group(1))
                .toList();

        assertThat(calls).isNotEmpty().isSubsetOf(methods);
    }

    @Test
    void everyLinkLeadsToAFileAndTheReadmeListsEveryPage() throws IOException {
        String readme = Files.readString(Prerequisites.projectRoot().resolve("README.md"));
        for (Path page : pages()) {
            LINK.matcher(Files.readString(page))
                    .results()
                    .forEach(link ->
                            assertThat(page.resolveSibling(link.group(1))).exists());
            if (page.getParent().endsWith("docs")) {
                assertThat(readme).contains("(docs/" + page.getFileName() + ")");
            }
        }
    }
}
