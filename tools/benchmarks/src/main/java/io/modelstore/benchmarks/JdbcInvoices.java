package io.modelstore.benchmarks;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chinook's invoices by hand: one statement a table, from the leaves up. The tables hold nothing but what invoices use. */
final class JdbcInvoices {

    private interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private final JdbcContender jdbc;

    JdbcInvoices(JdbcContender jdbc) {
        this.jdbc = jdbc;
    }

    List<Chinook.Invoice> read() throws SQLException {
        Map<Long, Chinook.Artist> artists =
                byId("SELECT id, name FROM \"Artist\"", row -> new Chinook.Artist(row.getLong(1), row.getString(2)));
        Map<Long, Chinook.Genre> genres =
                byId("SELECT id, name FROM \"Genre\"", row -> new Chinook.Genre(row.getLong(1), row.getString(2)));
        Map<Long, Chinook.Album> albums = byId(
                "SELECT id, title, artist FROM \"Album\"",
                row -> new Chinook.Album(row.getLong(1), row.getString(2), pick(artists, row, 3)));
        Map<Long, Chinook.Track> tracks = byId(
                "SELECT id, name, album, genre, milliseconds, price FROM \"Track\"",
                row -> new Chinook.Track(
                        row.getLong(1),
                        row.getString(2),
                        pick(albums, row, 3),
                        pick(genres, row, 4),
                        row.getInt(5),
                        decimal(row, 6)));
        Map<Long, Chinook.Employee> staff = new HashMap<>();
        try (ResultSet row = jdbc.prepared("SELECT id, name, manager FROM \"Employee\" ORDER BY id")
                .executeQuery()) {
            while (row.next()) {
                staff.put(
                        row.getLong(1),
                        new Chinook.Employee(row.getLong(1), row.getString(2), staff.get(row.getLong(3))));
            }
        }
        Map<Long, Chinook.Customer> customers = byId(
                "SELECT id, name, email, country, rep FROM \"Customer\"",
                row -> new Chinook.Customer(
                        row.getLong(1), row.getString(2), row.getString(3), row.getString(4), pick(staff, row, 5)));
        Map<Long, Chinook.Invoice> invoices = byId(
                "SELECT id, customer, issued, total FROM \"Invoice\"",
                row -> new Chinook.Invoice(
                        row.getLong(1), pick(customers, row, 2), date(row, 3), decimal(row, 4), new ArrayList<>()));
        try (ResultSet row = jdbc.prepared(
                        "SELECT k.holder, l.id, l.track, l.price, l.quantity FROM \"Invoice_lines\" k JOIN \"Line\" l ON l.id = k.target ORDER BY k.holder, k.position")
                .executeQuery()) {
            while (row.next()) {
                pick(invoices, row, 1)
                        .lines()
                        .add(new Chinook.Line(row.getLong(2), pick(tracks, row, 3), decimal(row, 4), row.getInt(5)));
            }
        }
        return new ArrayList<>(invoices.values());
    }

    /** A file has decimals and dates as text, and a server in types of their own. */
    private BigDecimal decimal(ResultSet row, int column) throws SQLException {
        return jdbc.onServer ? row.getBigDecimal(column) : new BigDecimal(row.getString(column));
    }

    private LocalDate date(ResultSet row, int column) throws SQLException {
        return jdbc.onServer ? row.getObject(column, LocalDate.class) : LocalDate.parse(row.getString(column));
    }

    private <T> Map<Long, T> byId(String sql, RowMapper<T> mapper) throws SQLException {
        Map<Long, T> models = new LinkedHashMap<>();
        try (ResultSet row = jdbc.prepared(sql).executeQuery()) {
            while (row.next()) {
                models.put(row.getLong(1), mapper.map(row));
            }
        }
        return models;
    }

    private static <T> T pick(Map<Long, T> known, ResultSet row, int column) throws SQLException {
        return requireNonNull(known.get(row.getLong(column)));
    }
}
