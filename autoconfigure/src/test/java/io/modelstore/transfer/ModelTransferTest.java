package io.modelstore.transfer;

import static io.modelstore.transfer.CsvImportTest.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.Ref;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SqliteOnly
class ModelTransferTest extends StoreFixture {

    enum Size {
        SMALL,
        LARGE
    }

    record Maker(String id, String name) {}

    record Product(long id, String name, BigDecimal unitPrice, LocalDate since, Boolean sold, Size size) {}

    record Rich(
            UUID id,
            String text,
            double real,
            BigDecimal exact,
            ZonedDateTime at,
            Duration took,
            byte[] bytes,
            Maker maker,
            List<Maker> others,
            Map<String, BigDecimal> prices,
            Optional<Integer> rank,
            Ref<Maker> owner,
            Pet pet) {}

    sealed interface Pet {}

    record Dog(long id, int tricks) implements Pet {}

    record Cat(long id, String mood) implements Pet {}

    record Event(long id, Instant at) {}

    @Test
    void theManualsExample() throws IOException {
        Path file = Files.writeString(
                folder.resolve("products.csv"),
                "ID;Name;Unit Price;Since;Sold;Size\n1;Harp;1.234,50;03/04/2024;YES;large\n");
        Path target = folder.resolve("products.jsonl.gz");

        ImportReport report = Importer.from(file).into(database.table("raw"));
        Importer.from(file).dateOrder(DateOrder.DAY_FIRST).into(store.table(Product.class));
        Exporter.to(target).models(store.table(Product.class));

        assertThat(report.rows()).isOne();
        Importer.from(target).into(store.table("Copy", Product.class));
        assertThat(store.table("Copy", Product.class).findAll())
                .containsExactly(
                        new Product(1, "Harp", new BigDecimal("1234.50"), LocalDate.of(2024, 4, 3), true, Size.LARGE));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-03-25",
                "2024/3/25",
                "25.03.2024",
                "3/25/2024",
                "25 March 2024",
                "Mar 25th, 2024",
                "25-MAR-2024",
                "20240325",
                "2024-03-25 00:00:00",
                "Mon, 25 Mar 2024"
            })
    void datesMayBeSpelledInManyWays(String date) {
        text("id,since\n1,\"" + date + "\"\n").into(store.table(Product.class));

        assertThat(store.findAll(Product.class)).extracting(Product::since).containsExactly(LocalDate.of(2024, 3, 25));
    }

    @Test
    void aLaterDateSettlesAnEarlierOneAndAZoneSettlesATime() {
        text("id,at\n1,03/04/2024 1:30 PM\n2,25/04/2024 10:00+02:00\n")
                .zone(ZoneId.of("Asia/Tokyo"))
                .into(store.table(Event.class));

        assertThat(store.findAll(Event.class))
                .extracting(event -> event.at().toString())
                .containsExactly("2024-04-03T04:30:00Z", "2024-04-25T08:00:00Z");
        assertThatThrownBy(() -> text("id,at\n3,2024-01-01 10:00\n").into(store.table(Event.class)))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining("zone(");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "since|03/04/2024|dateOrder", "since|1/25/24|four digits", "since|2024-02-30|no such date",
                        "since|2024-03-25 10:00|would lose",
                "unitPrice|1,234|decimalMark", "unitPrice|cheap|BigDecimal", "sold|maybe|neither",
                        "size|huge|Size (SMALL, LARGE)"
            })
    void whatCannotBeReadForSureNamesItsPlaceAndRemedy(String column, String cell, String remedy) {
        assertThatThrownBy(() -> text("id;" + column + "\n1;\n2;" + cell + "\n").into(store.table(Product.class)))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("Line 3, column " + column, remedy);
        assertThat(store.findAll(Product.class)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.5", "", "99999999999999999999"})
    void aPrimitiveIsNeitherCutNorMadeUp(String id) {
        assertThatThrownBy(() -> text("id,name\n" + id + ",x\n").into(store.table(Product.class)))
                .isInstanceOf(ImportException.class)
                .hasMessageStartingWith("Line 2, column id");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,unitPrice\n7.0,2.0\n", "[{\"id\": 7.0, \"unitPrice\": 2.0}]"})
    void aWholeNumberMayHaveAPointAndPropertiesThatTheFileLacksAreReported(String content) {
        ImportReport report = text(content).into(store.table(Product.class));

        assertThat(store.findAll(Product.class))
                .containsExactly(new Product(7, null, new BigDecimal("2.0"), null, null, null));
        assertThat(report.notices()).singleElement().asString().contains("[name, since, sold, size]");
    }

    @Test
    void aPlainNumberTakesAWholeCellAndKeepsTheSpellingOfJson() {
        record Reading(long id, Number value) {}

        text("id,value\n1,7\n").into(store.table(Reading.class));
        text("[{\"id\": 2, \"value\": 7.0}]").into(store.table(Reading.class));

        assertThat(store.findAll(Reading.class)).containsExactly(new Reading(1, 7), new Reading(2, 7.0));
    }

    @Test
    void aFractionInJsonIsNotCut() {
        assertThatThrownBy(() -> text("[{\"id\": 7.5}]").into(store.table(Product.class)))
                .isInstanceOf(ImportException.class)
                .hasMessageStartingWith("Line 1, column id");
    }

    @Test
    void anUnknownColumnIsRefusedUnlessIgnored() {
        String content = "id,nmae\n1,Harp\n";

        assertThatThrownBy(() -> text(content).into(store.table(Product.class)))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("'nmae'. Did you mean 'name'?", "ignoreUnknownColumns");
        assertThat(text(content)
                        .ignoreUnknownColumns()
                        .into(store.table(Product.class))
                        .notices())
                .anyMatch(each -> each.contains("[nmae]"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.csv", "out.tsv.gz", "out.json", "out.jsonl"})
    void exportedModelsComeBackEqual(String name) {
        Maker maker = new Maker("m", "=Ltd");
        List<Rich> saved = store.saveAll(List.of(
                new Rich(
                        null,
                        "",
                        1.234,
                        new BigDecimal("-1.100"),
                        ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Berlin]"),
                        Duration.ofNanos(5),
                        new byte[] {-5, 0},
                        maker,
                        List.of(maker),
                        Map.of("a", new BigDecimal("1.10")),
                        Optional.of(1),
                        Ref.to(Maker.class, "m"),
                        new Dog(1, 2)),
                new Rich(
                        null,
                        null,
                        Double.NaN,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        Optional.empty(),
                        null,
                        new Cat(2, " a\r\n\"b\" "))));
        Exporter.to(folder.resolve(name)).exact().models(store.table(Rich.class));
        Exporter.to(folder.resolve("pets-" + name)).exact().models(store.table(Pet.class));

        try (Database other = Database.inMemory()) {
            ModelStore copy = new SqliteModelStore(other);
            Importer.from(folder.resolve("pets-" + name)).into(copy.table(Pet.class));
            assertThat(copy.findAll(Pet.class)).isEqualTo(store.findAll(Pet.class));
            Importer.from(folder.resolve(name)).into(copy.table(Rich.class));
            assertThat(copy.findAll(Rich.class))
                    .usingRecursiveComparison()
                    .withEqualsForType(Double::equals, Double.class)
                    .isEqualTo(saved);
        }
    }
}
