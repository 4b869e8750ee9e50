package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands that write rows refuse, and what they tell. */
class InsertGuardsTest {

    private Shell shell;

    @BeforeEach
    void fill(@TempDir Path folder) throws IOException {
        shell = new Shell(folder);
        shell.write("empty", "");
        shell.write("one.csv", "line\nold\n");
        shell.run("insert @a.db t @one.csv");
    }

    private String lines() {
        return shell.run("@a.db `select group_concat(line, '|') from t` --raw");
    }

    @ParameterizedTest
    @ValueSource(strings = {"@empty", "-", "@empty --csv", "@empty --nl", "@empty --lines", "- --text", "--code {}"})
    void nothingToReadTruncatesNothing(String source) {
        assertThat(shell.refusal("insert @a.db t --truncate " + source)).contains("not truncated");
        assertThat(lines()).isEqualTo("old");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "-1 --lines", "many", "99999999999999999999"})
    void stopAfterTakesACount(String value) {
        Shell.Outcome outcome = shell.attempt("insert @a.db t @one.csv --truncate --stop-after " + value, "", false);

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("--stop-after", "0 or more");
        assertThat(lines()).isEqualTo("old");
    }

    @Test
    void keysAreCheckedForLinesToo() {
        assertThat(shell.attempt("insert @a.db u - --lines --pk line --replace", "a\nb\na\n", false)
                        .err())
                .startsWith("Note: 1 row repeats the key 'line'");
        assertThat(shell.refusal("insert @a.db t @one.csv --lines --pk line --replace"))
                .contains("transform --pk");
    }

    @Test
    void linesEndInAnyWayAndMayBeCompressed() throws IOException {
        String longLine = "x".repeat(8190);
        try (OutputStream out =
                new GZIPOutputStream(Files.newOutputStream(shell.folder().resolve("log.gz")))) {
            out.write(("\uFEFF" + longLine + "\r\n b \r\rc\n\n\u00e9").getBytes(StandardCharsets.UTF_8));
        }

        shell.run("insert @a.db t @log.gz --lines --truncate");

        assertThat(lines()).isEqualTo(longLine + "|b||c||\u00e9");
        assertThat(shell.refusal("insert @a.db t @log.gz --lines --encoding ascii"))
                .contains("--encoding");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"--lines", "--text"})
    void anEndlessLineIsRefusedInLittleMemory(String flag) throws Exception {
        byte[] megabyte = "\u6728".repeat(333_333).getBytes(StandardCharsets.UTF_8);
        try (OutputStream out = Files.newOutputStream(shell.folder().resolve("long"))) {
            for (int i = 0; i < 200; i++) {
                out.write(megabyte);
            }
        }
        String java = String.join(File.separator, System.getProperty("java.home"), "bin", "java");
        List<String> command = new ArrayList<>(
                List.of(java, "-Xmx256m", "-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(shell.words("insert @a.db t @long --truncate " + flag));

        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();

        assertThat(process.getInputStream()).asString(StandardCharsets.UTF_8).contains("more than 16,000,000 char");
        assertThat(process.waitFor()).isEqualTo(1);
        assertThat(lines()).isEqualTo("old");
    }

    @Test
    void theQuoteIsNeverTriedAsTheDelimiter() {
        shell.pipe("a,b\n1,|cat,dog|\n", "insert @a.db u - --quotechar |");

        assertThat(shell.run("rows @a.db u")).isEqualTo("[{\"a\": 1, \"b\": \"cat,dog\"}]");
    }

    @Test
    void optionsThatWouldDoNothingAreNamed() {
        assertThat(shell.refusal("insert @a.db t --code {line:1} --csv")).contains("--code reads no file");
        assertThat(shell.refusal("insert @a.db t @one.csv --lines --csv")).contains("no other format");
        assertThat(shell.attempt("insert @a.db t @one.csv --convert row.line.trim()", "", false)
                        .err())
                .contains("--convert changed no row");
        assertThat(shell.attempt("insert @a.db t @one.csv --convert row['line']='new'", "", false)
                        .err())
                .isEmpty();
    }

    @Test
    void errorsNameTheFlagThatHelps() {
        shell.run("enable-fts @a.db t line");

        assertThat(shell.refusal("insert @a.db t --code {other:1}")).contains("--alter");
        assertThat(shell.refusal("enable-fts @a.db t line")).contains("--replace");
        assertThat(shell.refusal("create-table @a.db t a text")).contains("--ignore or --replace");
        assertThat(shell.refusal("search @a.db t old\"")).contains("--quote");
    }

    @Test
    void aViewIsNotTakenForAMissingTable() {
        shell.run("create-view @a.db v `select 1`");

        assertThat(shell.refusal("insert @a.db v @one.csv")).contains("'v' is a view");
        assertThat(shell.refusal("drop-table @a.db v")).contains("'v' is a view");
        assertThat(shell.refusal("drop-view @a.db t")).contains("drop-table");
    }

    @Test
    void memoryTakesEmptySqlBesideSchema() {
        assertThat(shell.run("memory @one.csv `` --schema")).startsWith("CREATE TABLE \"one\"");
    }

    /** The path is the key by which a later run finds the rows that a released version stored. */
    @Test
    void aFilesPathIsStoredAsItWasGiven() {
        String relative = Path.of("")
                .toAbsolutePath()
                .relativize(shell.folder().resolve("one.csv"))
                .toString();

        shell.run("insert-files @a.db files `./" + relative + "`");

        assertThat(shell.run("@a.db `select path from files` --raw")).isEqualTo("./" + relative);
    }
}
