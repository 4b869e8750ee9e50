package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.ValueConverter;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Writes files for DuckDB to read, and reads them back. */
@SqliteOnly
@SuppressWarnings({"JavaUtilDate", "ArrayRecordComponent"})
class ParquetExportTest extends StoreFixture {

    private static final UUID ID = UUID.fromString("f0e1d2c3-b4a5-4697-8879-6a5b4c3d2e1f");
    private static final Instant NOON = Instant.parse("1969-03-25T12:00:00.000001Z");

    enum Size {
        SMALL
    }

    record Maker(String id, LocalDate since) {}

    record Plain(
            UUID id,
            Boolean sold,
            Short few,
            Long many,
            Float single,
            Double real,
            BigDecimal price,
            BigInteger huge,
            String text,
            Size size,
            byte[] bytes,
            LocalDate day,
            LocalTime time,
            LocalDateTime local,
            Instant at,
            Optional<Integer> rank,
            List<Instant> times,
            Map<String, BigDecimal> prices,
            Maker maker) {}

    sealed interface Pet {}

    record Dog(long id, int tricks, List<String> marks) implements Pet {}

    static final class Cat implements Pet {
        long id;
        String mood = "calm";
        String mark;
    }

    record Tree(String name, List<Tree> below) {}

    record Awkward(
            long id,
            double real,
            BigDecimal price,
            Instant at,
            LocalDate day,
            Date old,
            ZonedDateTime zoned,
            Duration took,
            Object any,
            Map<LocalDate, Set<Integer>> byDay,
            List<Pet> pets,
            Tree tree,
            Ref<Maker> maker) {}

    private Path target() {
        return folder.resolve("out.parquet");
    }

    private <T> void assertComesBack(Class<T> type, List<? extends T> models) {
        ModelTable<T> table = store.table(type);
        models.forEach(table::save);
        List<T> saved = table.findAll();
        assertThat(Exporter.to(target()).models(table)).isEqualTo(models.size());
        table.deleteAll();

        assertThat(Importer.from(target()).into(table).notices()).isEmpty();

        assertThat(table.findAll())
                .usingRecursiveComparison()
                .withStrictTypeChecking()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(saved);
    }

    private static List<String> plainColumns(String price, String huge, String time) {
        return List.of(
                "id UUID",
                "sold BOOLEAN",
                "few INTEGER",
                "many BIGINT",
                "single FLOAT",
                "real DOUBLE",
                "price " + price,
                "huge " + huge,
                "text VARCHAR",
                "size VARCHAR",
                "bytes BLOB",
                "day DATE",
                "time TIME",
                "local " + time,
                "at TIMESTAMP WITH TIME ZONE",
                "rank INTEGER",
                "times TIMESTAMP WITH TIME ZONE[]",
                "prices MAP(VARCHAR, " + price + ")",
                "maker STRUCT(id VARCHAR, since DATE)");
    }

    @Test
    void propertiesGetNativeTypesAndComeBackEqual() {
        LocalDate day = LocalDate.of(1500, 7, 1);
        BigDecimal price = new BigDecimal("-12.40");
        Plain full = new Plain(
                ID,
                true,
                (short) 3,
                Long.MAX_VALUE,
                0.1f,
                0.1,
                price,
                BigInteger.TEN.pow(30).negate(),
                "=é",
                Size.SMALL,
                new byte[] {0, -1},
                day,
                LocalTime.of(1, 2, 3),
                LocalDateTime.of(1969, 1, 2, 3, 4, 5, 6),
                NOON,
                Optional.of(4),
                Arrays.asList(NOON, null),
                Map.of("a", price),
                new Maker("m", day));
        Plain bare = new Plain(
                new UUID(0, 1),
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                "",
                null,
                new byte[0],
                null,
                null,
                null,
                null,
                Optional.empty(),
                List.of(),
                Map.of(),
                null);

        assertComesBack(Plain.class, List.of(full, bare));

        assertThat(DuckDb.columns(target())).isEqualTo(plainColumns("DECIMAL(18,2)", "DECIMAL(38,0)", "TIMESTAMP_NS"));
        assertThat(DuckDb.rows(target()))
                .containsExactlyInAnyOrder(
                        ID + "|true|3|9223372036854775807|0.1|0.1|-12.40|-1" + "0".repeat(30) + "|=é|SMALL|\\x00\\xFF"
                                + "|1500-07-01|01:02:03|1969-01-02 03:04:05.000000006|1969-03-25 12:00:00.000001+00|4"
                                + "|['1969-03-25 12:00:00.000001+00', NULL]|{a=-12.40}|{'id': m, 'since': 1500-07-01}",
                        bare.id() + "|null".repeat(7) + "||null|" + "|null".repeat(5) + "|[]|{}|null");
    }

    @Test
    void noModelsStillGiveTypedColumns() {
        assertComesBack(Plain.class, List.of());

        assertThat(DuckDb.columns(target())).isEqualTo(plainColumns("DECIMAL(18,0)", "DECIMAL(18,0)", "TIMESTAMP"));
    }

    @Test
    void whatNoNativeTypeKeepsIsTextOrJson() {
        Maker maker = store.save(new Maker("m", null));
        ZonedDateTime zoned = ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Berlin]");
        Tree tree = new Tree("a", List.of(new Tree("b", List.of(new Tree("c", List.of())))));
        Object any = Map.of("n", List.of(5, 5L, 2.5, new BigDecimal("2.50"), "5"));

        assertComesBack(
                Awkward.class,
                List.of(
                        new Awkward(
                                1,
                                Double.NaN,
                                new BigDecimal("1.5"),
                                Instant.MAX,
                                LocalDate.MIN,
                                new Date(-1),
                                zoned,
                                Duration.ofNanos(-1),
                                any,
                                Map.of(LocalDate.EPOCH, Set.of(1)),
                                List.of(new Dog(1, 2, List.of("x"))),
                                tree,
                                Ref.to(Maker.class, maker.id())),
                        new Awkward(
                                2,
                                1e23,
                                new BigDecimal("1.50"),
                                NOON,
                                LocalDate.EPOCH,
                                null,
                                null,
                                null,
                                "2024-03-25",
                                null,
                                List.of(),
                                null,
                                null),
                        new Awkward(
                                3,
                                Double.NEGATIVE_INFINITY,
                                new BigDecimal("1E+3"),
                                null,
                                null,
                                null,
                                null,
                                null,
                                7L,
                                null,
                                List.of(),
                                null,
                                null)));

        assertThat(DuckDb.columns(target()))
                .contains(
                        "real DOUBLE",
                        "price VARCHAR",
                        "at VARCHAR",
                        "day VARCHAR",
                        "old TIMESTAMP WITH TIME ZONE",
                        "zoned VARCHAR",
                        "any JSON",
                        "byDay MAP(VARCHAR, INTEGER[])",
                        "pets JSON[]");
        assertThat(DuckDb.rows(target())).hasSize(3);
    }

    record Code(String text) {}

    record Converted(long id, Code code, UUID key, List<Instant> times) {}

    @Test
    void aConvertersTextStaysText() {
        reopen(settings.converter(ValueConverter.of(Code.class, Code::text, Code::new))
                .converter(
                        ValueConverter.of(UUID.class, key -> key.toString().toUpperCase(Locale.ROOT), UUID::fromString))
                .converter(ValueConverter.of(Instant.class, Instant::toString, Instant::parse)));

        assertComesBack(Converted.class, List.of(new Converted(1, new Code("{\"a\": 1}"), ID, List.of(NOON))));

        assertThat(DuckDb.columns(target()))
                .containsExactly("id BIGINT", "code VARCHAR", "key VARCHAR", "times VARCHAR[]");
    }

    @Test
    void eachSubtypeGetsOnlyItsOwnProperties() {
        Cat cat = new Cat();
        cat.id = 2;
        cat.mood = null;
        cat.mark = "[1]";

        assertComesBack(Pet.class, List.of(new Dog(1, 3, List.of("spot")), cat));
    }

    @Test
    void aTableGetsTheTypesOfItsValuesOrElseOfItsColumns() {
        database.execute("create table t (i integer, n numeric, s text, b blob, none integer, untyped)");
        database.execute(
                "insert into t values (9007199254740993, 10, '007', x'00', null, 1), (null, 10.5, '', null, null, 2)");

        Exporter.to(target()).rows(database.table("t"));

        assertThat(DuckDb.columns(target()))
                .containsExactly("i BIGINT", "n DOUBLE", "s VARCHAR", "b BLOB", "none BIGINT", "untyped BIGINT");
        assertThat(DuckDb.rows(target()))
                .containsExactly("9007199254740993|10.0|007|\\x00|null|1", "null|10.5||null|null|2");
    }

    @Test
    void aColumnOfMixedTypesIsJsonAndComesBackAsItWas() {
        database.execute("create table t (a, b)");
        database.execute(
                "insert into t values (1, 0.5), ('1', 9007199254740993), (1.0, null), (x'ff', 1), (9e999, 1e300), ('\"', 1)");

        Exporter.to(target()).rows(database.table("t"));
        Importer.from(target()).into(database.table("copy"));

        assertThat(DuckDb.columns(target())).containsExactly("a JSON", "b JSON");
        assertThat(DuckDb.rows(target())).startsWith("1|0.5", "\"1\"|9007199254740993", "1.0|null");
        String values = "select quote(a) || ' ' || quote(b) from ";
        assertThat(column(values + "copy")).isEqualTo(column(values + "t"));
    }

    @Test
    void rowsOfJavaValuesGoToAStreamAndMayGainKeys() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<Map<String, ?>> back = new ArrayList<>();

        Exporter.to(out, FileFormat.PARQUET)
                .rows(Stream.of(Map.of("at", NOON), Map.of("at", NOON, "tags", Map.of("a", List.of(true)))));
        Importer.from(new ByteArrayInputStream(out.toByteArray())).forEach(back::add);

        assertThat(back).hasSize(2).last().isEqualTo(Map.of("at", NOON, "tags", Map.of("a", List.of(true))));
    }

    @Test
    void namesThatDifferOnlyInCaseAreToldApart() {
        Exporter.to(target()).rows(List.of("a", "A"), Stream.of(Map.of("a", 1, "A", 2)));

        ImportReport report = Importer.from(target()).into(database.table("t"));

        assertThat(value("select a || A_2 from t")).isEqualTo("12");
        assertThat(report.notices()).singleElement().asString().contains("A_2");
    }

    @Test
    void noRowsNeedColumns() {
        assertThatThrownBy(() -> Exporter.to(target()).rows(Stream.of()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("needs a column");
        assertThat(target()).doesNotExist();

        Exporter.to(target()).rows(List.of("a"), Stream.of());

        assertThat(DuckDb.columns(target())).containsExactly("a VARCHAR");
    }
}
