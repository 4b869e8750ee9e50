package io.modelstore.cli;

import io.modelstore.connection.internal.Transactions;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.StoreCopy.Totals;
import io.modelstore.store.internal.copy.postgres.PostgresSource;
import io.modelstore.store.internal.copy.postgres.PostgresTarget;
import io.modelstore.store.internal.copy.sqlite.SqliteFiles;
import io.modelstore.transfer.ImportProgress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommand that moves a store between a file and PostgreSQL. */
final class CopyCommands {

    private static final Pattern ADDRESS = Pattern.compile("(?is)(jdbc:|postgres(ql)?:|\\w+://).*");

    private CopyCommands() {}

    static boolean looksLikeAddress(String argument) {
        return ADDRESS.matcher(argument.strip()).matches();
    }

    @Command(description = "Copy a whole database to PostgreSQL or back, and compare every row.")
    static final class Copy extends Subcommand {
        @Parameters(
                index = "0",
                paramLabel = "SOURCE",
                description = "A SQLite file, or jdbc:postgresql://HOST/DATABASE.")
        String source = "";

        @Parameters(index = "1", paramLabel = "TARGET", description = "The other of the two.")
        String target = "";

        @Option(names = "--replace", description = "Replace a target that holds data.")
        boolean replace;

        @Mixin
        final ServerOptions server = new ServerOptions();

        @Option(names = "--silent", description = "Show no progress.")
        boolean silent;

        @Override
        void run() throws IOException {
            if (looksLikeAddress(source) == looksLikeAddress(target)) {
                throw new IllegalArgumentException(
                        "One of SOURCE and TARGET must be the path of a file, and the other a jdbc:postgresql: address.");
            }
            Totals totals = looksLikeAddress(target) ? toServer(Path.of(source)) : toFile(Path.of(target));
            terminal.flush();
            terminal.line("Copied and compared " + counted(totals.rows(), "row") + " in "
                    + counted(totals.tables(), "table") + ".");
        }

        private static String counted(long count, String noun) {
            return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
        }

        private Totals toServer(Path file) throws IOException {
            Transactions transactions = server.connect(target, terminal);
            return SqliteFiles.read(file, content -> PostgresTarget.replace(transactions, content, new Report()));
        }

        private Totals toFile(Path file) throws IOException {
            Report report = new Report();
            if (!replace) {
                SqliteFiles.tableWithRows(file).ifPresent(report::targetHasRows);
            }
            return server.connect(source, terminal)
                    .read(session -> SqliteFiles.replace(file, PostgresSource.all(session), report));
        }

        private final class Report implements CopyListener {
            private final ImportProgress bar = terminal.progress(silent);

            @Override
            public void omitted(String what) {
                terminal.error("Not copied: " + what + ".");
            }

            @Override
            public void leftBehind(String what) {
                omitted(what);
            }

            @Override
            public void dropped(String what) {
                terminal.error("Dropped from the target: " + what + ".");
            }

            @Override
            public void targetHasRows(String table) {
                if (!replace) {
                    throw new IllegalArgumentException("The target holds data, as in table " + table
                            + ". Nothing was copied. Name an empty one, or pass --replace.");
                }
            }

            @Override
            public void kept(String table) {
                terminal.error("Left as it was: the target's table " + table + ".");
            }

            @Override
            public void advanced(long rows, double fraction) {
                bar.advanced(rows, fraction);
            }
        }
    }
}
