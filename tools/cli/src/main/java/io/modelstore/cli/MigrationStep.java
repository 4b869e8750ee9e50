package io.modelstore.cli;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.database.Database;
import io.modelstore.schema.Migration;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * A file of SQL that runs once.
 *
 * @param name the file's name without its extension, which the database records
 * @param sql its statements, without those that switch foreign keys
 * @param suspendsForeignKeys whether it switches foreign keys off, as the rebuild of a table by hand must
 */
record MigrationStep(String name, String sql, boolean suspendsForeignKeys) implements Migration {

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** The steps in these files and folders: those of a folder by name, with 2 before 10. */
    static List<MigrationStep> in(List<Path> places) throws IOException {
        List<MigrationStep> steps = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Path place : places) {
            for (Path file : filesIn(place)) {
                MigrationStep step = read(file);
                Arguments.require(names.add(step.name), "Two steps are named '" + step.name + "'. Rename one.");
                steps.add(step);
            }
        }
        return steps;
    }

    private static List<Path> filesIn(Path place) throws IOException {
        Arguments.require(Files.exists(place), "There is no " + place + ". Name a folder of .sql files, or one file.");
        if (!Files.isDirectory(place)) {
            return List.of(place);
        }
        try (Stream<Path> all = Files.list(place)) {
            List<Path> files = all.filter(file -> nameOf(file).matches("(?is)[^.].*\\.sql"))
                    .sorted(Comparator.comparing(MigrationStep::sortKey).thenComparing(Comparator.naturalOrder()))
                    .toList();
            Arguments.require(!files.isEmpty(), "The folder " + place + " has no .sql file. Check its name.");
            return files;
        }
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** Numbers get one width. An underscore sorts first, so that 1_a comes before 1.1_b. */
    private static String sortKey(Path file) {
        Matcher numbers = DIGITS.matcher(StringUtils.stripFilenameExtension(nameOf(file)));
        return numbers.replaceAll(number -> String.format(Locale.ROOT, "%030d", new BigInteger(number.group())))
                .replace("__", " ")
                .replace('_', '!');
    }

    private static MigrationStep read(Path file) throws IOException {
        String text;
        try {
            text = Files.readString(file).replaceFirst("^\uFEFF", "");
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(file + " is not UTF-8 text. Save it as that.", e);
        }
        List<SqlStatement> statements = SqlStatement.split(text);
        String sql = statements.stream()
                .filter(statement -> !setsForeignKeys(statement))
                .map(SqlStatement::text)
                .collect(Collectors.joining("\n;\n"));
        boolean suspends = statements.stream().anyMatch(MigrationStep::switchesForeignKeysOff);
        return new MigrationStep(StringUtils.stripFilenameExtension(nameOf(file)), sql, suspends);
    }

    private static boolean setsForeignKeys(SqlStatement statement) {
        return statement.startsWith("pragma")
                && statement.tokens().stream().anyMatch(token -> token.is("foreign_keys"));
    }

    private static boolean switchesForeignKeysOff(SqlStatement statement) {
        return setsForeignKeys(statement)
                && statement.tokens().stream()
                        .anyMatch(token -> token.unquoted().matches("(?i)off|no|false|0"));
    }

    @Override
    public void migrate(Database database) {
        // An empty file is more likely unfinished than meant, and once recorded it would never run.
        Arguments.require(!sql.isBlank(), "it has no statement");
        if (!suspendsForeignKeys) {
            database.executeScript(sql);
            return;
        }
        int brokenBefore = brokenReferences(database).size();
        database.executeScript(sql);
        List<Map<String, Object>> broken = brokenReferences(database);
        if (broken.size() > brokenBefore) {
            throw new IllegalArgumentException(
                    "it leaves rows of '" + broken.get(0).get("table") + "' that refer to no row");
        }
    }

    private static List<Map<String, Object>> brokenReferences(Database database) {
        return database.query("SELECT \"table\" FROM pragma_foreign_key_check");
    }
}
