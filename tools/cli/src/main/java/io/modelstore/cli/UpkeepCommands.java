package io.modelstore.cli;

import io.modelstore.database.Database;
import io.modelstore.database.SearchIndex;
import io.modelstore.database.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that keep a file in good order. */
final class UpkeepCommands {

    private UpkeepCommands() {}

    @Command(description = "Compact the search indexes, then vacuum.")
    static final class Optimize extends DatabaseCommand {
        @Parameters(index = "1..*", paramLabel = "TABLE", description = "Only these tables.")
        List<String> tables = new ArrayList<>();

        @Option(names = "--no-vacuum", description = "Do not vacuum.")
        boolean noVacuum;

        @Override
        void run(Database database) {
            SearchCommands.indexes(database, tables).forEach(SearchIndex::optimize);
            if (!noVacuum) {
                database.vacuum();
            }
        }
    }

    @Command(description = "Gather statistics for the query planner.")
    static final class Analyze extends DatabaseCommand {
        @Parameters(index = "1..*", paramLabel = "NAME", description = "Only these tables or indexes.")
        List<String> names = new ArrayList<>();

        @Override
        void run(Database database) {
            if (names.isEmpty()) {
                database.analyze();
            }
            names.forEach(database::analyze);
        }
    }

    @Command(description = "Give unused space back to the disk.")
    static final class Vacuum extends DatabaseCommand {
        @Override
        void run(Database database) {
            database.vacuum();
        }
    }

    abstract static class OfFiles extends Subcommand {
        @Parameters(arity = "1..*", paramLabel = "DATABASE", description = "The database files.")
        List<Path> files = new ArrayList<>();

        @Mixin
        final Opener opener = new Opener();

        final void forEach(Opener.Work work) throws IOException {
            for (Path file : files) {
                opener.use(file, Opener.Access.CHANGE, work);
            }
        }
    }

    @Command(description = "Switch to write-ahead logging.")
    static final class EnableWal extends OfFiles {
        @Override
        void run() throws IOException {
            forEach(Database::enableWal);
        }
    }

    @Command(description = "Switch to a rollback journal.")
    static final class DisableWal extends OfFiles {
        @Override
        void run() throws IOException {
            forEach(Database::disableWal);
        }
    }

    @Command(description = "Have triggers keep row counts in _counts.")
    static final class EnableCounts extends DatabaseCommand {
        @Parameters(index = "1..*", paramLabel = "TABLE", description = "Only these tables.")
        List<String> tables = new ArrayList<>();

        @Override
        void run(Database database) {
            if (tables.isEmpty()) {
                database.enableCounts();
            } else {
                database.inTransaction(() -> chosen(database, tables).forEach(Table::enableCounts));
            }
        }
    }

    @Command(description = "Count again the rows that _counts keeps.")
    static final class ResetCounts extends DatabaseCommand {
        @Override
        void run(Database database) {
            database.resetCounts();
        }
    }
}
