package io.modelstore.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.console.ModelStoreConsole;
import io.modelstore.database.Database;
import io.modelstore.demo.Shop.Artist;
import io.modelstore.demo.Shop.Customer;
import io.modelstore.demo.Shop.Employee;
import io.modelstore.demo.Shop.Invoice;
import io.modelstore.demo.Shop.Playlist;
import io.modelstore.demo.Shop.Track;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.SqliteModelStore;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.UrlResource;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

@ExtendWith(OutputCaptureExtension.class)
class DemoTest {

    @TempDir
    Path folder;

    static Path chinook() {
        Path file =
                Path.of(System.getProperty("modelstore.test.root", ".."), "../shared/data/chinook/ChinookData.json");
        Assumptions.assumeTrue(
                Files.exists(file) || Boolean.getBoolean("modelstore.test.strict"), "../shared/data is missing");
        return file;
    }

    int runWith(String argument) {
        return DemoApplication.run("--modelstore.path=" + folder.resolve("shop.db"), argument);
    }

    void runDemo(Object catalog) {
        assertThat(runWith("--demo.catalog=" + catalog)).isZero();
    }

    @Test
    void theDemoRunsTwice(CapturedOutput output) {
        runDemo("");
        runDemo("");

        assertThat(output.getOut().split("3 invoices with 7 lines, revenue 9.72", -1))
                .hasSize(3);
        assertThat(output)
                .contains("still has 3 invoices", "It holds 4 invoices", "shop_snapshot.db", "shop_snapshot(1).db");
    }

    @Test
    void theConsoleOptionPrintsAnAddressThatShowsTheFailure(CapturedOutput output) throws IOException {
        try (var context = DemoApplication.start("--console", "--modelstore.path=" + folder.resolve("shop.db"))) {
            URI address = context.getBean(ModelStoreConsole.class).url();

            assertThat(output).contains(address.toString());
            assertThat(new UrlResource(address.resolve("snapshots")).getContentAsString(StandardCharsets.UTF_8))
                    .contains("shop_snapshot.db", "Checkout");
            assertThat(page(address, "failure?snapshot=shop_snapshot.db"))
                    .contains("declined")
                    .doesNotContain("partial");
        }
    }

    @Test
    void theDemoRunsOnPostgresAndTheConsoleShowsItsPartialSnapshot(CapturedOutput output) throws IOException {
        try (EmbeddedPostgres server =
                EmbeddedPostgres.builder().setLocaleConfig("locale", "C.UTF-8").start()) {
            String url = "--modelstore.url=" + server.getJdbcUrl("postgres", "postgres");
            String snapshots = "--modelstore.fail-safe.directory=" + folder;
            assertThat(DemoApplication.run(url, snapshots)).isZero();

            try (var context = DemoApplication.start("--console", url, snapshots)) {
                URI address = context.getBean(ModelStoreConsole.class).url();

                assertThat(page(address, "")).contains("modelstore_snapshot(1).db", "Checkout");
                assertThat(page(address, "failure?snapshot=modelstore_snapshot.db"))
                        .contains("<b>partial</b>", "declined", "only in the snapshot");
                assertThat(page(address, "table?name=Invoice&snapshot=modelstore_snapshot.db"))
                        .contains("<b>partial</b>");
            }
        }
        assertThat(output.getOut().split("3 invoices with 7 lines, revenue 9.72", -1))
                .hasSize(3);
        assertThat(output).contains("still has 3 invoices", "It is partial", "Only there: Invoice");
    }

    static String page(URI console, String link) throws IOException {
        return new UrlResource(console.resolve("./" + link)).getContentAsString(StandardCharsets.UTF_8);
    }

    @Test
    void theDemoCountsChinook(CapturedOutput output) {
        runDemo(chinook());

        assertThat(output)
                .contains("275 artists and 3,503 tracks", "412 invoices with 2,240 lines, revenue 2328.60")
                .contains("18 playlists (4 empty) with 8,715 entries", "invoice 404, 25.86", "It holds 413 invoices")
                .contains("cost 0.99, and is now dated 2021-01-02", "still has its new price, 1.99");
    }

    @Test
    void chinookComesBackEqualInAFewStatements() {
        List<Object> models = new Catalog(new CatalogFile(new FileSystemResource(chinook()))).models();
        try (Database database = Database.open(folder.resolve("shop.db"))) {
            new SqliteModelStore(database).saveAll(models);
        }

        try (Database database = Database.open(folder.resolve("shop.db"))) {
            ModelStore store = new SqliteModelStore(database);
            assertThat(Stream.of(
                                    Artist.class,
                                    Track.class,
                                    Employee.class,
                                    Customer.class,
                                    Invoice.class,
                                    Playlist.class)
                            .<Object>flatMap(type -> store.findAll(type).stream())
                            .toList())
                    .isEqualTo(models);
            assertThat(database.query("pragma foreign_key_check")).isEmpty();

            List<String> statements = new ArrayList<>();
            database.trace(statements::add);
            assertThat(store.findAll(Invoice.class)).hasSize(412);
            assertThat(statements)
                    .as("invoices, lines, customers, tracks, albums, genres, artists and three levels of staff")
                    .filteredOn(sql -> sql.startsWith("SELECT"))
                    .hasSize(10);
        }
    }

    interface Tracks extends ModelRepository<Track, Long> {
        List<Track> findByAlbumArtistName(String name);
    }

    interface Sales extends ModelRepository<Invoice, Long> {
        Page<Invoice> findByLinesTrackGenreName(String genre, Pageable pageable);

        long countByCustomerAddressCountry(String country);
    }

    @Test
    void pathsCrossChinook() {
        try (Database database = Database.inMemory()) {
            ModelStore store = new SqliteModelStore(database);
            store.saveAll(new Catalog(new CatalogFile(new FileSystemResource(chinook()))).models());
            Sales sales = new ModelRepositoryFactory(store).getRepository(Sales.class);

            assertThat(new ModelRepositoryFactory(store)
                            .getRepository(Tracks.class)
                            .findByAlbumArtistName("AC/DC"))
                    .hasSize(18);
            assertThat(sales.findByLinesTrackGenreName("Jazz", PageRequest.of(0, 10))
                            .getTotalElements())
                    .isEqualTo(41);
            assertThat(sales.findByLinesTrackGenreName("Jazz", Pageable.unpaged()))
                    .hasSize(41)
                    .doesNotHaveDuplicates();
            assertThat(sales.countByCustomerAddressCountry("Brazil")).isEqualTo(35);
            assertThat(sales.findAll(Sort.by("total").descending()).get(0))
                    .extracting(Invoice::id, Invoice::total)
                    .containsExactly(404L, new BigDecimal("25.86"));
        }
    }

    @Test
    void aBadCatalogIsNamed(CapturedOutput output) throws IOException {
        String good = new ClassPathResource("catalog.json").getContentAsString(StandardCharsets.UTF_8);
        Path bad = Files.writeString(
                folder.resolve("bad.json"), good.replace("\"UnitPrice\": 1.49", "\"UnitPrice\": \"1,49\""));

        assertThat(runWith("--demo.catalog=" + bad)).isEqualTo(1);
        assertThat(output).contains("Track row 3", "UnitPrice", "0.99");
        assertThat(runWith("--demo.catalog=" + folder.resolve("none.json"))).isEqualTo(1);
        assertThat(output).contains("none.json", "demo.catalog").doesNotContain("\tat ");
    }

    @Test
    void helpStartsNothing(CapturedOutput output) {
        assertThat(runWith("--help")).isZero();

        assertThat(output).contains("Usage:", "--console", "--demo.catalog");
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "--consol, 2, Unknown argument --consol",
        "catalog.json, 2, Unknown argument catalog.json",
        "--=x, 2, Unknown argument",
        "--demo.catalogue=x, 2, Unknown argument",
        "--demo.catalog, 2, needs a value",
        "--modelstore.schema=never, 1, VALIDATE",
        "--modelstore.readers=0, 1, reader"
    })
    void aBadArgumentGetsNoStackTrace(String argument, int status, String words, CapturedOutput output) {
        assertThat(runWith(argument)).isEqualTo(status);

        assertThat(output).contains(words).doesNotContain("\tat ");
        assertThat(folder).isEmptyDirectory();
    }
}
