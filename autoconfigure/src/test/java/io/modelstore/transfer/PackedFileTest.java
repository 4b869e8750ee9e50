package io.modelstore.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SqliteOnly
class PackedFileTest extends StoreFixture {

    private static final Map<String, Object> ROW = Map.of("name", "Zoë");

    private byte[] exported(String name) throws IOException {
        Path file = folder.resolve(name);
        Exporter.to(file).rows(Stream.of(ROW));
        return Files.readAllBytes(file);
    }

    private static Importer from(byte[] bytes) {
        return Importer.from(new ByteArrayInputStream(bytes));
    }

    /** Each entry has one row, with its own name. */
    private static byte[] zip(String... names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(("from\n" + name).getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private void assertRefused(Importer importer, String... words) {
        assertThatThrownBy(() -> importer.into(database.table("refused")))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll(words);
        assertThat(database.table("refused").exists()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"gz,gzip", "zip,zip", "xz,xz", "bz2,bzip2", "zst,zstd"})
    void anyFormatComesBackPackedAndIsRefusedWhereverItIsCutOff(String suffix, String kind) throws IOException {
        for (String format : new String[] {"csv", "json", "jsonl", "xlsx", "parquet"}) {
            from(exported("a." + format + "." + suffix)).into(database.table(format));
            assertThat(database.query("select * from " + format)).containsExactly(ROW);
        }
        byte[] whole = exported("a.csv." + suffix);
        for (int length = 10; length < whole.length; length++) {
            assertRefused(from(Arrays.copyOf(whole, length)), kind + " file is cut off");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "xz", "bz2", "zst"})
    void streamsThatFollowEachOtherAreAllRead(String suffix) throws IOException {
        ByteArrayOutputStream twice = new ByteArrayOutputStream();
        twice.write(exported("a.jsonl." + suffix));
        twice.write(exported("a.jsonl." + suffix));

        assertThat(from(twice.toByteArray()).into(database.table("t")).rows()).isEqualTo(2);
    }

    @Test
    void junkInAZipIsPassedOverAndDocumentsAreNamed() throws IOException {
        byte[] zip = zip("d/", "__MACOSX/d/._a.csv", "d/.DS_Store", "Thumbs.db", "README.txt", "d/licenses.csv");

        assertThat(from(zip).into(database.table("t")).notices())
                .singleElement()
                .asString()
                .contains("README.txt");
        assertThat(database.query("select * from t")).containsExactly(Map.of("from", "d/licenses.csv"));
    }

    @Test
    void oneOfSeveralEntriesMustBeNamed() throws IOException {
        byte[] zip = zip("d/a.csv", "d/b.txt");

        assertRefused(from(zip), "d/a.csv, d/b.txt", "--entry");
        assertRefused(from(zip).entry("c.csv"), "d/a.csv, d/b.txt");
        assertRefused(from(exported("a.csv")).entry("a.csv"), "no zip");
        from(zip).entry("b.txt").into(database.table("t"));
        assertThat(database.query("select * from t")).containsExactly(Map.of("from", "d/b.txt"));
    }

    @Test
    void zipsThatHoldNoRowsAreRefused() throws IOException {
        String changed = new String(zip("a.csv"), ISO_8859_1).replace("from", "form");
        String[] many =
                IntStream.range(0, 5000).mapToObj(i -> "x".repeat(1000) + i).toArray(String[]::new);

        assertRefused(from(changed.getBytes(ISO_8859_1)), "damaged");
        assertRefused(from(zip()), "no file");
        assertRefused(from(zip(many)), "list of entries");
        assertRefused(from(zip("mimetype", "content.xml")), ".ods");
        assertRefused(from(zip("[Content_Types].xml", "word/document.xml")), "Word");
    }

    @Test
    void aDecoderGetsLimitedMemory() {
        // An empty zstd frame that asks for a window of 1 GB.
        assertRefused(from("\050\265\057\375\0\240\1\0\0".getBytes(ISO_8859_1)), "128 MB");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "<!DOCTYPE html><title>Sign in</title>~HTML",
                "<!-- cached --> <HTML><body>~HTML",
                "<table><tr><td>1</td></tr></table>~HTML",
                "<?xml version=\"1.0\"?><a/>~XML",
                "<rows><row id=\"1\"/></rows>~XML",
                "```json [{}] ```~Markdown",
                "%PDF-1.7~PDF",
                "SQLite format 3\0x~SQLite",
                "\320\317\021\340x~.xls",
                "\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0\1\0\0\0x~binary"
            })
    void whatIsNoFileOfRowsIsNamed(String content, String kind) {
        assertRefused(from(content.getBytes(ISO_8859_1)).format(FileFormat.CSV), kind);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<DATE>,<TIME>\n1,2\n", "BZh1,PK\n1,2\n", "a,b\n<html><p>x</p></html>,2\n", "<5,>5\n1,2"})
    void textThatOnlyLooksLikeAnotherKindIsRead(String content) {
        assertThat(from(content.getBytes(UTF_8)).into(database.table("t")).rows())
                .isEqualTo(1);
    }

    @Test
    void jsonIsToldByItsContentWhateverItsName() throws IOException {
        Path file = Files.write(folder.resolve("download.csv"), exported("a.json"));

        assertThat(Importer.from(file).into(database.table("t")).format()).isEqualTo(FileFormat.JSON);
        assertThat(database.query("select * from t")).containsExactly(ROW);
    }
}
