package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {

    @TempDir
    Path folder;

    @Test
    void eachCommandThatReadsRowsTakesASheet() throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve("stock.xlsx"));
                Workbook workbook = new Workbook(out, "Test", null)) {
            for (String name : new String[] {"Herbs", "Flowers", "Trees", "Ferns"}) {
                Worksheet sheet = workbook.newWorksheet(name);
                sheet.value(0, 0, "name");
                sheet.value(1, 0, name);
            }
        }
        Shell shell = new Shell(folder);

        assertThat(shell.attempt("insert @a.db t @stock.xlsx --pk name", "", false)
                        .err())
                .contains("'Flowers'", "--sheet");
        shell.run("upsert @a.db t @stock.xlsx --pk name --sheet Flowers");
        shell.run("bulk @a.db `insert into t values (:name)` @stock.xlsx --sheet Trees");

        assertThat(shell.run("@a.db `select name from t order by name` --csv"))
                .isEqualTo("name\nFlowers\nHerbs\nTrees");
        assertThat(shell.run("memory @stock.xlsx `select * from stock` --sheet Ferns"))
                .isEqualTo("[{\"name\": \"Ferns\"}]");
    }

    @Test
    void aResultIsWrittenAsAWorkbook() throws IOException {
        Shell shell = new Shell(folder);
        try (OutputStream out = Files.newOutputStream(folder.resolve("out"))) {
            Terminal terminal = new Terminal(InputStream.nullInputStream(), out, System.err, false);
            assertThat(Main.run(terminal, new String[] {"memory", "select '=1' a, '007' b, 2.5 c", "--xlsx"}))
                    .isZero();
        }

        assertThat(shell.run("memory @out `select * from t`"))
                .isEqualTo("[{\"a\": \"=1\", \"b\": \"007\", \"c\": 2.5}]");
    }
}
