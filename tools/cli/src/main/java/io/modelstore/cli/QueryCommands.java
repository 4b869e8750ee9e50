package io.modelstore.cli;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.database.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that print rows. */
final class QueryCommands {

    private QueryCommands() {}

    @Command(description = "Run SQL. This is the default: modelstore DATABASE SQL.")
    static final class Query extends DatabaseCommand {
        @Parameters(
                index = "1",
                paramLabel = "SQL",
                description = "One statement, or - to read it from standard input.")
        String sql = "";

        @Mixin
        final QueryOptions options = new QueryOptions();

        @Override
        Opener.Access access() {
            sql = InputOptions.textOrPiped(sql, terminal);
            return SqlStatement.single(sql).isQuery() ? Opener.Access.READ : Opener.Access.CHANGE;
        }

        @Override
        void run(Database database) {
            options.run(database, sql, terminal);
        }
    }

    @Command(
            description = {
                "Run SQL on CSV and JSON files.",
                "Each file is a table of its name, and also t1, t2 and so on; t is the first."
            })
    static final class Memory extends Subcommand {
        private static final Pattern WITH_FORMAT = Pattern.compile("(?i)(.+):(csv|tsv|json|nl)");

        @Parameters(
                arity = "1..*",
                hideParamSyntax = true,
                paramLabel = "[FILE...] SQL",
                description = "A file may end in :csv, :tsv, :json or :nl. Standard input is -.")
        List<String> arguments = new ArrayList<>();

        @Option(names = "--flatten", description = "Turn nested JSON objects into columns.")
        boolean flatten;

        @Option(names = "--entry", paramLabel = "NAME", description = "The file to read from a zip of several.")
        @Nullable
        String entry;

        @Option(
                names = "--rows-at",
                paramLabel = "KEY",
                description = "The JSON key above the rows, such as data.items.")
        @Nullable
        String rowsAt;

        @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet to read of each Excel workbook.")
        @Nullable
        String sheet;

        @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of the files.")
        @Nullable
        String encoding;

        @Option(
                names = {"-n", "--no-detect-types"},
                description = "Keep every CSV column as text.")
        boolean noTypes;

        @Option(names = "--decimal-mark", paramLabel = "MARK", description = "Settle numbers such as 1,234.")
        @Nullable
        Character decimalMark;

        @Option(names = "--schema", description = "Print the tables' definitions.")
        boolean schema;

        @Option(names = "--dump", description = "Print the tables as SQL.")
        boolean dump;

        @Option(names = "--analyze", description = "Summarize each column.")
        boolean analyze;

        @Option(names = "--save", paramLabel = "DATABASE", description = "Add the tables to a database file.")
        @Nullable
        Path save;

        @Mixin
        final QueryOptions options = new QueryOptions();

        @Mixin
        final Opener opener = new Opener();

        @Override
        void run() throws IOException {
            String last = arguments.get(arguments.size() - 1);
            boolean noSql = (schema || dump || analyze || save != null) && !looksLikeSql(last);
            List<String> files = noSql ? arguments : arguments.subList(0, arguments.size() - 1);
            opener.use(Path.of(":memory:"), Opener.Access.CREATE, database -> {
                for (int i = 0; i < files.size(); i++) {
                    load(database, files.get(i), i + 1);
                }
                if (analyze) {
                    new ColumnReport().print(database, database.tables(), terminal);
                } else if (schema) {
                    terminal.line(database.schema());
                } else if (dump) {
                    ListCommands.dump(database, terminal);
                } else if (save != null) {
                    StringBuilder script = new StringBuilder();
                    database.dump(script);
                    opener.use(save, Opener.Access.CREATE, target -> target.executeScript(script.toString()));
                } else {
                    options.run(database, last, terminal);
                }
            });
        }

        /** Scripts pass an empty argument to say that there is no SQL. */
        private static boolean looksLikeSql(String argument) {
            return argument.isBlank() || argument.matches("(?is)\\s*(select|with)[\\s*(].*");
        }

        private void load(Database database, String argument, int number) {
            Matcher suffixed = WITH_FORMAT.matcher(argument);
            String file = argument;
            String format = "";
            if (suffixed.matches()) {
                file = suffixed.group(1);
                format = suffixed.group(2).toLowerCase(Locale.ROOT);
            }
            String name = freeName(database, stemOf(file));
            database.execute("DROP VIEW IF EXISTS " + Database.quoteName(name));
            String source = isPiped(file) ? "-" : file;
            InputOptions input = inputOptions(format);
            input.report(input.importer(source, terminal).into(database.table(name)), terminal);
            Arguments.require(
                    database.table(name).exists(), "The file " + file + " is empty. Give it a header or a row.");
            addAlias(database, "t" + number, name);
            if (number == 1) {
                addAlias(database, "t", name);
            }
        }

        private InputOptions inputOptions(String format) {
            InputOptions input = new InputOptions();
            input.csv = format.equals("csv");
            input.tsv = format.equals("tsv");
            input.json = format.equals("nl");
            input.jsonDocument = format.equals("json");
            input.flatten = flatten;
            input.encoding = encoding;
            input.sheet = sheet;
            input.entry = entry;
            input.rowsAt = rowsAt;
            input.noTypes = noTypes;
            input.decimalMark = decimalMark;
            return input;
        }

        private static boolean isPiped(String file) {
            return file.equals("-") || file.equals("stdin");
        }

        private static String stemOf(String file) {
            if (isPiped(file)) {
                return "stdin";
            }
            return String.valueOf(Path.of(file).getFileName())
                    .replaceFirst("(?<=.)\\.[^.]+(\\.(gz|zip|xz|bz2|zst))?$", "");
        }

        private static String freeName(Database database, String stem) {
            String name = stem;
            for (int i = 2; database.table(name).exists(); i++) {
                name = stem + "_" + i;
            }
            return name;
        }

        private static void addAlias(Database database, String alias, String table) {
            if (!database.table(alias).exists()) {
                database.view(alias).create("select * from " + Database.quoteName(table));
            }
        }
    }

    @Command(description = "Print the rows of a table or view.")
    static final class Rows extends ReadCommand {
        @Parameters(index = "1", paramLabel = "TABLE", description = "The table or view.")
        String table = "";

        @Option(
                names = {"-c", "--column"},
                paramLabel = "NAME",
                description = "Print only this column.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--where", paramLabel = "SQL", description = "Print only the rows that match.")
        String where = "1";

        @Option(
                names = {"-o", "--order"},
                paramLabel = "SQL",
                description = "Sort, as by 'age desc'.")
        String order = "";

        @Option(
                names = {"-p", "--param"},
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "NAME VALUE",
                description = "Fill :NAME in the condition.")
        List<String> parameters = new ArrayList<>();

        @Option(names = "--limit", paramLabel = "N", description = "Print at most so many rows.")
        long limit = -1;

        @Option(names = "--offset", paramLabel = "N", description = "Skip so many rows.")
        long offset;

        @Mixin
        final Output output = new Output();

        @Override
        void run(Database database) {
            String sql = "SELECT " + selectList() + " FROM " + Database.quoteName(table) + " WHERE " + where;
            if (!order.isEmpty()) {
                sql += "\nORDER BY " + order;
            }
            sql += "\nLIMIT " + limit + " OFFSET " + offset;
            output.print(Result.byValue(database, sql, Arguments.pairs(parameters)), database, terminal);
        }

        private String selectList() {
            if (columns.isEmpty()) {
                return "*";
            }
            return columns.stream().map(Database::quoteName).collect(joining(", "));
        }
    }
}
