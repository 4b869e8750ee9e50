package io.modelstore.cli;

import static java.util.Objects.requireNonNull;

import io.modelstore.database.ColumnDefinition;
import io.modelstore.database.Database;
import io.modelstore.database.IfExists;
import io.modelstore.database.IndexDefinition;
import io.modelstore.database.Table;
import io.modelstore.database.TableDefinition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that create and drop things. */
final class CreateCommands {

    private CreateCommands() {}

    private static IfExists ifExists(boolean ignore, boolean replace) {
        Arguments.require(!(ignore && replace), "Use only one of --ignore and --replace.");
        if (ignore) {
            return IfExists.IGNORE;
        }
        if (replace) {
            return IfExists.REPLACE;
        }
        return IfExists.FAIL;
    }

    @Command(description = "Create an empty database.")
    static final class CreateDatabase extends DatabaseCommand {
        @Option(names = "--enable-wal", description = "Use write-ahead logging.")
        boolean wal;

        @Option(names = "--init-spatialite", description = "Add SpatiaLite's tables.")
        boolean spatial;

        @Override
        Opener.Access access() {
            return Opener.Access.CREATE;
        }

        @Override
        void run(Database database) {
            if (spatial) {
                database.spatial().initialize(opener.spatialite());
            }
            if (wal) {
                database.enableWal();
            }
            database.vacuum();
        }
    }

    @Command(description = "Create a table.")
    static final class CreateTable extends TableCommand {
        @Parameters(
                index = "2..*",
                arity = "1..*",
                hideParamSyntax = true,
                paramLabel = "NAME TYPE...",
                description = "The columns.")
        List<String> columns = new ArrayList<>();

        @Mixin
        final ColumnOptions options = new ColumnOptions();

        @Option(
                names = "--fk",
                arity = "3",
                hideParamSyntax = true,
                paramLabel = "COLUMN TABLE OTHER_COLUMN",
                description = "Add a foreign key.")
        List<String> foreignKeys = new ArrayList<>();

        @Option(
                names = "--generated",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN SQL",
                description = "Compute a column when it is read.")
        List<String> generated = new ArrayList<>();

        @Option(
                names = "--generated-stored",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN SQL",
                description = "Compute a column when it is written.")
        List<String> stored = new ArrayList<>();

        @Option(names = "--ignore", description = "Do nothing if it exists.")
        boolean ignore;

        @Option(names = "--replace", description = "Drop it first if it exists.")
        boolean replace;

        @Option(names = "--transform", description = "Change it to this shape if it exists.")
        boolean transform;

        @Override
        Opener.Access access() {
            return Opener.Access.CREATE;
        }

        @Override
        void run(Database database) {
            Map<String, ColumnDefinition> all = new LinkedHashMap<>();
            for (List<String> pair : Arguments.groups(columns, 2, "a name and a type")) {
                Arguments.require(
                        !all.containsKey(pair.get(0)), "The column '" + pair.get(0) + "' is named twice. Remove one.");
                all.put(
                        pair.get(0),
                        options.refine(
                                pair.get(0), ColumnDefinition.of(pair.get(0), Arguments.columnType(pair.get(1)))));
            }
            Function<String, ColumnDefinition> listed = name -> {
                Arguments.require(
                        all.containsKey(name), "An option names the column '" + name + "'. Add it, with its type.");
                return requireNonNull(all.get(name));
            };
            options.mentioned().forEach(name -> all.put(name, listed.apply(name)));
            Arguments.pairs(generated)
                    .forEach((name, sql) -> all.put(name, listed.apply(name).generated(sql)));
            Arguments.pairs(stored)
                    .forEach((name, sql) -> all.put(name, listed.apply(name).generatedStored(sql)));
            TableDefinition definition = options.table();
            all.values().forEach(definition::column);
            Arguments.foreignKeys(foreignKeys).forEach(definition::foreignKey);
            database.table(table).create(definition, policy());
        }

        private IfExists policy() {
            if (transform) {
                return IfExists.TRANSFORM;
            }
            return ifExists(ignore, replace);
        }
    }

    @Command(description = "Create a view.")
    static final class CreateView extends DatabaseCommand {
        @Parameters(index = "1", paramLabel = "VIEW", description = "Its name.")
        String view = "";

        @Parameters(index = "2", paramLabel = "SQL", description = "Its SELECT.")
        String select = "";

        @Option(names = "--ignore", description = "Do nothing if it exists.")
        boolean ignore;

        @Option(names = "--replace", description = "Replace it if it exists.")
        boolean replace;

        @Override
        Opener.Access access() {
            return Opener.Access.CREATE;
        }

        @Override
        void run(Database database) {
            database.view(view).create(select, ifExists(ignore, replace));
        }
    }

    @Command(description = "Create an index.")
    static final class CreateIndex extends TableCommand {
        @Parameters(
                index = "2..*",
                arity = "1..*",
                paramLabel = "COLUMN",
                description = "After --, a leading minus sorts a column downwards.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--name", paramLabel = "NAME", description = "Its name.")
        String name = "";

        @Option(names = "--unique", description = "Let no two rows share its values.")
        boolean unique;

        @Option(
                names = {"--if-not-exists", "--ignore"},
                description = "Do nothing if it exists.")
        boolean ignore;

        @Option(names = "--analyze", description = "Gather statistics afterwards.")
        boolean analyze;

        @Override
        void run(Database database) {
            IndexDefinition index = IndexDefinition.on(columns.stream()
                            .map(column -> column.replaceFirst("^-", ""))
                            .toArray(String[]::new))
                    .descending(columns.stream()
                            .filter(column -> column.startsWith("-"))
                            .map(column -> column.substring(1))
                            .toArray(String[]::new))
                    .named(name);
            if (unique) {
                index = index.unique();
            }
            IfExists ifExists = ignore ? IfExists.IGNORE : IfExists.FAIL;
            String created = existing(database, table).createIndex(index, ifExists);
            if (analyze) {
                database.analyze(created);
            }
        }
    }

    /** A subcommand on a table that may be missing. */
    abstract static class IfPresent extends TableCommand {
        @Option(names = "--ignore", description = "Do nothing if it is missing.")
        boolean ignore;

        final Optional<Table> found(Database database) {
            if (ignore && !database.table(table).exists()) {
                return Optional.empty();
            }
            return Optional.of(existing(database, table));
        }
    }

    @Command(description = "Copy a table and its rows.")
    static final class Duplicate extends IfPresent {
        @Parameters(index = "2", paramLabel = "NEW_TABLE", description = "The name of the copy.")
        String name = "";

        @Override
        void run(Database database) {
            found(database).ifPresent(original -> original.duplicate(name));
        }
    }

    @Command(description = "Rename a table.")
    static final class RenameTable extends IfPresent {
        @Parameters(index = "2", paramLabel = "NEW_NAME", description = "Its new name.")
        String name = "";

        @Override
        void run(Database database) {
            found(database).ifPresent(original -> original.rename(name));
        }
    }

    @Command(description = "Drop a table.")
    static final class DropTable extends IfPresent {
        @Override
        void run(Database database) {
            found(database).ifPresent(Table::drop);
        }
    }

    @Command(description = "Drop a view.")
    static final class DropView extends IfPresent {
        @Override
        void run(Database database) {
            Arguments.require(
                    ignore || !database.table(table).exists(), "'" + table + "' is a table. Use 'drop-table'.");
            if (!ignore || database.view(table).exists()) {
                database.view(table).drop();
            }
        }
    }

    @Command(description = "Drop an index.")
    static final class DropIndex extends IfPresent {
        @Parameters(index = "2", paramLabel = "INDEX", description = "Its name.")
        String name = "";

        @Override
        void run(Database database) {
            boolean present = found(database).stream()
                    .flatMap(owner -> owner.indexes().stream())
                    .anyMatch(index -> index.name().equalsIgnoreCase(name));
            Arguments.require(
                    present || ignore, "The table has no index '" + name + "'. The 'indexes' command lists them.");
            if (present) {
                database.execute("DROP INDEX " + Database.quoteName(name));
            }
        }
    }
}
