package io.modelstore.demo;

import io.modelstore.Indexed;
import io.modelstore.Owned;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The shop's models. They are plain records: each one with an id gets a table, and the rest become JSON. */
final class Shop {

    private Shop() {}

    record Artist(long id, String name) {}

    record Genre(long id, String name) {}

    record Album(long id, String title, Artist artist) {}

    record Track(long id, @Indexed String name, Album album, Genre genre, Duration length, BigDecimal price) {
        Track withPrice(BigDecimal newPrice) {
            return new Track(id, name, album, genre, length, newPrice);
        }
    }

    /** A list keeps its order. Tracks are shared, so they outlive a playlist. */
    record Playlist(long id, String name, List<Track> tracks) {}

    record Employee(long id, String name, String title, Optional<Employee> manager) {}

    /** No id, so it lives in its customer's row. */
    record Address(String street, String city, String country) {}

    record Customer(long id, String name, String email, Address address, Optional<Employee> supportRep) {}

    /** A null id is generated when the model is saved. */
    record Line(@Nullable Long id, Track track, BigDecimal price, int quantity) {
        BigDecimal amount() {
            return price.multiply(BigDecimal.valueOf(quantity));
        }
    }

    /** Owned lines are deleted with their invoice. */
    record Invoice(
            @Nullable Long id,
            Customer customer,
            LocalDateTime date,
            @Owned List<Line> lines,
            BigDecimal total) {
        Invoice withDate(LocalDateTime newDate) {
            return new Invoice(id, customer, newDate, lines, total);
        }
    }
}
