package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Id;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;

/** The annotations of JPA that need no property. */
class AlwaysAppliedTest extends OwnFile {

    @Model(table = "login")
    record OldLogin(Long id, String password) {}

    @Model(table = "login")
    record Login(Long id, @Transient String password, String hash) {}

    @Test
    void aColumnThatTransientHidesKeepsItsData() {
        withoutJpa().save(new OldLogin(1L, "old"));
        ModelStore store = open(StoreSettings.defaults().strict(true));

        store.saveAll(List.of(new Login(1L, "new", "h1"), new Login(2L, "new", "h2")));

        assertThat(store.findAll(Login.class)).containsExactly(new Login(1L, null, "h1"), new Login(2L, null, "h2"));
        assertThat(rows("login")).extracting(row -> row.get("password")).containsExactly("old", null);
    }

    static class Fob {
        public String label = "door";

        @Transient
        public String secret = "";
    }

    static class Ring {
        public Long id;
        public List<Fob> fobs;
        private String pin;

        @Transient
        public String getPin() {
            return pin;
        }
    }

    @Test
    void transientHidesAGetterAndAMemberInsideJson() {
        Ring ring = new Ring();
        ring.pin = "1234";
        ring.fobs = List.of(new Fob());
        ring.fobs.get(0).secret = "1234";

        open(StoreSettings.defaults().strict(true)).save(ring);

        assertThat(rows("Ring")).containsExactly(Map.of("id", 1, "fobs", "[{\"label\":\"door\"}]"));
    }

    record ByNumber(Long id, @Version Integer version) {}

    record ByInstant(Long id, @Version Instant version) {}

    record ByLocalTime(Long id, @Version LocalDateTime version) {}

    record ByTimestamp(Long id, @Version Timestamp version) {}

    static Stream<Object> versioned() {
        return Stream.of(
                new ByNumber(1L, null), new ByInstant(1L, null), new ByLocalTime(1L, null), new ByTimestamp(1L, null));
    }

    @ParameterizedTest
    @MethodSource("versioned")
    void aStaleSaveLoses(Object model) {
        ModelStore store = withoutJpa();
        Object stale = store.save(model);
        Object current = store.save(stale);

        assertThatThrownBy(() -> store.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(store.findById(model.getClass(), 1L).orElseThrow()).isEqualTo(current);
    }

    static class Ticket {
        @Id
        private Long number;

        @Version
        private Long version = 0L;

        public String text;
    }

    @Test
    void anIdAndAVersionNeedNoGetter() {
        ModelStore store = open(StoreSettings.defaults().strict(true));
        store.save(store.save(new Ticket()));

        assertThat(store.findById(Ticket.class, 1L).orElseThrow().version).isEqualTo(1);
    }

    record ByText(Long id, @Version String version) {}

    record Pair(@Id int left, @Id int right) {}

    @Test
    void aVersionOfAnotherTypeAndHalfAnIdAreRefused() {
        assertThatThrownBy(() -> withoutJpa().save(new ByText(1L, "a")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@Version");
        assertThatThrownBy(() -> withoutJpa().save(new Pair(1, 2)))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("no id");
        assertThatThrownBy(() -> withJpa().save(new Pair(1, 2)))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@EmbeddedId");
        assertThat(tables()).isEmpty();
    }

    record Country(@Id String code, String name) {}

    @Model(table = "trip")
    record OldTrip(Long id, Place country) {}

    record Place(String code, String name) {}

    @Model(table = "trip")
    record Trip(Long id, Country country) {}

    @Test
    void anObjectThatWasJsonMovesIntoTheTableThatItsIdGivesIt() {
        withoutJpa().save(new OldTrip(1L, new Place("se", "Sweden")));

        assertThat(withoutJpa().findAll(Trip.class)).containsExactly(new Trip(1L, new Country("se", "Sweden")));
    }
}
