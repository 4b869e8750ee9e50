package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** The columns and sequences that Hibernate makes on PostgreSQL serve both programs. */
class HibernateOnPostgresTest {
    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00.123456Z");

    private static HibernateFile database;
    private static ModelStore store;

    @Entity(name = "Sample")
    static class Sample {
        @Id
        @GeneratedValue
        Long id;

        String name;
        boolean active;
        byte tiny;
        char letter = 'x';
        float ratio;
        double weight;
        BigDecimal price;
        BigInteger big;
        UUID token;
        byte[] bytes;
        Instant seen;
        Date legacyDate;
        LocalDate day;
        LocalTime opens;
        LocalDateTime starts;
        OffsetDateTime sent;
        Duration length;
        Year built;
        Locale language;
        Currency currency;
        DayOfWeek ordinal;

        @Enumerated(EnumType.STRING)
        DayOfWeek named;
    }

    @BeforeAll
    static void open() {
        database = HibernateFile.onPostgres(Map.of(), Sample.class);
        store = database.store(StoreSettings.defaults().jpaAnnotations(true).strict(true));
    }

    @AfterAll
    static void close() {
        database.close();
    }

    private static Sample filled() {
        Sample sample = new Sample();
        sample.name = "Zoë";
        sample.active = true;
        sample.tiny = -3;
        sample.ratio = 0.1f;
        sample.weight = 0.1;
        sample.price = new BigDecimal("10.50");
        sample.big = BigInteger.TEN.pow(30);
        sample.token = new UUID(1, 2);
        sample.bytes = new byte[] {0, -1};
        sample.seen = NOON;
        sample.legacyDate = new Date(1_700_000_000_123L);
        sample.day = LocalDate.of(2024, 2, 29);
        sample.opens = LocalTime.of(9, 30, 15);
        sample.starts = LocalDateTime.of(2024, 3, 1, 12, 0, 0, 1000);
        sample.sent = NOON.atOffset(ZoneOffset.UTC);
        sample.length = Duration.ofSeconds(-90, 1);
        sample.built = Year.of(1999);
        sample.language = Locale.CANADA_FRENCH;
        sample.currency = Currency.getInstance("NOK");
        sample.ordinal = DayOfWeek.FRIDAY;
        sample.named = DayOfWeek.MONDAY;
        return sample;
    }

    @Test
    void eachReadsWhatTheOtherWrote() {
        for (Sample theirs : List.of(filled(), new Sample())) {
            database.persist(theirs);
            assertThat(store.findById(Sample.class, theirs.id).orElseThrow())
                    .usingRecursiveComparison()
                    .isEqualTo(theirs);
        }
        for (Sample ours : store.saveAll(List.of(filled(), new Sample()))) {
            assertThat(database.find(Sample.class, ours.id))
                    .usingRecursiveComparison()
                    .withEqualsForType((one, other) -> one.getTime() == other.getTime(), Date.class)
                    .isEqualTo(ours);
        }

        assertThat(store.table(Sample.class)
                        .where("seen = ? and length = ? and price > ?", NOON, filled().length, BigDecimal.TEN)
                        .count())
                .isEqualTo(2);
    }

    @Test
    void neitherTakesAnIdThatTheOtherHasOrHolds() {
        long before = store.table(Sample.class).count();
        for (int i = 0; i < 3; i++) {
            database.persist(Stream.generate(Sample::new).limit(40).toArray());
            store.save(new Sample());
        }

        assertThat(store.table(Sample.class).count()).isEqualTo(before + 123);
    }

    @Test
    void aStrictStoreRefusesATimeThatItsColumnWouldCut() {
        Sample sample = new Sample();
        sample.seen = NOON.plusNanos(1);

        assertThatThrownBy(() -> store.save(sample))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("sample.seen", "6 digits");
    }
}
