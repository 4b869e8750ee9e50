package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Each value as a column, inside JSON, as a map key and as an id. */
class ValuesTest extends StoreFixture {

    enum Mood {
        CALM {
            @Override
            public String toString() {
                return "Quite calm";
            }
        },
        ANGRY
    }

    record Wrapped<T>(T value, List<T> list, Optional<T> maybe) {}

    record Holder<T>(long id, T column, Wrapped<T> json, Optional<T> maybe) {}

    record Keyed<T>(T id, Map<T, String> names) {}

    record Pointer<T>(long id, Keyed<T> one, List<Keyed<T>> many) {}

    /** Gives the type variables above a type, which a root model cannot. */
    abstract static class Root<T> {
        public long id;
        public Holder<T> holder;
        public Pointer<T> pointer;
    }

    static class Strings extends Root<String> {}

    static class Characters extends Root<Character> {}

    static class Longs extends Root<Long> {}

    static class Bytes extends Root<Byte> {}

    static class Booleans extends Root<Boolean> {}

    static class Doubles extends Root<Double> {}

    static class Floats extends Root<Float> {}

    static class Decimals extends Root<BigDecimal> {}

    static class BigIntegers extends Root<BigInteger> {}

    static class Uuids extends Root<UUID> {}

    static class Moods extends Root<Mood> {}

    static class Instants extends Root<Instant> {}

    static class Dates extends Root<Date> {}

    static class LocalDates extends Root<LocalDate> {}

    static class LocalTimes extends Root<LocalTime> {}

    static class LocalDateTimes extends Root<LocalDateTime> {}

    static class OffsetDateTimes extends Root<OffsetDateTime> {}

    static class ZonedDateTimes extends Root<ZonedDateTime> {}

    static class OffsetTimes extends Root<OffsetTime> {}

    static class Durations extends Root<Duration> {}

    static class Periods extends Root<Period> {}

    static class Years extends Root<Year> {}

    static class YearMonths extends Root<YearMonth> {}

    static class MonthDays extends Root<MonthDay> {}

    static class Months extends Root<Month> {}

    static class Zones extends Root<ZoneId> {}

    static class Locales extends Root<Locale> {}

    static class Uris extends Root<URI> {}

    @SafeVarargs
    static <T> Arguments of(Root<T> root, T... values) {
        return Arguments.of(Named.of(root.getClass().getSimpleName(), root), List.of(values));
    }

    static Stream<Arguments> values() {
        ZonedDateTime ambiguous = ZonedDateTime.of(2024, 10, 27, 2, 30, 0, 1, ZoneId.of("Europe/Berlin"));
        return Stream.of(
                of(new Strings(), "007", "1e5", "", " ", "null", "a\0b", "a\0c", "😀", "\"'\\", "\uFFFF"),
                of(new Characters(), '0', '\0', 'ß'),
                of(new Longs(), Long.MAX_VALUE, Long.MIN_VALUE, 0L, (1L << 53) + 1),
                of(new Bytes(), Byte.MIN_VALUE, Byte.MAX_VALUE),
                of(new Booleans(), true, false),
                of(new Doubles(), Double.NaN, 1 / 0.0, -1 / 0.0, Double.MIN_VALUE, Double.MAX_VALUE, 0.1, 2.0),
                of(new Floats(), Float.NaN, -1 / 0f, 0.1f, Float.MAX_VALUE, 7.038531e-26f),
                of(
                        new Decimals(),
                        decimals("10.50", "10.5", "12345678901234567890.12", "1E+3", "0E-10", "-1E-999", "7")),
                of(new BigIntegers(), BigInteger.TEN.pow(2000), BigInteger.valueOf(-1)),
                of(new Uuids(), new UUID(-1, 1)),
                of(new Moods(), Mood.values()),
                of(new Instants(), Instant.MIN, Instant.MAX, Instant.EPOCH, Instant.ofEpochSecond(-1, 999_999_999)),
                of(new Dates(), new Date(1_709_290_800_123L), new Date(-99_999_999_999_999L)),
                of(new LocalDates(), LocalDate.MIN, LocalDate.MAX, LocalDate.of(0, 2, 29), LocalDate.of(1582, 10, 10)),
                of(new LocalTimes(), LocalTime.MIN, LocalTime.MAX),
                of(new LocalDateTimes(), LocalDateTime.MIN, LocalDateTime.MAX, LocalDateTime.of(2024, 3, 31, 2, 30)),
                of(
                        new OffsetDateTimes(),
                        OffsetDateTime.MIN,
                        OffsetDateTime.MAX,
                        OffsetDateTime.parse("2024-03-01T11:00:00.000000001+05:30"),
                        OffsetDateTime.parse("2024-03-01T11:00Z")),
                of(
                        new ZonedDateTimes(),
                        ambiguous,
                        ambiguous.withLaterOffsetAtOverlap(),
                        ambiguous.withZoneSameInstant(ZoneId.of("UTC")),
                        ambiguous.withZoneSameInstant(ZoneOffset.UTC)),
                of(new OffsetTimes(), OffsetTime.MIN, OffsetTime.MAX, OffsetTime.parse("10:00Z")),
                of(
                        new Durations(),
                        Duration.ofNanos(-1),
                        Duration.ZERO,
                        Duration.ofSeconds(Long.MIN_VALUE),
                        ChronoUnit.FOREVER.getDuration()),
                of(new Periods(), Period.of(1, -14, 40)),
                of(new Years(), Year.of(-5), Year.of(12_345)),
                of(new YearMonths(), YearMonth.of(2024, 2), YearMonth.of(12_345, 1)),
                of(new MonthDays(), MonthDay.of(2, 29)),
                of(new Months(), Month.MARCH),
                of(new Zones(), ZoneId.of("Asia/Kolkata"), ZoneOffset.ofHours(2)),
                of(new Locales(), Locale.forLanguageTag("sr-Latn-RS"), Locale.ROOT),
                of(new Uris(), URI.create("urn:isbn:0451450523")));
    }

    static BigDecimal[] decimals(String... texts) {
        return Arrays.stream(texts).map(BigDecimal::new).toArray(BigDecimal[]::new);
    }

    @ParameterizedTest
    @MethodSource("values")
    <T> void aValueComesBackWhateverTheZoneAndLocale(Root<T> root, List<T> values) {
        if (values.get(0) instanceof Double || values.get(0) instanceof Float) {
            assertRefused(root, "cannot be an id");
            return;
        }
        List<T> held = values.stream().filter(engine::holds).toList();
        List<Keyed<T>> keyed = held.stream()
                .map(value -> new Keyed<>(value, Map.of(value, "name")))
                .toList();
        for (T value : held) {
            root.holder = new Holder<>(1, value, new Wrapped<>(value, values, Optional.of(value)), Optional.of(value));
            root.pointer = new Pointer<>(1, keyed.get(held.indexOf(value)), keyed);
            inZoneAndLocale("Pacific/Kiritimati", "th-TH-u-nu-thai", () -> store.save(root));
            reopen();
            inZoneAndLocale("America/St_Johns", "tr-TR", () -> {
                Root<?> loaded = store.findAll(root.getClass()).get(0);
                assertThat(loaded.holder).isEqualTo(root.holder);
                assertThat(loaded.pointer).isEqualTo(root.pointer);
            });
        }
        for (T value : values) {
            if (!held.contains(value)) {
                root.holder = new Holder<>(1, value, null, Optional.empty());
                root.pointer = new Pointer<>(1, new Keyed<>(value, null), null);
                assertRefused(root, "PostgreSQL");
            }
        }
    }

    static void inZoneAndLocale(String zone, String locale, Runnable work) {
        TimeZone zoneBefore = TimeZone.getDefault();
        Locale localeBefore = Locale.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        Locale.setDefault(Locale.forLanguageTag(locale));
        try {
            work.run();
        } finally {
            TimeZone.setDefault(zoneBefore);
            Locale.setDefault(localeBefore);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, 1 / 0.0, -1 / 0.0, Double.MIN_VALUE, Double.MAX_VALUE, 0.1, 2, 7.038531e-26})
    void floatingPoint(double value) {
        record Reals(
                long id,
                double plain,
                float single,
                Double missing,
                OptionalDouble maybe,
                Wrapped<Double> json,
                List<Float> floats) {}

        assertComesBackEqual(new Reals(
                1,
                value,
                (float) value,
                null,
                OptionalDouble.of(value),
                new Wrapped<>(null, List.of(value), Optional.of(value)),
                List.of((float) value)));
        assertThat(store.table(Reals.class)
                        .where("plain = ? and single = ?", value, (float) value)
                        .count())
                .isEqualTo(1);
    }

    @Test
    @SqliteOnly
    void negativeZeroIsTheDocumentedLimit() {
        record Zero(long id, double column, List<Double> json) {}

        assertThat(reloaded(new Zero(1, -0.0, List.of(-0.0)))).isEqualTo(new Zero(1, 0.0, List.of(-0.0)));
    }

    @Test
    @SqliteOnly
    void theStoredFormsAreThoseOfTheFileFormat() {
        record Forms(
                long id,
                String text,
                Mood mood,
                double nan,
                BigDecimal price,
                Instant at,
                OffsetDateTime offset,
                ZonedDateTime zoned,
                LocalDateTime local,
                boolean flag) {}
        Instant at = Instant.parse("2024-03-01T11:00:00Z");
        store.save(new Forms(
                1,
                "007",
                Mood.CALM,
                Double.NaN,
                new BigDecimal("10.50"),
                at,
                at.atOffset(ZoneOffset.of("+05:30")),
                at.atZone(ZoneId.of("Europe/Berlin")),
                LocalDateTime.of(2024, 3, 1, 9, 5),
                true));
        close();

        assertThat(Prerequisites.run("sqlite3", file().toString(), "select * from Forms", "pragma integrity_check")
                        .split("[|\n]"))
                .containsExactly(
                        "1",
                        "007",
                        "CALM",
                        "NaN",
                        "10.50",
                        "2024-03-01T11:00:00.000000000Z",
                        "2024-03-01T11:00:00.000000000Z[+05:30]",
                        "2024-03-01T11:00:00.000000000Z[Europe/Berlin]",
                        "2024-03-01T09:05:00.000000000",
                        "1",
                        "ok");
    }

    @Test
    void largeValues() {
        record Attachment(String text, byte[] bytes) {}
        record Large(long id, String text, byte[] bytes, byte[] empty, Attachment json) {}
        String text = "é".repeat(25_000_000);
        byte[] bytes = new byte[30_000_000];
        new Random(1).nextBytes(bytes);

        Large loaded = reloaded(new Large(1, text, bytes, new byte[0], new Attachment(text, bytes)));

        assertThat(text.equals(loaded.text) && text.equals(loaded.json.text)).isTrue();
        assertThat(Arrays.equals(bytes, loaded.bytes) && Arrays.equals(bytes, loaded.json.bytes))
                .isTrue();
        assertThat(loaded.empty).isEmpty();
    }

    @Test
    void halfASurrogatePairIsRefusedEverywhere() {
        record Cut(String id, String text, Character letter, Map<String, String> json) {}

        assertRefused(new Cut("a", "x\uD83D", null, null), "Cut.text", "surrogate");
        assertRefused(new Cut("a", null, '\uDE00', null), "Cut.letter", "surrogate");
        assertRefused(new Cut("a", null, null, Map.of("\uD83D", "")), "Cut.json", "surrogate");
        assertRefused(new Cut("\uDE00", null, null, null), "surrogate");
        assertThatThrownBy(() -> store.table(Cut.class).where("text = ?", "\uD83D"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("surrogate");
    }

    @Test
    void aDateSubclassIsRefusedWhereItWouldComeBackAsADate() {
        record Stamped(long id, Date date, List<Date> dates, Timestamp exact, java.sql.Date day, Calendar calendar) {}
        Timestamp nanos = Timestamp.from(Instant.ofEpochSecond(5, 7));

        assertRefused(new Stamped(1, nanos, null, null, null, null), "Stamped.date", "Timestamp");
        assertRefused(new Stamped(1, null, List.of(nanos), null, null, null), "Stamped.dates", "Timestamp");
        assertRefused(
                new Stamped(
                        1, null, null, null, null, GregorianCalendar.from(ZonedDateTime.now(ZoneId.of("Asia/Tokyo")))),
                "Stamped.calendar");
        assertComesBackEqual(new Stamped(1, null, null, nanos, java.sql.Date.valueOf("2024-03-01"), null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mood = 'SECRET'", "moods = '[\"SECRET\"]'"})
    void aStoredValueThatDoesNotFitNamesTableIdAndColumnButNotItself(String change) {
        record Diary(String id, Mood mood, int count, List<Mood> moods) {}
        store.save(new Diary("d7", Mood.CALM, 1, List.of()));
        engine.execute("update Diary set " + change);

        Throwable failure = catchThrowable(() -> store.findAll(Diary.class));

        assertThat(failure)
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("table Diary", "id d7", "column " + change.split(" ")[0]);
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).doesNotContain("SECRET");
    }

    @ParameterizedTest
    @SqliteOnly
    @ValueSource(strings = {"count = 'SECRET'", "count = 1.5", "count = 3000000000", "moods = 'SECRET'"})
    void soDoesOneOfAnotherTypeWhichOnlySqliteLetsIn(String change) {
        aStoredValueThatDoesNotFitNamesTableIdAndColumnButNotItself(change);
    }
}
