package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads what Spark, Hive and Arrow write and DuckDB does not. */
@SqliteOnly
class ParquetFormsTest extends StoreFixture {

    private WriterVersion version = WriterVersion.PARQUET_1_0;

    private Path write(String fields, int rows, BiConsumer<Group, Integer> fill) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
        Path file = folder.resolve("in.parquet");
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .withWriterVersion(version)
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withPageRowCountLimit(100)
                .withDictionaryPageSize(2000)
                .build()) {
            for (int i = 0; i < rows; i++) {
                Group row = new SimpleGroup(schema);
                fill.accept(row, i);
                writer.write(row);
            }
        }
        return file;
    }

    private List<Object> firstRowOf(Path file) {
        Importer.from(file).into(database.table("t"));
        return List.copyOf(engine.query("select * from t").get(0).values());
    }

    private static Binary bytes(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return Binary.fromConstantByteArray(bytes);
    }

    @Test
    void rarerTypesAreRead() throws IOException {
        Path file = write(
                """
                required int96 julian;
                required int32 time (TIME(MILLIS, false));
                required int64 millis (TIMESTAMP(MILLIS, true));
                required int64 nanos (TIMESTAMP(NANOS, true));
                required binary decimal (DECIMAL(5, 2));
                required fixed_len_byte_array(2) half (FLOAT16);
                """,
                1,
                (row, i) -> row.append("julian", new NanoTime(2_440_587, 3_600_000_000_001L))
                        .append("time", 3_723_004)
                        .append("millis", -1L)
                        .append("nanos", Long.MAX_VALUE)
                        .append("decimal", bytes(0xfe, 0xcf))
                        .append("half", bytes(0x00, 0xc1)));

        assertThat(firstRowOf(file))
                .containsExactly(
                        "1969-12-31T01:00:00.000000001",
                        "01:02:03.004000000",
                        "1969-12-31T23:59:59.999000000Z",
                        "2262-04-11T23:47:16.854775807Z",
                        -3.05,
                        -2.5);
    }

    @Test
    void olderListsAndMapsAreRead() throws IOException {
        Path file = write("""
                repeated int32 bare;
                optional group direct (LIST) { repeated int32 element; }
                optional group avro (LIST) { repeated group array { required int32 a; } }
                optional group thrift (LIST) { repeated group thrift_tuple { required int32 a; } }
                optional group pairs (LIST) { repeated group element { required int32 a; required int32 b; } }
                optional group hive (MAP) { repeated group map (MAP_KEY_VALUE) { required int32 key; optional int32 value; } }
                """, 1, (row, i) -> {
            row.append("bare", 1).append("bare", 2);
            row.addGroup("direct").append("element", 3);
            row.addGroup("avro").addGroup("array").append("a", 4);
            row.addGroup("thrift").addGroup("thrift_tuple").append("a", 5);
            row.addGroup("pairs").addGroup("element").append("a", 6).append("b", 7);
            row.addGroup("hive").addGroup("map").append("key", 8);
        });

        assertThat(firstRowOf(file))
                .containsExactly(
                        "[1, 2]", "[3]", "[{\"a\": 4}]", "[{\"a\": 5}]", "[{\"a\": 6, \"b\": 7}]", "{\"8\": null}");
    }

    @ParameterizedTest
    @EnumSource(WriterVersion.class)
    void aColumnMayHaveManyPagesAndOutgrowItsDictionary(WriterVersion given) throws IOException {
        version = given;
        Path file = write(
                "required int64 id; optional binary name (STRING); repeated int32 list; optional int32 none;",
                1000,
                (row, i) -> {
                    row.append("id", (long) i).append("name", "name " + (i < 500 ? i % 3 : i));
                    for (int element = 0; element < i % 4; element++) {
                        row.append("list", element);
                    }
                });

        Importer.from(file).into(database.table("t"));

        assertThat(column("select id || '|' || name || '|' || list || '|' || ifnull(none, 'null') from t"))
                .hasSize(1000)
                .isEqualTo(DuckDb.rows(file));
    }

    @Test
    void textThatIsNotUtf8IsRefused() throws IOException {
        Path file = write("required binary a (STRING);", 2, (row, i) -> row.append("a", bytes('a' + 0x80 * i)));

        assertFails(ImportException.class, () -> firstRowOf(file), "Line 2, column a", "UTF-8");
    }

    @Test
    void aMapWithOneKeyTwiceIsRefused() throws IOException {
        Path file = write(
                "required group a (MAP) { repeated group key_value { required int32 key; required int32 value; } }",
                1,
                (row, i) -> {
                    Group map = row.addGroup("a");
                    map.addGroup("key_value").append("key", 1).append("value", 1);
                    map.addGroup("key_value").append("key", 1).append("value", 2);
                });

        assertFails(ImportException.class, () -> firstRowOf(file), "column a", "one key twice");
    }
}
