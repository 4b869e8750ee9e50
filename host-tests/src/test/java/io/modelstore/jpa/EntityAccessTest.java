package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Table;
import jakarta.persistence.Transient;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;

/** Which members of an entity are stored, and under which names. */
class EntityAccessTest {

    private final Database database = Database.inMemory();
    private final ModelStore store =
            new SqliteModelStore(database, StoreSettings.defaults().jpaAnnotations(true));

    @AfterEach
    void close() {
        database.close();
    }

    @MappedSuperclass
    abstract static class Coded {
        @Id
        private String code;

        Coded(String code) {
            this.code = code;
        }
    }

    @Entity
    @Table(name = "ShopUsers")
    @JsonIgnoreProperties("uuid")
    static class User extends Coded {
        private String uuid;

        @JsonProperty("name")
        private String firstName;

        @JsonIgnore
        @Column(name = "pwHash")
        private String password;

        private boolean isActive;

        protected User() {
            super(null);
        }

        public User(String code, String uuid, String firstName, String password) {
            super(code);
            this.uuid = uuid;
            this.firstName = firstName;
            this.password = "hash of " + password;
            this.isActive = true;
        }

        public String getFirstName() {
            return "Dear " + firstName;
        }

        public void setPassword(String password) {
            this.password = "hash of " + password;
        }

        public boolean isActive() {
            return isActive;
        }

        @JsonProperty
        public String getGreeting() {
            return "Hello";
        }
    }

    @Test
    void anEntityIsItsFieldsInSnakeCaseWhateverJacksonIsTold() {
        User user = new User("a", "u1", "Ada", "secret");
        store.save(new User("a", "u0", "Old", "old"));
        store.save(user);

        assertThat(columnsOf("shop_users"))
                .containsExactlyInAnyOrder("code", "uuid", "first_name", "pw_hash", "is_active");
        assertThat(store.findAll(User.class))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(user);
    }

    @Entity(name = "WeatherReading")
    static class Reading {
        private Long key;
        private int tenths;

        @Id
        public Long getId() {
            return key;
        }

        protected void setId(Long id) {
            key = id;
        }

        @Column(name = "degrees")
        double getCelsius() {
            return tenths / 10.0;
        }

        void setCelsius(double celsius) {
            tenths = (int) Math.round(celsius * 10);
        }

        @Transient
        public boolean isFreezing() {
            return tenths < 0;
        }
    }

    @Test
    void anIdOnAGetterMapsTheEntityByItsGetters() {
        Reading reading = new Reading();
        reading.setCelsius(21.5);
        store.save(reading);

        assertThat(columnsOf("weather_reading")).containsExactlyInAnyOrder("id", "degrees");
        assertThat(store.findById(Reading.class, 1L).orElseThrow().tenths).isEqualTo(215);
    }

    @MappedSuperclass
    abstract static sealed class Part<K> permits Bolt, Nut {
        @Id
        K id;
    }

    @Entity(name = "Bolt")
    static final class Bolt extends Part<Long> {}

    @Entity(name = "Nut")
    static final class Nut extends Part<Long> {}

    @Test
    void eachEntityUnderASealedGenericSuperclassHasItsOwnTable() {
        store.saveAll(List.of(new Bolt(), new Nut()));

        assertThat(columnsOf("bolt")).containsExactly("id");
        assertThat(store.findById(Nut.class, 1L)).isPresent();
    }

    private List<String> columnsOf(String table) {
        return new JdbcTemplate(database.dataSource())
                .queryForList("select name from pragma_table_info(?)", String.class, table);
    }
}
