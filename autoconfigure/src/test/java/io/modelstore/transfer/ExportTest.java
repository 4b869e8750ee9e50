package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

@SqliteOnly
class ExportTest extends StoreFixture {

    private static String written(UnaryOperator<Exporter> options, Stream<Map<String, Object>> rows) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        options.apply(Exporter.to(out, FileFormat.CSV)).rows(rows);
        return out.toString(StandardCharsets.UTF_8).replace("\r\n", " | ");
    }

    @Test
    void textNeverRunsAsAFormulaUnlessTheExportIsExact() {
        List<Map<String, Object>> rows = Stream.of("=1+1", "+1", "-1+1", "@a", "\t=1", "-5.10", -5, "a=b")
                .map(value -> Map.<String, Object>of("=h", value))
                .toList();

        assertThat(written(same -> same, rows.stream()))
                .isEqualTo("'=h | '=1+1 | '+1 | '-1+1 | '@a | '\t=1 | -5.10 | -5 | a=b | ");
        assertThat(written(Exporter::exact, rows.stream()))
                .isEqualTo("=h | =1+1 | +1 | -1+1 | @a | \t=1 | -5.10 | -5 | a=b | ");
    }

    @Test
    void aFailedExportLeavesTheFormerFile() throws IOException {
        Path file =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("rows.csv"), "former");

        assertThatThrownBy(() -> Exporter.to(file).rows(Stream.of(Map.of("a", 1), Map.of("late", 2))))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Row 2");
        assertThat(file).hasContent("former");
        assertThat(file.getParent().toFile().list()).hasSize(1);
    }

    @Test
    void jsonKeepsBytesAndAnEmptyTableKeepsItsHeader() {
        database.executeScript(
                "create table t (b blob, r real); create table empty (x, y); insert into t values (x'00ff', 0.1)");

        Exporter.to(folder.resolve("t.json")).rows(database.table("t"));
        Exporter.to(folder.resolve("empty.csv")).rows(database.table("empty"));
        Importer.from(folder.resolve("t.json")).into(database.table("copy"));

        assertThat(database.query("select hex(b) b, r from copy")).containsExactly(Map.of("b", "00FF", "r", 0.1));
        assertThat(folder.resolve("empty.csv")).hasContent("x,y");
    }
}
