package io.modelstore.lombok;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Objects;
import lombok.EqualsAndHashCode;
import lombok.Getter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.PersistenceCreator;

/** Classes written by hand to Spring Data's conventions. */
class CreatorTest extends LombokFixture {

    @EqualsAndHashCode
    static final class Name {
        private final Long id;
        private final String first;
        private final String last;
        private final transient boolean loaded;

        Name(String full) {
            this.id = null;
            this.first = full.split(" ")[0];
            this.last = full.split(" ")[1];
            this.loaded = false;
        }

        // In another order than the fields.
        @PersistenceCreator
        private Name(String last, Long id, String first) {
            this.id = id;
            this.first = first;
            this.last = last;
            this.loaded = true;
        }
    }

    @Test
    void aMarkedConstructorGetsEachValueByName() {
        roundTrip(new Name("Ann Lee"));

        assertThat(row("Name")).contains("first=Ann", "last=Lee");
        assertThat(store.findAll(Name.class).get(0).loaded).isTrue();
    }

    @Getter
    @EqualsAndHashCode
    static final class Money {
        private final long cents;
        private final String currency;
        private transient boolean fromFactory;

        public Money(long cents, String currency) {
            this.cents = cents;
            this.currency = currency;
        }

        @PersistenceCreator
        static Money of(String currency, long cents) {
            Money money = new Money(cents, currency);
            money.fromFactory = true;
            return money;
        }
    }

    record Bill(long id, List<Money> amounts) {}

    @Test
    @Tag("needs-names")
    void aMarkedFactoryBuildsAClassInsideJson() {
        roundTrip(new Bill(1, List.of(new Money(5, "EUR"))));

        assertThat(store.findAll(Bill.class).get(0).amounts().get(0).fromFactory)
                .isTrue();
    }

    @Getter
    @EqualsAndHashCode
    static final class Route {
        private final long id;
        private final String from;
        private final String to;

        Route(long id, String to, String from) {
            this.id = id;
            this.from = Objects.requireNonNull(from);
            this.to = Objects.requireNonNull(to);
        }
    }

    @Test
    void argumentsThatCannotBeNamedAreRefusedAndNeverGuessed() {
        Route route = new Route(1, "Rome", "Oslo");
        if (Route.class.getDeclaredConstructors()[0].getParameters()[0].isNamePresent()) {
            roundTrip(route);
            assertThat(row("Route")).contains("from=Oslo", "to=Rome");
            return;
        }

        assertThatThrownBy(() -> store.save(route))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("-parameters");
        assertThat(database.table("Route").exists()).isFalse();
    }

    @Getter
    static final class Twice {
        private long id;

        @PersistenceCreator
        Twice(long id) {
            this.id = id;
        }

        @PersistenceCreator
        Twice(String text) {}
    }

    @Test
    void twoMarkedCreatorsAreRefused() {
        assertThatThrownBy(() -> store.save(new Twice(1)))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@PersistenceCreator of Twice marks several");
        assertThat(database.table("Twice").exists()).isFalse();
    }

    @Getter
    static final class Misnamed {
        private final long id;

        @PersistenceCreator
        Misnamed(String number) {
            this.id = Long.parseLong(number);
        }
    }

    @Test
    void aMarkedCreatorThatTakesNoPropertiesIsRefused() {
        assertThatThrownBy(() -> store.save(new Misnamed("1")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@PersistenceCreator of Misnamed");
        assertThat(database.table("Misnamed").exists()).isFalse();
    }
}
