package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetCommandTest {

    private static final String ROW = "[{\"id\": 1, \"name\": \"007\", \"depth\": 1.5}]";

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void export() throws IOException {
        shell = new Shell(folder);
        try (OutputStream out = Files.newOutputStream(folder.resolve("ponds.parquet"))) {
            Terminal terminal = new Terminal(InputStream.nullInputStream(), out, System.err, false);
            String[] line = {"memory", "select 1 as id, '007' as name, 1.5 as depth", "--parquet"};
            assertThat(Main.run(terminal, line)).isZero();
        }
    }

    @Test
    void everyCommandThatReadsRowsReadsIt() {
        shell.run("insert @t.db t @ponds.parquet --pk id");
        assertThat(shell.run("rows @t.db t")).isEqualTo(ROW);

        shell.run("query @t.db `update t set depth = 0`");
        shell.run("upsert @t.db t @ponds.parquet --pk id");
        assertThat(shell.run("rows @t.db t")).isEqualTo(ROW);

        shell.run("bulk @t.db `update t set depth = 2 * :depth where id = :id` @ponds.parquet");
        assertThat(shell.run("rows @t.db t")).contains("3.0");

        assertThat(shell.run("memory @ponds.parquet `select * from ponds`")).isEqualTo(ROW);
    }

    @Test
    void aCutOffFileLeavesTheTableAsItWas() throws IOException {
        shell.run("insert @t.db t @ponds.parquet");
        Files.write(folder.resolve("cut"), Arrays.copyOf(Files.readAllBytes(folder.resolve("ponds.parquet")), 90));

        Shell.Outcome outcome = shell.attempt("insert @t.db t @cut --truncate", "", false);

        assertThat(outcome.status()).isOne();
        assertThat(outcome.err()).contains("not a whole Parquet file");
        assertThat(shell.run("rows @t.db t")).isEqualTo(ROW);
    }
}
