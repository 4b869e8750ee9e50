package io.modelstore.cli;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.database.Database;
import io.modelstore.internal.Suggestions;
import io.modelstore.schema.Migration;
import io.modelstore.schema.internal.sqlite.Migrations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommand that runs files of SQL the way the library runs its migrations, and with the same record. */
final class MigrateCommands {

    private static final String RECORD = "_modelstore_migrations";

    private MigrateCommands() {}

    @Command(
            description = {
                "Run the SQL files that a database has not had yet.",
                "Each runs once, in a transaction of its own, and is recorded by its name."
            })
    static final class Migrate extends Subcommand {
        @Parameters(index = "0", paramLabel = "DATABASE", description = "The database file.")
        Path path = Path.of("");

        @Parameters(
                index = "1..*",
                paramLabel = "STEPS",
                description = "Folders of .sql files, or single files; by default the folder 'migrations'.")
        List<Path> places = new ArrayList<>();

        @Option(names = "--list", description = "Show when each step ran, and change nothing.")
        boolean list;

        @Option(names = "--stop-before", paramLabel = "NAME", description = "Run only the steps before this one.")
        @Nullable
        String stop;

        @Mixin
        final Output output = new Output();

        @Mixin
        final Opener opener = new Opener();

        @Override
        void run() throws IOException {
            List<MigrationStep> steps = MigrationStep.in(places.isEmpty() ? List.of(Path.of("migrations")) : places);
            if (!list) {
                opener.use(path, Opener.Access.CREATE, database -> apply(database, due(steps, applied(database))));
            } else if (Files.exists(path)) {
                opener.use(path, Opener.Access.READ, database -> print(steps, applied(database)));
            } else {
                print(steps, Map.of());
            }
        }

        /** When each migration ran, by its name and in that order. Those of the application are among them. */
        private static Map<String, String> applied(Database database) {
            Map<String, String> times = new LinkedHashMap<>();
            if (!database.query("SELECT 1 FROM sqlite_schema WHERE name = ?", RECORD)
                    .isEmpty()) {
                database.query("SELECT name, applied FROM " + RECORD + " ORDER BY rowid")
                        .forEach(row -> times.put(String.valueOf(row.get("name")), String.valueOf(row.get("applied"))));
            }
            return times;
        }

        private void print(List<MigrationStep> steps, Map<String, String> applied) {
            Stream<String> names =
                    Stream.concat(applied.keySet().stream(), steps.stream().map(MigrationStep::name));
            Stream<List<@Nullable String>> rows = names.distinct().map(name -> Arrays.asList(name, applied.get(name)));
            output.print(Result.of(List.of("name", "applied"), rows), terminal);
        }

        private List<MigrationStep> due(List<MigrationStep> steps, Map<String, String> applied) {
            int end = steps.size();
            if (stop != null) {
                List<String> names = steps.stream().map(MigrationStep::name).toList();
                String name = stop.replaceFirst("(?i)\\.sql$", "");
                end = names.indexOf(name);
                Arguments.require(end >= 0, "There is no step '" + name + "'. " + Suggestions.forName(name, names));
                Arguments.require(
                        !applied.containsKey(name),
                        "The step '" + name + "' has run already, and none is ever undone. Check --stop-before.");
            }
            return steps.subList(0, end).stream()
                    .filter(step -> !applied.containsKey(step.name()))
                    .toList();
        }

        /** Foreign keys can be switched only between transactions, so steps run in groups that agree on them. */
        private void apply(Database database, List<MigrationStep> due) {
            Map<String, Migration> group = new LinkedHashMap<>();
            for (int i = 0; i < due.size(); i++) {
                MigrationStep step = due.get(i);
                group.put(step.name(), step);
                if (i == due.size() - 1 || due.get(i + 1).suspendsForeignKeys() != step.suspendsForeignKeys()) {
                    database.execute("PRAGMA foreign_keys = " + !step.suspendsForeignKeys());
                    applyGroup(database, group);
                    group.clear();
                }
            }
        }

        private void applyGroup(Database database, Map<String, Migration> group) {
            try {
                new Migrations(database, group, SchemaMode.UPDATE).runPending();
            } catch (SchemaMismatchException e) {
                Map<String, String> applied = applied(database);
                String failed = group.keySet().stream()
                        .filter(name -> !applied.containsKey(name))
                        .findFirst()
                        .orElseThrow(() -> e);
                Throwable reason = e.getCause() == null ? e : e.getCause();
                throw new IllegalArgumentException(
                        "The step '" + failed + "' was rolled back, and no later one ran: " + reason.getMessage(), e);
            } finally {
                group.keySet().stream()
                        .filter(applied(database)::containsKey)
                        .forEach(name -> terminal.line("Ran " + name));
                terminal.flush();
            }
        }
    }
}
