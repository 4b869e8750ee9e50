package io.modelstore.benchmarks;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The invoices of the Chinook sample database, by Luis Rocha, with everything under them. */
final class Chinook {

    static final Path FILE =
            Path.of(System.getProperty("modelstore.test.root", "."), "../shared/data/chinook/ChinookData.json");

    private Chinook() {}

    record Artist(long id, String name) {}

    record Genre(long id, String name) {}

    record Album(long id, String title, Artist artist) {}

    record Track(long id, String name, Album album, Genre genre, int milliseconds, BigDecimal price) {}

    record Employee(long id, String name, @Nullable Employee manager) {}

    record Customer(long id, String name, String email, String country, Employee rep) {}

    record Line(long id, Track track, BigDecimal price, int quantity) {}

    record Invoice(long id, Customer customer, LocalDate issued, BigDecimal total, List<Line> lines) {}

    static List<Invoice> invoices() {
        JsonNode tables = JsonMapper.builder()
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .build()
                .readTree(FILE);
        Map<Long, Artist> artists = load(tables, "Artist", (id, row) -> new Artist(id, text(row, "Name")));
        Map<Long, Genre> genres = load(tables, "Genre", (id, row) -> new Genre(id, text(row, "Name")));
        Map<Long, Album> albums =
                load(tables, "Album", (id, row) -> new Album(id, text(row, "Title"), pick(artists, row, "ArtistId")));
        Map<Long, Track> tracks = load(
                tables,
                "Track",
                (id, row) -> new Track(
                        id,
                        text(row, "Name"),
                        pick(albums, row, "AlbumId"),
                        pick(genres, row, "GenreId"),
                        row.path("Milliseconds").asInt(),
                        row.path("UnitPrice").decimalValue()));
        Map<Long, Employee> staff = new HashMap<>();
        tables.path("Employee")
                .forEach(row -> staff.put(
                        row.path("EmployeeId").asLong(),
                        new Employee(
                                row.path("EmployeeId").asLong(),
                                text(row, "LastName"),
                                row.hasNonNull("ReportsTo") ? pick(staff, row, "ReportsTo") : null)));
        Map<Long, Customer> customers = load(
                tables,
                "Customer",
                (id, row) -> new Customer(
                        id,
                        text(row, "LastName"),
                        text(row, "Email"),
                        text(row, "Country"),
                        pick(staff, row, "SupportRepId")));
        Map<Long, Invoice> invoices = load(
                tables,
                "Invoice",
                (id, row) -> new Invoice(
                        id,
                        pick(customers, row, "CustomerId"),
                        LocalDateTime.parse(text(row, "InvoiceDate")).toLocalDate(),
                        row.path("Total").decimalValue(),
                        new ArrayList<>()));
        tables.path("InvoiceLine")
                .forEach(row -> pick(invoices, row, "InvoiceId")
                        .lines()
                        .add(new Line(
                                row.path("InvoiceLineId").asLong(),
                                pick(tracks, row, "TrackId"),
                                row.path("UnitPrice").decimalValue(),
                                row.path("Quantity").asInt())));
        return List.copyOf(invoices.values());
    }

    private static <T> Map<Long, T> load(JsonNode tables, String table, BiFunction<Long, JsonNode, T> model) {
        Map<Long, T> models = new TreeMap<>();
        tables.path(table)
                .forEach(row -> models.put(
                        row.path(table + "Id").asLong(),
                        model.apply(row.path(table + "Id").asLong(), row)));
        return models;
    }

    private static String text(JsonNode row, String field) {
        return row.path(field).asString();
    }

    private static <T> T pick(Map<Long, T> known, JsonNode row, String field) {
        return requireNonNull(known.get(row.path(field).asLong()));
    }
}
