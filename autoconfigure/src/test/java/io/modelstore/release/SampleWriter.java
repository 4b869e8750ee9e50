package io.modelstore.release;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.util.FileSystemUtils;

/**
 * Writes the files in {@code src/test/resources/format-1}. They stand for what users have on disk, so they must come
 * from the released jar, never from the working tree. To add one, run this from the project's root:
 *
 * <pre>
 * old=$(mktemp -d)
 * git archive fd430d8 | tar -x -C $old
 * mvn -q -f $old -pl autoconfigure -Dmaven.test.skip package dependency:build-classpath -Dmdep.outputFile=$old/libraries
 * path=$(ls $old/autoconfigure/target/*.jar):$(cat $old/libraries):$old/samples
 * cd autoconfigure/src/test
 * javac -parameters -cp $path -d $old/samples java/io/modelstore/release/*Sample*.java
 * java -cp $path io.modelstore.release.SampleWriter resources/format-1
 * </pre>
 *
 * A file that exists is left as it is.
 */
final class SampleWriter {

    private final Path target;
    private final Path scratch;

    private SampleWriter(Path target, Path scratch) {
        this.target = target;
        this.scratch = scratch;
    }

    public static void main(String[] arguments) throws IOException {
        Path target = Files.createDirectories(Path.of(arguments[0]));
        SampleWriter files = new SampleWriter(target, Files.createTempDirectory("samples"));
        try {
            TableSamples.writeAll(files);
            LinkSamples.writeAll(files);
            IndexSamples.writeAll(files);
            IdSamples.writeAll(files);
            SnapshotSamples.writeAll(files);
        } finally {
            FileSystemUtils.deleteRecursively(files.scratch);
        }
    }

    /** Writes a file by saving the models one after another. */
    void saving(String name, Object... models) {
        models(name, store -> List.of(models).forEach(store::save));
    }

    void models(String name, Consumer<ModelStore> work) {
        tables(name, database -> work.accept(new SqliteModelStore(database)));
    }

    void tables(String name, Consumer<Database> work) {
        Path file = scratch(name + ".db");
        try (Database database = Database.open(file)) {
            useSmallPages(database);
            work.accept(database);
        }
        keep(file, name);
    }

    /** Every table and index takes at least a page. SQLite changes the page size only outside WAL mode. */
    private static void useSmallPages(Database database) {
        database.disableWal();
        database.execute("pragma page_size = 1024");
        database.vacuum();
        database.enableWal();
    }

    Path scratch(String name) {
        return scratch.resolve(name);
    }

    void keep(Path file, String name) {
        Path kept = target.resolve(name + ".sqlite");
        try {
            if (Files.notExists(kept)) {
                Files.copy(file, kept);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
