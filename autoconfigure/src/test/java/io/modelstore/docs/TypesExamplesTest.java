package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Stored;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** The examples of docs/types.md. */
class TypesExamplesTest extends StoreFixture {

    @Test
    @SqliteOnly
    void storedForms() {
        record Size(int width, int height) {}
        record Print(long id, BigDecimal price, Instant sold, Size size) {}

        store.save(new Print(1, new BigDecimal("10.50"), Instant.parse("2024-03-01T11:00:00Z"), new Size(30, 40)));
        // the row: 1 | 10.50 | 2024-03-01T11:00:00.000000000Z | {"width":30,"height":40}

        assertThat(database.query("select id, price, sold, size from Print")
                        .get(0)
                        .values())
                .containsExactly(1L, "10.50", "2024-03-01T11:00:00.000000000Z", "{\"width\":30,\"height\":40}");
    }

    @Test
    void untyped() {
        record Event(long id, Map<String, Object> details) {}

        store.save(new Event(1, Map.of("tries", 5, "bytes", 5L))); // an Integer and a Long come back

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    store.save(new Event(
                            2, Map.of("day", LocalDate.of(2026, 3, 1)))); // refused: it would come back as a String
                },
                "details");

        assertThat(load(Event.class, 1L).details()).isEqualTo(Map.of("tries", 5, "bytes", 5L));
    }

    sealed interface Payment {}

    record Cash(String id, int cents) implements Payment {}

    record Card(String id, int cents, String issuer) implements Payment {}

    @Test
    void sealedTypes() {
        store.saveAll(List.of(new Cash("p1", 500), new Card("p2", 900, "Fjord Bank"))); // both in the table Payment
        List<Payment> all = store.findAll(Payment.class); // a Cash and a Card
        List<Card> cards = store.findAll(Card.class);

        assertThat(all).containsExactly(new Cash("p1", 500), new Card("p2", 900, "Fjord Bank"));
        assertThat(cards).containsExactly(new Card("p2", 900, "Fjord Bank"));
        assertThat(column("select _type from Payment order by id")).containsExactly("Cash", "Card");
    }

    static class Account {
        public Long id;

        @JsonProperty("login")
        public String name; // the column is login

        @JsonIgnore
        @Stored
        public String passwordHash; // kept from the web, but stored

        public transient boolean signedIn; // not stored
    }

    @Test
    void jacksonAnnotations() {
        Account account = new Account();
        account.name = "ann";
        account.passwordHash = "x1";
        account.signedIn = true;
        reopen(settings.strict(true));
        Account loaded = reloaded(account);
        assertThat(value("select login from Account")).isEqualTo("ann");
        assertThat(loaded.passwordHash).isEqualTo("x1");
        assertThat(loaded.signedIn).isFalse();
    }

    record Guest(long id, String name) {
        Guest {
            name = "Dear " + name; // would be added again by each load
        }
    }

    @Test
    void alteredValues() {
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    store.save(new Guest(1, "Ann")); // refused
                },
                "name");
    }

    @Test
    void limits() {
        record Basket(long id, Collection<String> fruit, Optional<String> note) {}

        store.save(new Basket(1, List.of("fig"), Optional.empty()));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    store.save(new Basket(2, Set.of("fig"), Optional.empty())); // refused: it would come back as a List
                },
                "fruit");

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    store.save(new Basket(3, List.of("fig"), null)); // refused: it would come back empty
                },
                "note");

        assertThat(store.findAll(Basket.class)).containsExactly(new Basket(1, List.of("fig"), Optional.empty()));
    }
}
