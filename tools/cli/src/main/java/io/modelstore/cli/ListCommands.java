package io.modelstore.cli;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.RowQuery;
import io.modelstore.database.Table;
import io.modelstore.database.TriggerInfo;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that describe a database. */
final class ListCommands {

    private ListCommands() {}

    static void dump(Database database, Terminal terminal) throws IOException {
        Writer out = new OutputStreamWriter(terminal.out, StandardCharsets.UTF_8);
        database.dump(out);
        out.flush();
    }

    abstract static class Listing extends ReadCommand {
        @Option(names = "--counts", description = "Add the number of rows.")
        boolean counts;

        @Option(names = "--columns", description = "Add the names of the columns.")
        boolean columns;

        @Option(names = "--schema", description = "Add the definition.")
        boolean schema;

        @Mixin
        final Output output = new Output();

        final List<Object> row(String name, RowQuery rows, Supplier<List<ColumnInfo>> columnsOf, String sql) {
            return shown(name, rows::count, () -> columnNames(columnsOf.get()), sql);
        }

        private Object columnNames(List<ColumnInfo> all) {
            List<String> names = all.stream().map(ColumnInfo::name).toList();
            return output.csv ? String.join("\n", names) : names;
        }

        final void print(String kind, Stream<List<Object>> rows) {
            List<String> header = shown(kind, () -> "count", () -> "columns", "schema");
            output.print(Result.of(header, rows), terminal);
        }

        private <V> List<V> shown(V name, Supplier<V> count, Supplier<V> names, V sql) {
            List<V> cells = new ArrayList<>();
            cells.add(name);
            if (counts) {
                cells.add(count.get());
            }
            if (columns) {
                cells.add(names.get());
            }
            if (schema) {
                cells.add(sql);
            }
            return cells;
        }
    }

    @Command(description = "List the tables.")
    static final class Tables extends Listing {
        @Option(names = "--fts4", description = "List only FTS4 tables.")
        boolean fts4;

        @Option(names = "--fts5", description = "List only FTS5 tables.")
        boolean fts5;

        @Override
        void run(Database database) {
            print(
                    "table",
                    database.tables().stream()
                            .filter(this::isWanted)
                            .map(table -> row(table.name(), table.rows(), table::columns, table.schema())));
        }

        private boolean isWanted(Table table) {
            if (fts4) {
                return usesModule(table, "FTS4");
            }
            return !fts5 || usesModule(table, "FTS5");
        }

        private static boolean usesModule(Table table, String module) {
            return table.virtualModule().orElse("").equalsIgnoreCase(module);
        }
    }

    @Command(description = "List the views.")
    static final class Views extends Listing {
        @Override
        void run(Database database) {
            print(
                    "view",
                    database.views().stream().map(view -> row(view.name(), view.rows(), view::columns, view.schema())));
        }
    }

    abstract static class OfTables extends ReadCommand {
        @Parameters(index = "1..*", paramLabel = "TABLE", description = "Only these tables.")
        List<String> tables = new ArrayList<>();
    }

    @Command(description = "Print the definitions.")
    static final class Schema extends OfTables {
        @Override
        void run(Database database) {
            if (tables.isEmpty()) {
                terminal.line(database.schema());
            }
            tables.forEach(name -> terminal.line(schemaOf(database, name)));
        }

        private static String schemaOf(Database database, String name) {
            if (database.view(name).exists()) {
                return database.view(name).schema();
            }
            return existing(database, name).schema();
        }
    }

    @Command(description = "List the triggers.")
    static final class Triggers extends OfTables {
        @Mixin
        final Output output = new Output();

        @Override
        void run(Database database) {
            Stream<List<String>> rows = triggers(database).map(each -> List.of(each.name(), each.table(), each.sql()));
            output.print(Result.of(List.of("name", "table", "sql"), rows), terminal);
        }

        private Stream<TriggerInfo> triggers(Database database) {
            if (tables.isEmpty()) {
                return database.triggers().stream();
            }
            return chosen(database, tables).stream().flatMap(table -> table.triggers().stream());
        }
    }

    @Command(description = "List the columns of each index.")
    static final class Indexes extends OfTables {
        @Option(names = "--aux", description = "Add the columns that an index holds beside its key.")
        boolean auxiliary;

        @Mixin
        final Output output = new Output();

        @Override
        void run(Database database) {
            String sql = """
                    SELECT owner.value AS "table", list.name AS index_name, part.*
                    FROM json_each(:tables) AS owner, pragma_index_list(owner.value) AS list, pragma_index_xinfo(list.name) AS part
                    WHERE part.key OR :auxiliary
                    """;
            List<String> names =
                    chosen(database, tables).stream().map(Table::name).toList();
            output.print(Result.of(database, sql, Map.of("tables", names, "auxiliary", auxiliary)), terminal);
        }
    }

    @Command(description = "Print the whole database as SQL.")
    static final class Dump extends ReadCommand {
        @Override
        void run(Database database) throws IOException {
            dump(database, terminal);
        }
    }

    @Command(description = "Summarize each column.")
    static final class AnalyzeTables extends OfTables {
        @Mixin
        final ColumnReport report = new ColumnReport();

        @Override
        Opener.Access access() {
            return report.save ? Opener.Access.CHANGE : Opener.Access.READ;
        }

        @Override
        void run(Database database) {
            report.print(database, chosen(database, tables), terminal);
        }
    }
}
