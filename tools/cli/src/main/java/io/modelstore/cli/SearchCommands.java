package io.modelstore.cli;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.RowQuery;
import io.modelstore.database.SearchIndex;
import io.modelstore.database.SearchOptions;
import io.modelstore.database.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands for full-text search. */
final class SearchCommands {

    private SearchCommands() {}

    /** The indexes of these tables, or every index. */
    static Stream<SearchIndex> indexes(Database database, List<String> tables) {
        return DatabaseCommand.chosen(database, tables).stream()
                .filter(table ->
                        !tables.isEmpty() || table.virtualModule().orElse("").matches("(?i)fts[45]"))
                .map(Table::searchIndex);
    }

    @Command(description = "Search a table, best match first.")
    static final class Search extends ReadCommand {
        @Parameters(index = "1", paramLabel = "TABLE", description = "A table that enable-fts has indexed.")
        String table = "";

        @Parameters(index = "2", paramLabel = "QUERY", description = "In SQLite's full-text syntax.")
        String text = "";

        @Option(names = "--quote", description = "Take the query as plain words.")
        boolean plain;

        @Option(
                names = {"-o", "--order"},
                paramLabel = "SQL",
                description = "Sort otherwise, as by 'age desc'.")
        @Nullable
        String order;

        @Option(
                names = {"-c", "--column"},
                paramLabel = "NAME",
                description = "Print only this column.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--limit", paramLabel = "N", description = "Print at most so many rows.")
        long limit = Long.MAX_VALUE;

        @Option(names = "--sql", description = "Print the SQL in place of the rows.")
        boolean print;

        @Mixin
        final Output output = new Output();

        @Override
        void run(Database database) {
            Table searched = existing(database, table);
            List<String> shown = shownColumns(searched);
            RowQuery matches = plain ? searched.search(text) : searched.searchRaw(text);
            RowQuery query = matches.select(Arguments.array(shown)).limit(limit);
            if (order != null) {
                query = query.orderBy(order);
            }
            if (print) {
                terminal.line(query.sql());
            } else {
                output.print(
                        new Result(shown, query.stream().map(row -> row.values().toArray())), database, terminal);
            }
        }

        private List<String> shownColumns(Table searched) {
            if (columns.isEmpty()) {
                return searched.columns().stream().map(ColumnInfo::name).toList();
            }
            return columns;
        }
    }

    @Command(description = "Index columns for search.")
    static final class EnableFts extends TableCommand {
        @Parameters(index = "2..*", arity = "1..*", paramLabel = "COLUMN", description = "The columns to search.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--fts4", description = "Use FTS4.")
        boolean fts4;

        @Option(names = "--fts5", description = "Use FTS5, which is the default.")
        boolean fts5;

        @Option(names = "--tokenize", paramLabel = "NAME", description = "The tokenizer, such as porter.")
        @Nullable
        String tokenizer;

        @Option(names = "--create-triggers", description = "Keep the index up to date.")
        boolean triggers;

        @Option(names = "--replace", description = "Replace an index that exists.")
        boolean replace;

        @Override
        void run(Database database) {
            Arguments.require(!(fts4 && fts5), "Use only one of --fts4 and --fts5.");
            SearchOptions options = searchOptions();
            existing(database, table).searchIndex().enable(options, Arguments.array(columns));
        }

        private SearchOptions searchOptions() {
            SearchOptions options = new SearchOptions();
            if (fts4) {
                options = options.fts4();
            }
            if (tokenizer != null) {
                options = options.tokenizer(tokenizer);
            }
            if (!triggers) {
                options = options.noTriggers();
            }
            if (replace) {
                options = options.replace();
            }
            return options;
        }
    }

    @Command(description = "Add the rows that a search index lacks.")
    static final class PopulateFts extends TableCommand {
        @Parameters(index = "2..*", paramLabel = "COLUMN", description = "No effect: every indexed column is filled.")
        List<String> columns = new ArrayList<>();

        @Override
        void run(Database database) {
            existing(database, table).searchIndex().populate();
        }
    }

    @Command(description = "Build search indexes anew.")
    static final class RebuildFts extends DatabaseCommand {
        @Parameters(index = "1..*", paramLabel = "TABLE", description = "Only these tables.")
        List<String> tables = new ArrayList<>();

        @Override
        void run(Database database) {
            database.inTransaction(() -> indexes(database, tables).forEach(SearchIndex::rebuild));
        }
    }

    @Command(description = "Drop a table's search index.")
    static final class DisableFts extends TableCommand {
        @Override
        void run(Database database) {
            existing(database, table).searchIndex().disable();
        }
    }
}
