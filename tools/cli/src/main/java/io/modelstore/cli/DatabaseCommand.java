package io.modelstore.cli;

import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.internal.Suggestions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A subcommand whose first argument is a database. */
abstract class DatabaseCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "DATABASE", description = "The database file.")
    Path path = Path.of("");

    @Mixin
    final Opener opener = new Opener();

    Opener.Access access() {
        return Opener.Access.CHANGE;
    }

    abstract void run(Database database) throws IOException;

    @Override
    final void run() throws IOException {
        opener.use(path, access(), this::run);
    }

    static Table existing(Database database, String name) {
        Table table = database.table(name);
        if (!table.exists()) {
            requireNoView(database, name);
            throw new IllegalArgumentException("There is no table '" + name + "'. "
                    + Suggestions.forName(
                            name, database.tables().stream().map(Table::name).toList())
                    + " The 'tables' command lists them.");
        }
        return table;
    }

    static void requireNoView(Database database, String name) {
        Arguments.require(
                !database.view(name).exists(),
                "'" + name + "' is a view, and this command takes a table. The 'tables' command lists them.");
    }

    /** The tables of these names, or all if there are no names. */
    static List<Table> chosen(Database database, List<String> names) {
        if (names.isEmpty()) {
            return database.tables();
        }
        return names.stream().map(name -> existing(database, name)).toList();
    }
}
