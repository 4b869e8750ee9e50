package io.modelstore.cli;

import io.modelstore.database.ColumnDefinition;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.TableDefinition;
import io.modelstore.database.WriteOptions;
import io.modelstore.transfer.ImportReport;
import io.modelstore.transfer.Importer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that read rows from a file. */
final class InsertCommands {

    private InsertCommands() {}

    abstract static class Load extends TableCommand {
        @Parameters(
                index = "2",
                arity = "0..1",
                paramLabel = "FILE",
                description = "CSV, TSV, JSON or JSON Lines, packed or not; - for standard input.")
        String file = "";

        @Mixin
        final InputOptions input = new InputOptions();

        @Mixin
        final ColumnOptions columns = new ColumnOptions();

        @Option(
                names = "--type",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN TYPE",
                description = "Set the type of a new column.")
        List<String> types = new ArrayList<>();

        @Option(
                names = "--extract",
                paramLabel = "COLUMN[:TABLE]",
                description = "Keep a column's values in a lookup table.")
        List<String> extracts = new ArrayList<>();

        @Option(
                names = "--code",
                paramLabel = "EXPRESSION",
                description = "A Spring expression that gives the rows, in place of a file.")
        String code = "";

        @Option(names = "--alter", description = "Add the columns that the table lacks.")
        boolean alter;

        @Option(names = "--analyze", description = "Gather statistics afterwards.")
        boolean analyze;

        @Override
        Opener.Access access() {
            Arguments.require(
                    file.isEmpty() != code.isEmpty(),
                    "Give either a file, which may be - for standard input, or --code.");
            Arguments.require(
                    code.isEmpty() || !input.describesAFile(),
                    "--code reads no file. Leave out the options that say how to read one.");
            return Opener.Access.CREATE;
        }

        abstract void write(StreamedRows rows, Table target);

        abstract ImportReport write(Importer importer, Table target);

        final void load(Database database, WriteOptions options) throws IOException {
            requireNoView(database, table);
            Table target = database.table(table).with(completed(options));
            if (input.isPlainText() || !code.isEmpty()) {
                try (Stream<Map<String, ?>> rows = rowsOfTextOrCode()) {
                    write(new StreamedRows(rows, terminal), target);
                }
            } else {
                Importer importer = input.importer(file, terminal);
                Arguments.pairs(types).forEach((name, type) -> importer.columnType(name, Arguments.columnType(type)));
                input.report(write(importer, target), terminal);
            }
            if (analyze) {
                database.analyze(table);
            }
        }

        private Stream<Map<String, ?>> rowsOfTextOrCode() throws IOException {
            if (code.isEmpty()) {
                return input.plainRows(file, terminal);
            }
            return Formula.asRows(new Formula(code, input.packages).apply(Map.of()))
                    .limit(input.limit);
        }

        private WriteOptions completed(WriteOptions options) {
            TableDefinition definition = columns.table();
            Map<String, String> typed = Arguments.pairs(types);
            Set<String> named = new LinkedHashSet<>(columns.mentioned());
            named.addAll(typed.keySet());
            named.forEach(name -> definition.column(columns.refine(name, column(name, typed.get(name)))));
            for (String extract : extracts) {
                String[] parts = extract.split(":", 2);
                options.extract(parts[0], parts[parts.length - 1]);
            }
            options.definition(definition).primaryKey(Arguments.array(columns.primaryKey));
            return alter ? options.alter() : options;
        }

        private static ColumnDefinition column(String name, @Nullable String type) {
            if (type == null) {
                return ColumnDefinition.of(name);
            }
            return ColumnDefinition.of(name, Arguments.columnType(type));
        }
    }

    @Command(description = "Insert the rows of a file, and create the table if need be.")
    static final class Insert extends Load {
        @Option(names = "--ignore", description = "Skip rows whose key is taken.")
        boolean ignore;

        @Option(names = "--replace", description = "Overwrite rows whose key is taken.")
        boolean replace;

        @Option(names = "--truncate", description = "Delete all rows first, unless the file is empty.")
        boolean truncate;

        @Override
        void run(Database database) throws IOException {
            WriteOptions options = new WriteOptions();
            if (ignore) {
                options = options.ignore();
            }
            if (replace) {
                options = options.replace();
            }
            if (truncate) {
                input.emptyTextIsNoRow = true;
                options = options.truncate();
            }
            load(database, options);
        }

        @Override
        void write(StreamedRows rows, Table target) {
            target.insertAll(rows);
        }

        @Override
        ImportReport write(Importer importer, Table target) {
            return importer.into(target);
        }
    }

    @Command(description = "Update the rows of a file by their key, and insert the new ones.")
    static final class Upsert extends Load {
        @Override
        void run(Database database) throws IOException {
            load(database, new WriteOptions());
        }

        @Override
        void write(StreamedRows rows, Table target) {
            target.upsertAll(rows);
        }

        @Override
        ImportReport write(Importer importer, Table target) {
            return importer.upsertInto(target);
        }
    }

    @Command(description = "Run SQL once for each row of a file.")
    static final class Bulk extends DatabaseCommand {
        @Parameters(
                index = "1",
                paramLabel = "SQL",
                description = "A statement with a :name for each column that it needs.")
        String sql = "";

        @Parameters(index = "2", paramLabel = "FILE", description = "The rows; - for standard input.")
        String file = "";

        @Mixin
        final InputOptions input = new InputOptions();

        @Option(
                names = "--functions",
                paramLabel = "DEFINITION",
                description = "Define an SQL function: 'name(a) = expression'.")
        List<String> functions = new ArrayList<>();

        @Override
        void run(Database database) throws IOException {
            Formula.define(functions, database);
            Consumer<Map<String, ?>> each = row -> database.execute(sql, row);
            if (input.isPlainText()) {
                try (Stream<Map<String, ?>> rows = input.plainRows(file, terminal)) {
                    database.inTransaction(() -> rows.forEach(each));
                }
            } else {
                // The statement's columns are unknown here, so cells stay text and SQLite's affinity converts them.
                Importer importer = input.importer(file, terminal).noTypeDetection();
                input.report(database.inTransaction(() -> importer.forEach(each)), terminal);
            }
        }
    }
}
