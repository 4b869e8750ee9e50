package io.modelstore;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Mapping, graph walking, change planning and repositories do not know which database they work on. */
class EngineSeamTest {

    private static final List<String> SHARED =
            List.of("internal", "connection.internal", "mapping", "schema.internal", "store.internal", "repository");

    private static final Path SOURCE =
            Path.of(System.getProperty("modelstore.test.root"), "autoconfigure/src/main/java/io/modelstore");

    private static final Pattern STRING_LITERAL = Pattern.compile("(?s)\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\\\n])*+\"");

    private static final Pattern SQLITE_SQL =
            Pattern.compile("PRAGMA|pragma_|sqlite_[a-z]|[. (]_?rowid|ROWID|json_each|json_group"
                    + "|typeof\\(|instr\\(|GLOB|COLLATE|INSERT OR|IS \\?|\\?\\d\\b");

    @Test
    void sharedCodeImportsNothingOfSqlite() {
        JavaClasses library = new ClassFileImporter()
                .importUrl(
                        ModelStore.class.getProtectionDomain().getCodeSource().getLocation());

        noClasses()
                .that()
                .resideInAnyPackage(SHARED.stream()
                        .map(name -> "io.modelstore." + name + "..")
                        .toArray(String[]::new))
                .and()
                .resideOutsideOfPackage("..sqlite..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..sqlite..", "io.modelstore.database..")
                .check(library);
    }

    @Test
    void sharedCodeWritesNoSqlThatOnlySqliteAccepts() throws IOException {
        List<String> inSharedCode = new ArrayList<>();
        List<String> inSqlitesCode = new ArrayList<>();
        for (String name : SHARED) {
            for (Path file : filesUnder(SOURCE.resolve(name.replace('.', '/')))) {
                String folder = SOURCE.relativize(file.getParent()).toString();
                if (folder.contains("sqlite")) {
                    inSqlitesCode.addAll(sqliteSqlIn(file));
                } else if (!folder.contains("postgres")) {
                    inSharedCode.addAll(sqliteSqlIn(file));
                }
            }
        }

        assertThat(inSqlitesCode).as("what the search finds where it should").isNotEmpty();
        assertThat(inSharedCode).isEmpty();
    }

    private static List<Path> filesUnder(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    private static List<String> sqliteSqlIn(Path file) throws IOException {
        return STRING_LITERAL
                .matcher(Files.readString(file))
                .results()
                .map(MatchResult::group)
                .filter(literal -> SQLITE_SQL.matcher(literal).find())
                .map(literal -> file.getFileName() + ": " + literal)
                .toList();
    }
}
