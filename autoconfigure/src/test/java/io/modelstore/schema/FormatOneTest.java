package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Indexed;
import io.modelstore.Inline;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.SchemaMode;
import io.modelstore.Searchable;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** A file of format 1 must open, whole, for ever. Add to this test, but never change the file or what it expects. */
@SqliteOnly
class FormatOneTest extends StoreFixture {

    enum Colour {
        RED
    }

    record Place(String hall, int number) {}

    record Seat(@Id Place place) {}

    record Tag(Long id, @Searchable String label) {}

    sealed interface Pet {}

    record Cat(UUID id, int lives) implements Pet {}

    record Times(
            Instant instant,
            Date date,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            LocalDate day,
            LocalDate far,
            LocalDate early,
            LocalTime time,
            LocalDateTime local,
            OffsetTime offsetTime,
            Duration length,
            Duration negative,
            Period period,
            Year year,
            YearMonth month,
            MonthDay birthday,
            ZoneId zone) {}

    record Plain(
            boolean flag,
            byte tiny,
            short small,
            int whole,
            long large,
            float single,
            double real,
            double nan,
            String text,
            char letter,
            UUID uuid,
            Colour colour,
            BigDecimal decimal,
            BigInteger huge,
            URI uri,
            Locale locale,
            Currency currency,
            Optional<String> maybe) {}

    record Everything(
            @Id String code,
            @Version Long version,
            @Indexed(unique = true) String unique,
            @JsonUnwrapped Plain plain,
            @JsonUnwrapped Times times,
            byte[] bytes,
            Plain plainJson,
            Times timesJson,
            Map<String, Object> untyped,
            Tag tag,
            @Owned List<Tag> tags,
            Map<Colour, Seat> seats,
            Set<Pet> pets,
            @Inline Pet petJson,
            Ref<Tag> ref,
            List<Tag> none) {}

    static Everything everything() {
        Instant at = Instant.parse("2024-03-01T11:00:00.000000001Z");
        Times times = new Times(
                at,
                new Date(1),
                at.atOffset(ZoneOffset.of("+05:30")),
                at.atZone(ZoneId.of("Europe/Berlin")),
                LocalDate.of(2024, 2, 29),
                LocalDate.MAX,
                LocalDate.of(-44, 3, 15),
                LocalTime.NOON,
                LocalDateTime.of(2024, 1, 2, 3, 4),
                OffsetTime.parse("10:00+01:00"),
                Duration.ofMillis(1500),
                Duration.ofNanos(-1),
                Period.of(1, 2, 3),
                Year.of(2024),
                YearMonth.of(2024, 2),
                MonthDay.of(2, 29),
                ZoneId.of("Asia/Tokyo"));
        Plain plain = new Plain(
                true,
                (byte) 1,
                (short) 2,
                3,
                Long.MAX_VALUE,
                0.1f,
                0.2,
                Double.NaN,
                "007 😀",
                'ß',
                new UUID(1, 2),
                Colour.RED,
                new BigDecimal("10.50"),
                BigInteger.TEN.pow(30),
                URI.create("urn:a:b"),
                Locale.CANADA_FRENCH,
                Currency.getInstance("EUR"),
                Optional.empty());
        Tag tag = new Tag(1L, "first tag");
        Cat cat = new Cat(new UUID(3, 4), 9);
        return new Everything(
                "all",
                0L,
                "u",
                plain,
                times,
                new byte[] {0, -1},
                plain,
                times,
                Map.of("numbers", List.of(1, 1L, 1.5, new BigDecimal("1.50"))),
                tag,
                Arrays.asList(new Tag(2L, "owned"), null),
                Map.of(Colour.RED, new Seat(new Place("h", 1))),
                Set.of(cat),
                cat,
                Ref.to(Tag.class, 1L),
                null);
    }

    @Test
    void itOpensWholeAndTakesWrites() throws IOException {
        close();
        try (InputStream committed = getClass().getResourceAsStream("/format-1.sqlite")) {
            Files.copy(committed, file(), StandardCopyOption.REPLACE_EXISTING);
        }
        settings = settings.schema(SchemaMode.VALIDATE);
        open();

        assertThat(store.findAll(Everything.class))
                .singleElement()
                .usingRecursiveComparison()
                .withEqualsForType(Object::equals, Plain.class)
                .withEqualsForType(Object::equals, Ref.class)
                .isEqualTo(everything());
        assertThat(rowsChangedBy(() -> store.save(everything())))
                .as("only the version")
                .isEqualTo(1);
        assertThat(column("select rowid from _modelstore_search_Tag('owned')")).containsExactly(2L);
    }

    @Test
    @org.junit.jupiter.api.Tag("slow")
    void theSqliteShellChecksAndWritesWhatWeWrite() {
        store.table(Everything.class).insert(everything());

        assertThat(Prerequisites.run(
                        "sqlite3",
                        file().toString(),
                        "insert into Tag (label) values ('from the shell')",
                        "vacuum",
                        "pragma foreign_key_check",
                        "pragma integrity_check"))
                .isEqualTo("ok");
        assertThat(store.findById(Tag.class, 3)).contains(new Tag(3L, "from the shell"));
        assertThat(
                        column(
                                "select distinct c.type from sqlite_schema m, pragma_table_info(m.name) c where m.name not like '%modelstore_search%' and m.name not like 'sqlite%'"))
                .containsExactlyInAnyOrder("INTEGER", "REAL", "TEXT", "BLOB");
    }
}
