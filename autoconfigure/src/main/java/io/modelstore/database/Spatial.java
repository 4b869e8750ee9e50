package io.modelstore.database;

import io.modelstore.DatabaseFileException;
import io.modelstore.internal.value.Values;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** SpatiaLite, the extension for geometry. */
public final class Spatial {

    private static final List<String> FOLDERS = List.of(
            "/usr/lib/x86_64-linux-gnu",
            "/usr/lib/aarch64-linux-gnu",
            "/usr/lib64",
            "/usr/lib",
            "/usr/local/lib",
            "/opt/homebrew/lib");

    private final Database database;

    Spatial(Database database) {
        this.database = database;
    }

    /** The library, if it is installed in one of the usual places. */
    public static Optional<Path> findLibrary() {
        return FOLDERS.stream()
                .flatMap(folder ->
                        Stream.of(Path.of(folder, "mod_spatialite.so"), Path.of(folder, "mod_spatialite.dylib")))
                .filter(Files::exists)
                .findFirst();
    }

    /** Like {@link #initialize(Path)}, with the library that {@link #findLibrary()} finds. */
    public boolean initialize() {
        return initialize(findLibrary()
                .orElseThrow(() -> new DatabaseFileException(
                        "SpatiaLite was not found.",
                        "Install it (on Debian, libsqlite3-mod-spatialite), or pass its path.",
                        null)));
    }

    /** Loads the library on every connection, and creates its tables. Returns false if the file had them already. */
    public boolean initialize(Path library) {
        database.loadExtension(library.toString());
        return !database.table("spatial_ref_sys").exists() && call("create its tables", "InitSpatialMetadata(0)");
    }

    /** Adds a column for a geometry type such as {@code POINT}, in two dimensions and WGS 84. */
    public void addGeometryColumn(String table, String column, String type) {
        addGeometryColumn(table, column, type, 4326, "XY", false);
    }

    /** Adds a geometry column. The dimensions are {@code XY}, {@code XYZ}, {@code XYM} or {@code XYZM}. */
    public void addGeometryColumn(
            String table, String column, String type, int srid, String dimensions, boolean notNull) {
        call(
                "add the " + type + " column '" + column + "' to '" + table + "'",
                "AddGeometryColumn(?, ?, ?, ?, ?, ?)",
                table,
                column,
                srid,
                type,
                dimensions,
                notNull);
    }

    /** Indexes a geometry column. Returns false if it had an index already. */
    public boolean createIndex(String table, String column) {
        return !database.table("idx_" + table + "_" + column).exists()
                && call("index '" + column + "' of '" + table + "'", "CreateSpatialIndex(?, ?)", table, column);
    }

    /** These functions report failure by returning 0. */
    private boolean call(String what, String function, Object... arguments) {
        return database.connections.write(session -> {
            session.schemaChanged();
            if (session.number(
                            "SELECT " + function,
                            Arrays.stream(arguments).map(Values::encode).toArray())
                    != 1) {
                throw new InvalidDataAccessResourceUsageException("SpatiaLite could not " + what
                        + ". Check that the database is initialized and that the names and the type are right.");
            }
            return true;
        });
    }
}
