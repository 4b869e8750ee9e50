package io.modelstore.cli;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.sqlite.DatabaseFiles;
import io.modelstore.database.Database;
import io.modelstore.database.Spatial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Opens a database with no more access than a command needs, and in the journal mode that the file has. */
final class Opener {

    enum Access {
        READ,
        CHANGE,
        CREATE
    }

    interface Work {
        void run(Database database) throws IOException;
    }

    @Option(
            names = "--load-extension",
            paramLabel = "LIBRARY",
            description = "Load a SQLite extension, or 'spatialite'.")
    List<String> extensions = new ArrayList<>();

    void use(Path file, Access access, Work work) throws IOException {
        boolean fresh = !isMemory(file) && !Files.exists(file);
        if (fresh && access != Access.CREATE) {
            throw new IllegalArgumentException(
                    "There is no database " + file + ". Check the name, or use 'create-database'.");
        }
        try (Database database = open(file, access)) {
            work.run(database);
        } catch (RuntimeException | IOException e) {
            if (fresh && Files.isRegularFile(file) && Files.size(file) == 0) {
                Files.delete(file.toRealPath());
            }
            throw e;
        }
    }

    private static boolean isMemory(Path file) {
        return file.toString().equals(":memory:");
    }

    private Database open(Path file, Access access) {
        NativeLibrary.loadOnce();
        ConnectionSettings settings = settings();
        if (isMemory(file)) {
            return Database.inMemory(settings);
        }
        if (access == Access.READ) {
            return Database.open(file, settings.readOnly(true));
        }
        String journalMode = DatabaseFiles.usesWal(file) ? "wal" : "delete";
        return Database.open(file, settings.pragma("journal_mode", journalMode));
    }

    private ConnectionSettings settings() {
        ConnectionSettings settings = ConnectionSettings.defaults();
        for (String library : extensions) {
            settings = settings.extension(pathOf(library));
        }
        return settings;
    }

    private String pathOf(String library) {
        if (library.equals("spatialite")) {
            return spatialite().toString();
        }
        return library;
    }

    Path spatialite() {
        return extensions.stream()
                .filter(library -> library.contains("spatialite") && !library.equals("spatialite"))
                .map(Path::of)
                .findFirst()
                .or(Spatial::findLibrary)
                .orElseThrow(() -> new IllegalArgumentException(
                        "SpatiaLite is not installed in a usual place. Pass its path to --load-extension."));
    }
}
