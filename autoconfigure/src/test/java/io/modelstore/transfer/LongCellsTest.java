package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cells near the limit, in a script that takes two bytes a character in memory and three in the file. */
@SqliteOnly
@Tag("slow")
class LongCellsTest {

    @TempDir
    Path folder;

    @Test
    void aHugeHeaderIsRefusedInLittleMemory() throws IOException {
        Path file = Files.writeString(folder.resolve("header.csv"), "id," + "園".repeat(15_990_000) + "\n1,x\n");

        assertThat(ChildJvm.run("256m", LongCellsTest.class, file)).contains("Line 1, column 2: the header has more");
    }

    @Test
    void manyHugeRowsAreImportedInLittleMemory() throws IOException {
        Path file = folder.resolve("rows.csv");
        String cell = "園".repeat(15_000_000);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("id,text\n");
            for (int id = 0; id < 10; id++) {
                out.append(id + ",").append(cell).append('\n');
            }
        }

        assertThat(ChildJvm.run("256m", LongCellsTest.class, file)).contains("Imported 10 rows");
    }

    public static void main(String[] arguments) {
        try (Database database = Database.open(Path.of(arguments[0] + ".db"))) {
            ImportReport report = Importer.from(Path.of(arguments[0])).into(database.table("t"));
            System.out.println("Imported " + report.rows() + " rows");
        } catch (ImportException e) {
            System.out.println(e.getMessage());
        }
    }
}
