package io.modelstore.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** What other programs see of PostgreSQL's tables, and what its types cannot hold. */
class NativeTypesTest extends StoreFixture {

    NativeTypesTest() {
        super("postgres");
    }

    record Sample(
            long id,
            boolean flag,
            short small,
            Float single,
            Double real,
            String text,
            UUID uuid,
            BigDecimal price,
            BigInteger big,
            Duration length,
            LocalDate day,
            LocalTime clock,
            LocalDateTime local,
            Instant at,
            ZonedDateTime zoned,
            List<String> tags) {}

    private static Sample sample(long id) {
        return new Sample(
                id,
                true,
                (short) -7,
                0.1f,
                -0.0,
                "a\\\"{,}😀",
                new UUID(-1, id),
                new BigDecimal("1.2E+3"),
                BigInteger.TEN.pow(40),
                Duration.ofNanos(-1),
                LocalDate.of(12_345, 2, 28),
                LocalTime.of(23, 59, 59, 999_999_600),
                LocalDateTime.of(1, 1, 1, 0, 0, 0, 1),
                Instant.parse("2024-12-31T23:59:59.999999999Z"),
                ZonedDateTime.parse("1850-10-27T02:30:00.000000001+00:53:28[Europe/Berlin]"),
                List.of("x\0"));
    }

    @Test
    void valuesComeBackEqualFromOneRowAndFromManyAndOnceTheDriverReadsBinary() {
        List<Sample> samples = List.of(sample(1), sample(2), sample(3));
        store.save(samples.get(0));
        store.saveAll(samples.subList(1, 3));

        for (int read = 0; read < 10; read++) {
            assertThat(store.findAll(Sample.class)).isEqualTo(samples);
        }
    }

    @Test
    void columnsHaveNativeTypes() {
        store.save(sample(1));

        Map<Object, Object> types = engine
                .query("select column_name, udt_name from information_schema.columns"
                        + " where table_schema = current_schema() and table_name = 'Sample'")
                .stream()
                .collect(Collectors.toMap(row -> row.get("column_name"), row -> row.get("udt_name")));

        assertThat(types.toString())
                .contains("id=int8", "flag=bool", "small=int2", "single=float4", "real=float8", "text=text")
                .contains("uuid=uuid", "price=numeric", "big=numeric", "length=numeric", "day=date", "clock=time")
                .contains("local=timestamp", "at=timestamptz", "zoned=timestamptz", "tags=json", "zoned__zone=text");
        assertThat(value("select price + 1 = 1201 and at < '2025-01-01Z' and length = -1e-9 from \"Sample\""))
                .isEqualTo(1L);
    }

    record Payment(Long id, BigDecimal amount, OffsetDateTime at, LocalDate due) {}

    @Test
    void anotherProgramNeedNotKnowTheCompanions() {
        store.save(new Payment(1L, new BigDecimal("1E+3"), null, null));

        engine.execute("update \"Payment\" set amount = 12.50");
        engine.execute(
                "insert into \"Payment\" (id, amount, at, due) values (2, 7, '2024-03-01 12:00+01', 'infinity')");

        assertThat(store.findAll(Payment.class))
                .containsExactly(
                        new Payment(1L, new BigDecimal("12.50"), null, null),
                        new Payment(2L, new BigDecimal("7"), OffsetDateTime.parse("2024-03-01T11:00Z"), LocalDate.MAX));
    }

    @Test
    void aValueThatJavaLacksNamesItsRow() {
        store.save(new Payment(1L, BigDecimal.ONE, null, null));
        engine.execute("update \"Payment\" set amount = 'NaN'");

        assertFails(DataRetrievalFailureException.class, () -> store.findAll(Payment.class), "id 1, column amount");
    }

    @Test
    void aChangeOfScaleAloneIsWritten() {
        for (String amount : List.of("1000", "1000.0", "1E+3", "1.0E+3", "0E+5", "1E-200")) {
            Payment payment = store.save(new Payment(1L, new BigDecimal(amount), null, null));

            assertThat(load(Payment.class, 1L)).isEqualTo(payment);
        }
    }

    record Note(String id, @Indexed String text, char mark) {}

    @Test
    void whatTheTypesCannotHoldIsRefused() {
        store.save(new Payment(1L, null, null, null));
        store.save(new Note("a", "kept", 'x'));

        assertRefused(new Note("a", "sec\0ret", 'x'), "Note.text (id a)", "NUL character at index 3");
        assertRefused(new Note("a", "", '\0'), "Note.mark", "NUL");
        assertRefused(new Note("a\0", "", 'x'), "NUL");
        assertRefused(new Note("a", "\ud83d", 'x'), "Note.text", "surrogate");
        assertRefused(new Payment(1L, null, null, LocalDate.of(-4713, 11, 23)), "Payment.due", "-4713-11-24");
        assertRefused(new Payment(1L, null, OffsetDateTime.MAX, null), "Payment.at", "year 294276");
        assertRefused(new Payment(1L, new BigDecimal("1E-16384"), null, null), "Payment.amount", "16,383");
        assertRefused(new Payment(1L, new BigDecimal("1E+999999999"), null, null), "Payment.amount", "131,072");
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.findById(Note.class, "a\0"), "NUL");
    }

    @Test
    void aRefusalLeavesTheCallersTransactionUsable() {
        store.save(new Note("a", "kept", 'x'));

        store.inTransaction(() -> {
            assertRefused(new Note("b", "\0", 'x'), "NUL");
            return store.save(new Note("c", "after", 'x'));
        });

        assertThat(store.findAll(Note.class)).extracting(Note::id).containsExactly("a", "c");
    }

    @Test
    void aTextTooLongForItsIndexIsRefused() {
        store.save(new Note("a", "kept", 'x'));
        StringBuilder noise = new StringBuilder();
        new Random(1).ints(3000, 'A', 'z').forEach(noise::appendCodePoint);

        assertFails(
                DataIntegrityViolationException.class,
                () -> store.save(new Note("b", noise.toString(), 'x')),
                "Cannot save Note");
    }

    record Key(LocalDate day, UUID uuid, BigInteger number, BigDecimal rate, Instant at, boolean flag, String text) {}

    record Keyed(Key id, String name) {}

    record KeyHolder(UUID id, Keyed one, List<Keyed> many, Map<LocalDate, Keyed> byDay, Map<UUID, Keyed> byUuid) {}

    private static Keyed keyed(String rate, LocalDate day) {
        Instant at = Instant.ofEpochSecond(1, 1);
        return new Keyed(
                new Key(day, new UUID(1, 2), BigInteger.TEN.pow(30), new BigDecimal(rate), at, true, "{\"a\\, NULL"),
                rate);
    }

    @Test
    void keysOfEveryTypeAreFoundAgain() {
        LocalDate day = LocalDate.of(1582, 10, 10);
        Keyed first = keyed("1.0", day);
        Keyed second = keyed("1.00", day);
        KeyHolder holder = new KeyHolder(
                new UUID(3, 4),
                first,
                List.of(second, first),
                Map.of(day, first, LocalDate.MAX, second),
                Map.of(new UUID(5, 6), second));

        assertComesBackEqual(holder);

        assertThat(rowsChangedBy(() -> store.save(holder))).isZero();
        assertThat(load(Keyed.class, second.id())).isEqualTo(second);
        LocalDate tooLate = LocalDate.of(5_874_898, 1, 1);
        assertRefused(keyed("1", tooLate), "Keyed", "year 5874897");
        Key missing = keyed("1", tooLate).id();
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.findById(Keyed.class, missing), "5874897");
    }

    record Day(LocalDate id, LocalDateTime local, Instant at) {}

    @Test
    void aYearBeyondItsTypeIsRefusedInSavesAndLookups() {
        Day kept = store.save(new Day(LocalDate.of(-43, 3, 15), null, null));
        Class<InvalidDataAccessApiUsageException> misuse = InvalidDataAccessApiUsageException.class;

        assertRefused(new Day(kept.id(), LocalDateTime.of(294_277, 1, 1, 0, 0), null), "Day.local", "year 294276");
        assertRefused(new Day(kept.id(), null, Instant.parse("-4713-11-23T23:59:59.999999999Z")), "Day.at", "-4713");
        assertRefused(new Day(kept.id(), null, Instant.MAX.minusNanos(1)), "Day.at", "year 294276");
        for (LocalDate id : List.of(LocalDate.of(-4713, 11, 23), LocalDate.of(5_874_898, 1, 1))) {
            assertRefused(new Day(id, null, null), "Day.id", "-4713-11-24", "year 5874897");
            store.inTransaction(() -> {
                assertFails(misuse, () -> store.findById(Day.class, id), "An id", "-4713-11-24", "year 5874897");
                assertFails(misuse, () -> store.table(Day.class).deleteById(id), "An id", "year 5874897");
                return store.save(kept);
            });
        }
        assertThat(value("select id::text from \"Day\"")).isEqualTo("0044-03-15 BC");
    }

    @Test
    void anotherProgramsTableTakesYearsBeforeOne() {
        engine.execute("create table \"Day\" (id date primary key, local timestamp, at timestamptz)");
        LocalDateTime time = LocalDateTime.of(-4, 2, 29, 12, 0);
        Day day = new Day(time.toLocalDate(), time, Instant.parse("-0004-02-29T12:00:00Z"));

        assertComesBackEqual(day);

        assertThat(new ModelRepositoryFactory(store).getRepository(Days.class).findByLocalAndAt(time, day.at()))
                .containsExactly(day);
    }

    interface Days extends ModelRepository<Day, LocalDate> {
        List<Day> findByLocalAndAt(LocalDateTime local, Instant at);
    }

    private static final String LONG = "aNameThatIsSoLongThatPostgresWouldCutItBeforeItGetsToItsEndingÄÖÜ";

    @Model(table = LONG)
    record Awkward(
            Long id,
            String user,
            int order,
            Long xmin,
            Instant ctid,
            @Indexed @JsonProperty(LONG + "1") Instant first,
            @Indexed @JsonProperty(LONG + "2") Instant second,
            List<Payment> payments,
            List<Payment> refunds) {}

    @Test
    void longAndReservedNamesWork() {
        Instant at = Instant.ofEpochSecond(1, 1);
        Payment payment = new Payment(1L, null, null, null);

        assertComesBackEqual(
                new Awkward(1L, "me", 2, 3L, at, at.plusNanos(1), at.plusNanos(2), List.of(payment), List.of()));
    }

    record Attachment(long id, byte[] content) {}

    @Test
    void rowsThatExceedOneStatementAreAllWritten() {
        List<Attachment> attachments = new ArrayList<>(List.of(new Attachment(0, null)));
        for (int id = 1; id <= 3; id++) {
            byte[] content = new byte[7 << 20];
            content[id] = 1;
            attachments.add(new Attachment(id, content));
        }

        store.saveAll(attachments);

        for (Attachment attachment : attachments) {
            assertThat(load(Attachment.class, attachment.id()).content()).isEqualTo(attachment.content());
        }
    }
}
