package io.modelstore.cli;

import io.modelstore.database.ColumnDefinition;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import io.modelstore.database.ExtractOptions;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that change the shape of a table. */
final class AlterCommands {

    private AlterCommands() {}

    @Command(description = "Add a column.")
    static final class AddColumn extends TableCommand {
        @Parameters(index = "2", paramLabel = "NAME", description = "Its name.")
        String name = "";

        @Parameters(index = "3", arity = "0..1", paramLabel = "TYPE", description = "integer, real, text, blob or any.")
        @Nullable
        ColumnType type;

        @Option(names = "--fk", paramLabel = "TABLE", description = "Make it refer to this table.")
        @Nullable
        String otherTable;

        @Option(
                names = "--fk-col",
                paramLabel = "COLUMN",
                description = "The column it refers to, if not the primary key.")
        List<String> otherColumn = new ArrayList<>();

        @Option(
                names = "--not-null-default",
                paramLabel = "VALUE",
                description = "Refuse nulls, and fill in this value.")
        @Nullable
        String fallback;

        @Option(names = "--as", paramLabel = "SQL", description = "Compute it from other columns.")
        @Nullable
        String generated;

        @Option(names = "--stored", description = "With --as, compute it when a row is written.")
        boolean stored;

        @Option(names = "--virtual", description = "With --as, compute it when it is read, which is the default.")
        boolean virtual;

        @Option(names = "--ignore", description = "Do nothing if it exists.")
        boolean ignore;

        @Override
        void run(Database database) {
            boolean givesBoth = stored && virtual;
            boolean lacksExpression = (stored || virtual) && generated == null;
            Arguments.require(!givesBoth && !lacksExpression, "Use one of --stored and --virtual, with --as.");
            Table target = existing(database, table);
            if (ignore
                    && target.columns().stream()
                            .anyMatch(column -> column.name().equalsIgnoreCase(name))) {
                return;
            }
            target.addColumn(definition());
        }

        private ColumnDefinition definition() {
            ColumnDefinition column = typedColumn();
            if (otherTable != null) {
                column = column.references(otherTable, Arguments.array(otherColumn));
            }
            if (fallback != null) {
                column = column.notNull().defaultValue(fallback);
            }
            if (generated == null) {
                return column;
            }
            return stored ? column.generatedStored(generated) : column.generated(generated);
        }

        private ColumnDefinition typedColumn() {
            if (type != null) {
                return ColumnDefinition.of(name, type);
            }
            if (generated != null) {
                return ColumnDefinition.of(name, ColumnType.ANY);
            }
            return ColumnDefinition.of(name);
        }
    }

    @Command(description = "Add a foreign key.")
    static final class AddForeignKey extends TableCommand {
        @Parameters(index = "2", paramLabel = "COLUMN", description = "The referring column.")
        String column = "";

        @Parameters(
                index = "3",
                arity = "0..1",
                paramLabel = "OTHER_TABLE",
                description = "Guessed from the column's name if left out.")
        String otherTable = "";

        @Parameters(
                index = "4",
                arity = "0..1",
                paramLabel = "OTHER_COLUMN",
                description = "Its primary key if left out.")
        List<String> otherColumn = new ArrayList<>();

        @Option(names = "--ignore", description = "No effect: a key that exists is always left alone.")
        boolean ignore;

        @Override
        void run(Database database) {
            existing(database, table).addForeignKey(ForeignKey.of(column).to(otherTable, Arguments.array(otherColumn)));
        }
    }

    @Command(description = "Add several foreign keys, all or none.")
    static final class AddForeignKeys extends DatabaseCommand {
        @Parameters(
                index = "1..*",
                hideParamSyntax = true,
                paramLabel = "TABLE COLUMN OTHER_TABLE OTHER_COLUMN...",
                description = "Four words a key.")
        List<String> keys = new ArrayList<>();

        @Override
        void run(Database database) {
            database.inTransaction(() -> Arguments.groups(keys, 4, "table, column, other table and other column")
                    .forEach(key -> existing(database, key.get(0))
                            .addForeignKey(ForeignKey.of(key.get(1)).to(key.get(2), key.get(3)))));
        }
    }

    @Command(description = "Index every foreign key.")
    static final class IndexForeignKeys extends DatabaseCommand {
        @Override
        void run(Database database) {
            database.indexForeignKeys();
        }
    }

    @Command(description = "Change a table in ways that ALTER TABLE cannot.")
    static final class Transform extends TableCommand {
        @Option(
                names = "--type",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN TYPE",
                description = "Change a column's type.")
        List<String> types = new ArrayList<>();

        @Option(names = "--drop", paramLabel = "COLUMN", description = "Drop a column.")
        List<String> dropped = new ArrayList<>();

        @Option(
                names = "--rename",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN NAME",
                description = "Rename a column.")
        List<String> renamed = new ArrayList<>();

        @Option(
                names = {"-o", "--column-order"},
                paramLabel = "COLUMN",
                description = "Put these columns first.")
        List<String> order = new ArrayList<>();

        @Option(names = "--not-null", paramLabel = "COLUMN", description = "Refuse nulls in a column.")
        List<String> required = new ArrayList<>();

        @Option(names = "--not-null-false", paramLabel = "COLUMN", description = "Allow nulls in a column.")
        List<String> optional = new ArrayList<>();

        @Option(names = "--pk", paramLabel = "COLUMN", description = "A column of the new primary key.")
        List<String> primaryKey = new ArrayList<>();

        @Option(names = "--pk-none", description = "Remove the primary key.")
        boolean noPrimaryKey;

        @Option(
                names = "--default",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN VALUE",
                description = "Give a column a default.")
        List<String> defaults = new ArrayList<>();

        @Option(names = "--default-none", paramLabel = "COLUMN", description = "Remove a column's default.")
        List<String> noDefaults = new ArrayList<>();

        @Option(
                names = "--add-foreign-key",
                arity = "3",
                hideParamSyntax = true,
                paramLabel = "COLUMN TABLE OTHER_COLUMN",
                description = "Add a foreign key.")
        List<String> addedKeys = new ArrayList<>();

        @Option(names = "--drop-foreign-key", paramLabel = "COLUMN", description = "Drop a column's foreign key.")
        List<String> droppedKeys = new ArrayList<>();

        @Option(names = "--strict", negatable = true, description = "Whether values of the wrong type are refused.")
        @Nullable
        Boolean strict;

        @Option(names = "--sql", description = "Print the statements, and change nothing.")
        boolean print;

        @Override
        Opener.Access access() {
            return print ? Opener.Access.READ : Opener.Access.CHANGE;
        }

        @Override
        void run(Database database) {
            var changes = new io.modelstore.database.Transform()
                    .drop(Arguments.array(dropped))
                    .order(Arguments.array(order));
            Arguments.pairs(types).forEach((column, type) -> changes.type(column, Arguments.columnType(type)));
            Arguments.pairs(renamed).forEach(changes::rename);
            required.forEach(column -> changes.notNull(column, true));
            optional.forEach(column -> changes.notNull(column, false));
            Arguments.pairs(defaults).forEach((column, value) -> {
                if (Arguments.isTimeKeyword(value)) {
                    changes.defaultExpression(column, value);
                } else {
                    changes.defaultValue(column, value);
                }
            });
            noDefaults.forEach(column -> changes.defaultValue(column, null));
            Arguments.foreignKeys(addedKeys).forEach(changes::addForeignKey);
            droppedKeys.forEach(changes::dropForeignKey);
            Optional.ofNullable(strict).ifPresent(changes::strict);
            if (noPrimaryKey || !primaryKey.isEmpty()) {
                changes.primaryKey(Arguments.array(primaryKey));
            }
            if (print) {
                existing(database, table).transformSql(changes).forEach(statement -> terminal.line(statement + ";"));
            } else {
                existing(database, table).transform(changes);
            }
        }
    }

    @Command(description = "Move columns into a lookup table.")
    static final class Extract extends TableCommand {
        @Parameters(index = "2..*", arity = "1..*", paramLabel = "COLUMN", description = "The columns to move.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--table", paramLabel = "NAME", description = "The lookup table.")
        @Nullable
        String lookupTable;

        @Option(names = "--fk-column", paramLabel = "NAME", description = "The column that refers to it.")
        @Nullable
        String foreignKey;

        @Option(
                names = "--rename",
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "COLUMN NAME",
                description = "Rename a column as it moves.")
        List<String> renamed = new ArrayList<>();

        @Override
        void run(Database database) {
            ExtractOptions names = new ExtractOptions();
            Optional.ofNullable(lookupTable).ifPresent(names::table);
            Optional.ofNullable(foreignKey).ifPresent(names::foreignKey);
            Arguments.pairs(renamed).forEach(names::rename);
            existing(database, table).extract(names, Arguments.array(columns));
        }
    }

    @Command(description = "Add a SpatiaLite geometry column.")
    static final class AddGeometryColumn extends TableCommand {
        @Parameters(index = "2", paramLabel = "NAME", description = "Its name.")
        String name = "";

        @Option(
                names = {"-t", "--type"},
                paramLabel = "TYPE",
                description = "Such as point or polygon; any geometry by default.")
        String type = "GEOMETRY";

        @Option(names = "--srid", paramLabel = "N", description = "Its reference system; 4326 by default.")
        int srid = 4326;

        @Option(names = "--dimensions", paramLabel = "AXES", description = "XY, XYZ, XYM or XYZM.")
        String dimensions = "XY";

        @Option(names = "--not-null", description = "Refuse nulls.")
        boolean notNull;

        @Override
        void run(Database database) {
            existing(database, table);
            database.spatial().initialize(opener.spatialite());
            database.spatial().addGeometryColumn(table, name, type.toUpperCase(Locale.ROOT), srid, dimensions, notNull);
        }
    }

    @Command(description = "Index a SpatiaLite geometry column.")
    static final class CreateSpatialIndex extends TableCommand {
        @Parameters(index = "2", paramLabel = "COLUMN", description = "The geometry column.")
        String column = "";

        @Override
        void run(Database database) {
            existing(database, table);
            database.spatial().initialize(opener.spatialite());
            database.spatial().createIndex(table, column);
        }
    }
}
