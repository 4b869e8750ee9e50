package io.modelstore.cli;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.backup.PartialSnapshots;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.console.ModelStoreConsole;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.SnapshotSettings;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands for looking into failures. */
final class SnapshotCommands {

    private SnapshotCommands() {}

    abstract static class WithSnapshots extends DatabaseCommand {
        @Option(
                names = "--directory",
                paramLabel = "FOLDER",
                description = "Where the snapshots are, if not beside the database.")
        @Nullable
        Path directory;

        @Option(
                names = "--suffix",
                paramLabel = "ENDING",
                description = "How their names end, if not with _snapshot.db.")
        @Nullable
        String suffix;

        final io.modelstore.failsafe.Snapshots snapshots(Database database) {
            SnapshotSettings settings = SnapshotSettings.defaults();
            if (directory != null) {
                settings = settings.directory(directory);
            }
            if (suffix != null) {
                settings = settings.suffix(suffix);
            }
            return new io.modelstore.failsafe.Snapshots(database, settings);
        }
    }

    @Command(description = "List a database's failure snapshots.")
    static final class Snapshots extends WithSnapshots {
        @Mixin
        final Output output = new Output();

        @Override
        Opener.Access access() {
            return Opener.Access.READ;
        }

        @Override
        void run(Database database) {
            Stream<List<String>> rows = snapshots(database).list().stream()
                    .map(each -> List.of(
                            each.file().toString(),
                            each.time().toString(),
                            each.method(),
                            each.exception(),
                            each.message()));
            output.print(Result.of(List.of("file", "time", "method", "exception", "message"), rows), terminal);
        }
    }

    @Command(description = "Browse a database and its snapshots until interrupted.")
    static final class Serve extends WithSnapshots {
        @Option(
                names = {"-p", "--port"},
                paramLabel = "N",
                description = "The port; a free one by default.")
        int port;

        @Option(names = "--writable", description = "Let the console and its JSON API change the database.")
        boolean writable;

        @Override
        Opener.Access access() {
            return writable ? Opener.Access.CHANGE : Opener.Access.READ;
        }

        private ModelStoreConsole start(Database database) {
            if (writable) {
                return ModelStoreConsole.startWritable(database, snapshots(database), port);
            }
            return ModelStoreConsole.start(database, snapshots(database), port);
        }

        @Override
        void run(Database database) {
            try (ModelStoreConsole console = start(database)) {
                terminal.line(console.url().toString());
                terminal.flush();
                Thread.currentThread().join();
            } catch (InterruptedException stop) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Command(description = "Print the rows in which two databases differ.")
    static final class Diff extends ReadCommand {
        @Parameters(index = "1", paramLabel = "OTHER", description = "The database on the right.")
        Path other = Path.of("");

        @Mixin
        final Output output = new Output();

        @Override
        void run(Database left) throws IOException {
            Spool rows = new Spool();
            opener.use(
                    other,
                    Opener.Access.READ,
                    right -> left.diff(
                            right,
                            found -> rows.add(new Object[] {
                                found.table(),
                                Values.encode(found.key()),
                                change(found),
                                json(found.left()),
                                json(found.right())
                            })));
            output.jsonColumns = true;
            output.print(new Result(List.of("table", "key", "change", "left", "right"), rows.drain()), terminal);
        }

        private static @Nullable String json(@Nullable Object row) {
            return row == null ? null : PythonJson.PLAIN.write(row);
        }

        private static String change(RowDifference found) {
            if (found.left() == null) {
                return "only right";
            }
            if (found.right() == null) {
                return "only left";
            }
            return "changed";
        }
    }

    @Command(description = "Replace a database with a snapshot, after keeping a copy.")
    static final class Restore extends Subcommand {
        @Parameters(index = "0", paramLabel = "SNAPSHOT", description = "The snapshot file.")
        Path snapshot = Path.of("");

        @Parameters(index = "1", paramLabel = "DATABASE", description = "The database to replace.")
        Path path = Path.of("");

        @Override
        void run() throws IOException {
            try (Session file = Restores.openUntouched(snapshot)) {
                PartialSnapshots.requireWhole(file, snapshot);
            }
            boolean existed = Files.exists(path);
            new Opener().use(path, Opener.Access.CREATE, database -> {
                if (existed) {
                    Path copy = freeName();
                    database.saveTo(copy);
                    terminal.line("The former database is kept as " + copy);
                }
                database.loadFrom(snapshot);
            });
        }

        private Path freeName() {
            String stem = StringUtils.stripFilenameExtension(String.valueOf(path.getFileName())) + "_before-restore";
            Path name = path.resolveSibling(stem + ".db");
            for (int i = 1; !Files.notExists(name, LinkOption.NOFOLLOW_LINKS); i++) {
                name = path.resolveSibling(stem + "(" + i + ").db");
            }
            return name;
        }
    }
}
