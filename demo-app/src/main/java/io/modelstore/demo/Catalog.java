package io.modelstore.demo;

import io.modelstore.demo.Shop.Address;
import io.modelstore.demo.Shop.Album;
import io.modelstore.demo.Shop.Artist;
import io.modelstore.demo.Shop.Customer;
import io.modelstore.demo.Shop.Employee;
import io.modelstore.demo.Shop.Genre;
import io.modelstore.demo.Shop.Invoice;
import io.modelstore.demo.Shop.Line;
import io.modelstore.demo.Shop.Playlist;
import io.modelstore.demo.Shop.Track;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Nests the flat rows of a catalog file into the shop's records. The file has the layout of Chinook's JSON. */
final class Catalog {

    private final CatalogFile file;
    private final Map<Long, Artist> artists;
    private final Map<Long, Track> tracks;
    private final Map<Long, Employee> employees = new LinkedHashMap<>();
    private final Map<Long, Customer> customers;
    private final Map<Long, Invoice> invoices;
    private final Map<Long, Playlist> playlists;

    Catalog(CatalogFile file) {
        this.file = file;
        artists = file.byId("Artist", row -> new Artist(row.id(), row.text("Name")));
        Map<Long, Genre> genres = file.byId("Genre", row -> new Genre(row.id(), row.text("Name")));
        Map<Long, Album> albums =
                file.byId("Album", row -> new Album(row.id(), row.text("Title"), row.pick("ArtistId", artists)));
        tracks = file.byId(
                "Track",
                row -> new Track(
                        row.id(),
                        row.text("Name"),
                        row.pick("AlbumId", albums),
                        row.pick("GenreId", genres),
                        Duration.ofMillis(row.number("Milliseconds")),
                        row.money("UnitPrice")));
        Map<Long, CatalogFile.Row> staff = file.byId("Employee", row -> row);
        staff.values().forEach(row -> employee(row, staff, new HashSet<>()));
        customers = file.byId(
                "Customer",
                row -> new Customer(
                        row.id(),
                        row.text("FirstName") + " " + row.text("LastName"),
                        row.text("Email"),
                        new Address(row.text("Address"), row.text("City"), row.text("Country")),
                        row.has("SupportRepId") ? Optional.of(row.pick("SupportRepId", employees)) : Optional.empty()));
        invoices = invoices(tracks, customers);
        Map<Long, List<Track>> entries = file.grouped("PlaylistTrack", "Playlist", row -> row.pick("TrackId", tracks));
        playlists =
                file.byId("Playlist", row -> new Playlist(row.id(), row.text("Name"), row.pick("PlaylistId", entries)));
    }

    private Employee employee(CatalogFile.Row row, Map<Long, CatalogFile.Row> staff, Set<Long> below) {
        if (!below.add(row.id())) {
            throw row.invalid("ReportsTo", "a manager who does not report to this employee");
        }
        Optional<Employee> manager = row.has("ReportsTo")
                ? Optional.of(employee(row.pick("ReportsTo", staff), staff, below))
                : Optional.empty();
        String name = row.text("FirstName") + " " + row.text("LastName");
        return employees.computeIfAbsent(row.id(), id -> new Employee(id, name, row.text("Title"), manager));
    }

    private Map<Long, Invoice> invoices(Map<Long, Track> sold, Map<Long, Customer> buyers) {
        Map<Long, List<Line>> lines = file.grouped(
                "InvoiceLine",
                "Invoice",
                row -> new Line(
                        row.id(),
                        row.pick("TrackId", sold),
                        row.money("UnitPrice"),
                        Math.toIntExact(row.number("Quantity"))));
        return file.byId(
                "Invoice",
                row -> new Invoice(
                        row.id(),
                        row.pick("CustomerId", buyers),
                        row.time("InvoiceDate"),
                        row.pick("InvoiceId", lines),
                        row.money("Total")));
    }

    /** Every model, also those that nothing refers to, such as an artist with no album. */
    List<Object> models() {
        return Stream.of(artists, tracks, employees, customers, invoices, playlists)
                .<Object>flatMap(models -> models.values().stream())
                .toList();
    }
}
