package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.ColumnType;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads files that DuckDB wrote. */
@SqliteOnly
class ParquetImportTest extends StoreFixture {

    record Visit(String place, Instant at) {}

    record Bee(
            UUID id,
            String name,
            int stings,
            BigDecimal price,
            LocalDate born,
            LocalDateTime seen,
            List<Visit> visits,
            Map<Integer, Double> loads,
            List<String> tags) {}

    record Count(long id, int count) {}

    private Path file(String query, String... options) {
        return DuckDb.write(folder.resolve("in.parquet"), query, options);
    }

    private List<Object> declared() {
        return column("select name || ' ' || type from pragma_table_info('t')");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            true ~ INTEGER ~ 1
            (-128)::tinyint ~ INTEGER ~ -128
            9007199254740993 ~ INTEGER ~ 9007199254740993
            255::utinyint ~ INTEGER ~ 255
            65535::usmallint ~ INTEGER ~ 65535
            4294967295::uinteger ~ INTEGER ~ 4294967295
            9223372036854775807::ubigint ~ INTEGER ~ 9223372036854775807
            18446744073709551615::ubigint ~ TEXT ~ '18446744073709551615'
            0.1::float ~ REAL ~ 0.1
            'nan'::double ~ REAL ~ 'NaN'
            -12.40::decimal(4,2) ~ REAL ~ -12.4
            12.40::decimal(18,2) ~ REAL ~ 12.4
            -12.40::decimal(38,9) ~ REAL ~ -12.4
            12::decimal(38,0) ~ INTEGER ~ 12
            1234567890123456.78::decimal(18,2) ~ TEXT ~ '1234567890123456.78'
            -98765432109876543210.987654321 ~ TEXT ~ '-98765432109876543210.987654321'
            '007 é 漢 �' ~ TEXT ~ '007 é 漢 �'
            'b'::enum('a', 'b') ~ TEXT ~ 'b'
            '{"a": 1.10}'::json ~ TEXT ~ '{"a": 1.10}'
            '\\x00\\xFF'::blob ~ BLOB ~ X'00FF'
            'f0e1d2c3-b4a5-4697-8879-6a5b4c3d2e1f'::uuid ~ TEXT ~ 'f0e1d2c3-b4a5-4697-8879-6a5b4c3d2e1f'
            date '1500-07-01' ~ TEXT ~ '1500-07-01'
            date 'infinity' ~ TEXT ~ 'infinity'
            time '14:30:05.000001' ~ TEXT ~ '14:30:05.000001000'
            time '24:00:00' ~ TEXT ~ '24:00:00'
            '14:30:05.000000001'::time_ns ~ TEXT ~ '14:30:05.000000001'
            timetz '14:30:05+00' ~ TEXT ~ '14:30:05.000000000Z'
            '1969-12-31 23:59:58.125'::timestamp_ms ~ TEXT ~ '1969-12-31T23:59:58.125000000'
            '1969-12-31 23:59:58.000001'::timestamp ~ TEXT ~ '1969-12-31T23:59:58.000001000'
            '1969-12-31 23:59:58.000000001'::timestamp_ns ~ TEXT ~ '1969-12-31T23:59:58.000000001'
            timestamptz '2024-03-25 14:30:05+02' ~ TEXT ~ '2024-03-25T12:30:05.000000000Z'
            timestamp '-infinity' ~ TEXT ~ '-infinity'
            interval '14 months 2 days 3.5 seconds' ~ TEXT ~ 'P14M2DT3.5S'
            [1, null, 3] ~ TEXT ~ '[1, null, 3]'
            [[1], [], null, [2, null]] ~ TEXT ~ '[[1], [], null, [2, null]]'
            [{'a': 1.50}, {'a': null}, null] ~ TEXT ~ '[{"a": 1.50}, {"a": null}, null]'
            {'on': date '2024-03-25', 'tags': []::text[]} ~ TEXT ~ '{"on": "2024-03-25", "tags": []}'
            map {1: ['a'], 2: null} ~ TEXT ~ '{"1": ["a"], "2": null}'
            """)
    void eachTypeKeepsItsValue(String value, String type, String stored) {
        Importer.from(file("values (null), (" + value + "), (null)")).into(database.table("t"));

        assertThat(declared()).containsExactly("col0 " + type);
        assertThat(column("select quote(col0) from t")).containsExactly("NULL", stored, "NULL");
    }

    @ParameterizedTest
    @CsvSource({"uncompressed,v1", "snappy,v1", "gzip,v1", "zstd,v1", "lz4_raw,v1", "snappy,v2", "zstd,v2"})
    void everyCodecAndEncodingIsReadAcrossRowGroups(String codec, String version) {
        Path file = file(
                "select i, 'name ' || i as name, 'kind ' || nullif(i % 3, 0) as kind, i / 4 as real,"
                        + " range(i % 4) as list from range(5000) t(i)",
                "compression " + codec, "parquet_version " + version, "row_group_size 2048");
        List<Double> progress = new ArrayList<>();

        ImportReport report = Importer.from(file)
                .progress((rows, fraction) -> progress.add(fraction))
                .into(database.table("t"));

        assertThat(report.format()).isEqualTo(FileFormat.PARQUET);
        assertThat(progress).isSorted().hasSize(2).endsWith(1.0);
        assertThat(column(
                        "select i || '|' || name || '|' || ifnull(kind, 'null') || '|' || real || '|' || list from t"))
                .isEqualTo(DuckDb.rows(file));
    }

    @Test
    void oneLongDecimalMakesItsWholeColumnText() {
        Importer.from(file("values (1.50::decimal(38,2)), (12345678901234567890.25)"))
                .into(database.table("t"));

        assertThat(column("select * from t")).containsExactly("1.50", "12345678901234567890.25");
    }

    @ParameterizedTest
    @ValueSource(strings = {"12345678901234567890.25", "9007199254740993", "18446744073709551615::ubigint"})
    void aColumnThatWouldRoundANumberRefusesIt(String number) {
        database.execute("create table t (n real)");
        Path file = file("from (values (null), (" + number + ")) v(n)");

        assertFails(ImportException.class, () -> Importer.from(file).into(database.table("t")), "Line 2, column n");
    }

    @Test
    void aTextColumnGetsEveryDigit() {
        Importer.from(file("select 12.40 as a, 0.1::double + 0.2 as b"))
                .columnType("a", ColumnType.TEXT)
                .columnType("b", ColumnType.TEXT)
                .into(database.table("t"));

        assertThat(value("select a || ' ' || b from t")).isEqualTo("12.40 0.30000000000000004");
    }

    @Test
    void aFileWithoutRowsGivesItsColumns() {
        Importer.from(file(
                        "select 1 as a, 1.5 as b, 'x' as c, 'x'::blob as d, [1] as e, 1.5::decimal(38,1) as f limit 0"))
                .into(database.table("t"));

        assertThat(declared()).containsExactly("a INTEGER", "b REAL", "c TEXT", "d BLOB", "e TEXT", "f REAL");
    }

    @Test
    void itIsToldByItsContentEvenIfGzippedOrStreamed() throws IOException {
        byte[] bytes = Files.readAllBytes(file("select 7 as a"));
        Path packed = folder.resolve("wrong.csv.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            out.write(bytes);
        }

        Importer.from(packed).into(database.table("t"));
        Importer.from(new ByteArrayInputStream(bytes)).into(database.table("t"));

        assertThat(column("select a || '' from t")).containsExactly("7", "7");
    }

    @Test
    void textThatStartsLikeParquetIsText() {
        CsvImportTest.text("PAR1,PAR2\n1,2\n").into(database.table("t"));

        assertThat(declared()).containsExactly("PAR1 INTEGER", "PAR2 INTEGER");
    }

    @Test
    void structsCanBeFlattened() {
        Importer.from(file("from (values ({'x': 1, 'in': {'y': [2]}}), (null), ({'x': 3, 'in': null})) v(a)"))
                .flatten()
                .into(database.table("t"));

        assertThat(declared()).containsExactly("a_x INTEGER", "a_in_y TEXT");
        assertThat(column("select quote(a_x) || ' ' || quote(a_in_y) from t"))
                .containsExactly("1 '[2]'", "NULL NULL", "3 NULL");
    }

    @Test
    void rowsCanBeLimitedMappedAndHandedOver() {
        Path file = file("select i, date '2024-03-25' as day from range(9) t(i)");
        List<Map<String, ?>> rows = new ArrayList<>();

        Importer.from(file).limit(1).forEach(rows::add);
        Importer.from(file).limit(2).map(row -> Map.of("n", row.get("i") + "!")).into(database.table("t"));

        assertThat(rows).containsExactly(Map.of("i", 0L, "day", LocalDate.of(2024, 3, 25)));
        assertThat(column("select * from t")).containsExactly("0!", "1!");
    }

    @Test
    void modelsGetTypedValuesAtAnyDepth() {
        UUID id = UUID.randomUUID();
        Path file = file("select '" + id + "'::uuid as ID, 'Maja'::blob as name, 3::double as stings, 12.40 as price,"
                + " '25.03.2024' as born, date '2024-03-26' as seen, map {1: 0.5} as loads, '[\"a\"]' as tags,"
                + " [{'place': 'rose', 'at': timestamp '2024-03-25 09:00'}] as visits");

        store.save(new Bee(id, "Old", 0, null, null, null, List.of(), Map.of(), List.of()));
        assertFails(ImportException.class, () -> Importer.from(file).into(store.table(Bee.class)), "visits", "zone");
        Importer.from(file).zone(ZoneId.of("Asia/Tokyo")).into(store.table(Bee.class));

        LocalDate born = LocalDate.of(2024, 3, 25);
        assertThat(store.findAll(Bee.class))
                .containsExactly(new Bee(
                        id,
                        "Maja",
                        3,
                        new BigDecimal("12.40"),
                        born,
                        born.plusDays(1).atStartOfDay(),
                        List.of(new Visit("rose", Instant.parse("2024-03-25T00:00:00Z"))),
                        Map.of(1, 0.5),
                        List.of("a")));
    }

    record Trip(long id, Visit visit, LocalTime starts, Date booked) {}

    @Test
    void aValueIsConvertedUnlessThatLosesSomething() {
        String trip = "select 1 as id, '{\"place\": \"rose\"}' as visit, timetz '09:30:00+00' as starts, ";
        Importer.from(file(trip + "timestamptz '1970-01-01 00:00:00.001+00' as booked"))
                .into(store.table(Trip.class));
        Path finer = file(trip + "timestamptz '1970-01-01 00:00:00.0001+00' as booked");

        assertFails(
                ImportException.class, () -> Importer.from(finer).into(store.table(Trip.class)), "booked", "Instant");
        assertThat(store.findAll(Trip.class))
                .containsExactly(
                        new Trip(1, new Visit("rose", null), LocalTime.of(9, 30), Date.from(Instant.ofEpochMilli(1))));
    }

    @Test
    void aFractionOrANullIsNoInt() {
        store.save(new Count(1, 1));

        for (String count : Arrays.asList("2.5::double", "2.50", "null::int", "3000000000")) {
            Path file = file("select 1 as id, " + count + " as count");
            assertFails(ImportException.class, () -> Importer.from(file).into(store.table(Count.class)), "count");
        }
    }
}
