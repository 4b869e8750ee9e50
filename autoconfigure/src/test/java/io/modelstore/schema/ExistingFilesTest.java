package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Model;
import io.modelstore.ModelQuery;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Sort;
import tools.jackson.databind.json.JsonMapper;

@SqliteOnly
class ExistingFilesTest extends StoreFixture {

    @Model(table = "Engines")
    record Engine(String uuid, String type, int horsepower) {}

    @Model(table = "Wheels")
    record Wheel(@Id @JsonProperty("batch_id") String batch, int diameter) {}

    @Model(table = "Cars")
    record Car(
            @Id String vin,
            String model,
            boolean electric,
            double price,
            String note,
            LocalDateTime built,
            List<String> labels,
            Engine engine,
            List<Wheel> wheels) {}

    @Test
    void aPydanticSqliteFileLoads() throws IOException {
        Path garage = Prerequisites.copyOfData("pydantic-sqlite/garage.db", folder);
        byte[] original = Files.readAllBytes(garage);
        List<Car> expected =
                List.of(JsonMapper.shared().readValue(Prerequisites.data("pydantic-sqlite/cars.json"), Car[].class));

        store.loadFrom(garage);

        assertThat(store.findAll(Car.class)).hasSize(2).isEqualTo(expected);
        assertThat(store.table(Car.class)
                        .where("built = ?", expected.get(1).built)
                        .list())
                .containsExactly(expected.get(1));
        assertThat(rowsChangedBy(() -> store.saveAll(expected))).isZero();
        Car third = store.save(new Car("new", "m", true, 1, null, null, null, null, expected.get(0).wheels));
        reopen();
        assertThat(store.findById(Car.class, "new")).contains(third);
        assertThat(store.table(Wheel.class).count()).isEqualTo(4);
        assertThat(database.query("pragma foreign_key_check")).isEmpty();
        assertThat(garage).hasBinaryContent(original);
    }

    record Artist(@JsonProperty("ArtistId") Long id, String name) {}

    record Album(
            @JsonProperty("AlbumId") Long id,
            String title,
            @JsonProperty("ArtistId") Artist artist) {}

    record Track(
            @JsonProperty("TrackId") Long id,
            String name,
            @JsonProperty("AlbumId") Album album,
            BigDecimal unitPrice) {}

    record Invoice(@JsonProperty("InvoiceId") Long id, long customerId, LocalDateTime invoiceDate, BigDecimal total) {}

    interface Invoices extends ModelRepository<Invoice, Long> {
        List<Invoice> findByInvoiceDateBetweenAndTotalGreaterThan(
                LocalDateTime from, LocalDateTime to, BigDecimal total);
    }

    @Test
    void recordsAreLaidOverChinook() {
        ModelQuery<Invoice> newYear =
                store.table(Invoice.class).where("InvoiceDate = ?", LocalDateTime.of(2021, 1, 1, 0, 0));
        store.loadFrom(Prerequisites.copyOfData("chinook/Chinook_Sqlite.sqlite", folder));
        String schema = database.schema();
        Invoices invoices = new ModelRepositoryFactory(store).getRepository(Invoices.class);

        Track first = store.findById(Track.class, 1).orElseThrow();
        assertThat(first.album.artist).isEqualTo(new Artist(1L, "AC/DC"));
        assertThat(store.table(Track.class)
                        .where("UnitPrice = ?", new BigDecimal("1.99"))
                        .count())
                .isEqualTo(213);
        assertThat(invoices.findAll().stream().map(Invoice::total).reduce(BigDecimal::add))
                .contains(new BigDecimal("2328.60"));
        assertThat(newYear.list()).extracting(Invoice::id).containsExactly(1L);
        assertThat(invoices.findByInvoiceDateBetweenAndTotalGreaterThan(
                        LocalDateTime.of(2021, 1, 2, 0, 0),
                        LocalDateTime.of(2021, 1, 11, 0, 0),
                        new BigDecimal("3.95")))
                .extracting(Invoice::id)
                .containsExactly(2L, 3L, 4L, 5L);
        assertThat(invoices.findAll(Sort.by("total").descending()).get(0).id).isEqualTo(404);

        Track moved = store.save(
                new Track(1L, "Renamed", new Album(null, "New", new Artist(null, "Band")), new BigDecimal("2.50")));
        Invoice added =
                invoices.save(new Invoice(null, 1, LocalDateTime.of(2026, 1, 2, 3, 4, 5), new BigDecimal("10.00")));
        reopen();

        assertThat(store.findById(Track.class, 1)).contains(moved);
        assertThat(store.findById(Invoice.class, 413)).contains(added);
        assertThat(value("select InvoiceDate || ' ' || typeof(Total) from Invoice where InvoiceId = 413"))
                .isEqualTo("2026-01-02 03:04:05 integer");
        assertThat(value("select Milliseconds from Track where TrackId = 1")).isEqualTo(343_719L);
        assertRefused(
                new Invoice(1L, 1, added.invoiceDate, new BigDecimal("12345678901234567890.12")),
                "Invoice.total",
                "round");
        assertThat(database.schema()).isEqualTo(schema);
    }

    @Test
    void aModelThatDoesNotFitAForeignTableStops() {
        record Misnamed(@JsonProperty("AlbumId") Long id, String name) {}
        record WrongKey(@Id String title) {}
        @Model(retired = "Name")
        record WithAlbums(@JsonProperty("ArtistId") Long id, List<Slim> albums) {}
        store.loadFrom(Prerequisites.copyOfData("chinook/Chinook_Sqlite.sqlite", folder));

        Map.of(Misnamed.class, "Title", WrongKey.class, "has the key [AlbumId")
                .forEach((type, words) -> assertThatThrownBy(() -> new SqliteModelStore(database)
                                .table("Album", type)
                                .findAll())
                        .isInstanceOf(SchemaMismatchException.class)
                        .hasMessageContaining(words));
        assertThatThrownBy(() -> store.table("Artist", WithAlbums.class).findAll())
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContaining("needs a link table");
    }

    @Test
    void aListThatAnotherProgramsJoinTableHoldsStops() {
        @Model(table = "Tag")
        record Tag(Long id) {}
        @Model(table = "Post")
        record Post(Long id, List<Tag> tags) {}
        engine.execute("create table Tag (id integer primary key)");
        engine.execute("create table Post (id integer primary key)");
        engine.execute("create table tagging (post references post, tag references tag)");
        String before = engine.dump();

        assertThatThrownBy(() -> store.findAll(Post.class))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContaining("needs a link table");
        assertThat(engine.dump()).isEqualTo(before);
    }

    @Model(table = "Album")
    record Slim(@JsonProperty("AlbumId") Long id) {}

    @Test
    void oddlyTypedColumnsFilterByValueAndAreNeverAltered() {
        record Legacy(long id, String zip, int count, Instant seen) {}
        database.executeScript("""
                create table Legacy (id integer primary key, zip numeric, count text, seen datetime);
                insert into Legacy values (1, 601, '10', '2024-01-01T10:00:00.5+02:00'), (2, 'AB1', '9', '2024-01-01 09:00:00')""");
        ModelTable<Legacy> table = store.table(Legacy.class);

        assertThat(table.where("count > ? and seen < ?", 9, Instant.parse("2024-01-01T08:30:00Z"))
                        .list())
                .containsExactly(new Legacy(1, "601", 10, Instant.parse("2024-01-01T08:00:00.500Z")));
        assertRefused(new Legacy(3, "00601", 1, null), "Legacy.zip", "numeric");
    }
}
