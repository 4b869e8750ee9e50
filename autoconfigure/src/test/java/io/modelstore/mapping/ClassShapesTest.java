package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Inline;
import io.modelstore.ModelTable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonPOJOBuilder;

/** The ways in which Jackson builds objects, each as a table and inside JSON. */
class ClassShapesTest extends StoreFixture {

    abstract static class Base<K, V> {
        private K id;
        private V payload;

        public K getId() {
            return id;
        }

        public void setId(K id) {
            this.id = id;
        }

        public V getPayload() {
            return payload;
        }

        public void setPayload(V payload) {
            this.payload = payload;
        }
    }

    record Tag(Long id, String label) {}

    static class Bean extends Base<Long, List<Instant>> {
        private final List<Tag> tags = new ArrayList<>();
        private final Set<String> words = new TreeSet<>();
        private String nick;
        public String preset = "default";

        public List<Tag> getTags() {
            return Collections.unmodifiableList(tags);
        }

        public Set<String> getWords() {
            return words;
        }

        public Optional<String> getNick() {
            return Optional.ofNullable(nick);
        }

        public void setNick(String nick) {
            this.nick = nick;
        }
    }

    static final class Constructed {
        private final Long id;
        private final String name;

        public Constructed(Long id, String name) {
            this.id = id;
            this.name = name;
        }

        public Long getId() {
            return id;
        }

        public String getName() {
            return name;
        }
    }

    @JsonDeserialize(builder = Built.Maker.class)
    static final class Built {
        private final String id;
        private final int size;

        private Built(String id, int size) {
            this.id = id;
            this.size = size;
        }

        public String getId() {
            return id;
        }

        public int getSize() {
            return size;
        }

        @JsonPOJOBuilder(withPrefix = "", buildMethodName = "make")
        static final class Maker {
            private String id;
            private int size;

            public Maker id(String value) {
                id = value;
                return this;
            }

            public Maker size(int value) {
                size = value;
                return this;
            }

            public Built make() {
                return new Built(id, size);
            }
        }
    }

    record Everything(
            long id,
            Bean bean,
            Constructed constructed,
            Built built,
            @Inline Bean beanJson,
            @Inline Constructed constructedJson,
            @Inline List<Built> builtJson) {}

    static Bean bean(Long id) {
        Bean bean = new Bean();
        bean.setId(id);
        bean.setPayload(List.of(Instant.ofEpochSecond(1, 2)));
        bean.tags.add(new Tag(id, "t"));
        bean.getWords().add("w");
        bean.setNick("n");
        bean.preset = null;
        return bean;
    }

    @Test
    void beansConstructorsAndBuilders() {
        Everything saved = store.save(new Everything(
                1,
                bean(null),
                new Constructed(null, "c"),
                new Built(null, 3),
                bean(7L),
                new Constructed(8L, "j"),
                List.of(new Built("b", 4))));
        reopen();

        assertThat(List.of(saved.bean.getId(), saved.bean.getTags().get(0).id(), saved.constructed.getId()))
                .containsOnly(1L);
        assertThat(saved.built.getId()).isNotNull();
        assertThat(store.findAll(Everything.class).get(0))
                .usingRecursiveComparison()
                .isEqualTo(saved);
        assertThat(column("select id from Bean")).containsExactly(1L);
    }

    /** What Lombok's Value and Kotlin's data classes compile to. */
    static final class Flagged {
        private final long id;
        private final boolean isActive;

        public Flagged(long id, boolean isActive) {
            this.id = id;
            this.isActive = isActive;
        }

        public long getId() {
            return id;
        }

        public boolean isActive() {
            return isActive;
        }
    }

    @Test
    void aFieldNamedLikeItsIsGetterIsStored() {
        record Flags(long id, Flagged table, @Inline Flagged json) {}

        Flags loaded = reloaded(new Flags(1, new Flagged(1, true), new Flagged(2, true)));

        assertThat(List.of(loaded.table, loaded.json)).allMatch(Flagged::isActive);
        assertThat(store.table(Flagged.class)
                        .where("active")
                        .orderBy(Sort.by("isActive"))
                        .count())
                .isEqualTo(1);
    }

    static class Animal {
        public String id = "a";
    }

    static class Dog extends Animal {
        public int tricks;
    }

    @Test
    void anUndeclaredSubclassIsNeverSliced() {
        record Kennel(long id, Animal resident, @Inline List<Animal> visitors) {}

        assertRefused(new Kennel(1, new Dog(), null), "Dog", "declared subtype");
        assertRefused(new Kennel(1, null, List.of(new Dog())), "Kennel.visitors", "Dog would come back as");
        assertThatThrownBy(() -> store.table(Animal.class).save(new Dog()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("declared subtype");
    }

    static class Hashing {
        public long id;
        private String password;

        public String getPassword() {
            return password;
        }

        public void setPassword(String plain) {
            password = plain == null ? null : "hash:" + plain;
        }
    }

    @Test
    void aClassThatAltersAValueOnEachLoadIsRefused() {
        record Prefixed(long id, String code) {
            Prefixed {
                code = "X" + code;
            }
        }
        Hashing account = store.save(new Hashing());
        account.setPassword("secret");

        assertRefused(account, "Hashing", "'password'");
        assertRefused(new Prefixed(1, "a"), "Prefixed", "'code'");
    }

    class Inner {
        public long id;
    }

    static class NoCreator {
        public final int number;

        private NoCreator(int first, int second) {
            number = first + second;
        }
    }

    @Test
    void whatCouldNotBeReadIsRefused() {
        record Holds(
                long id,
                NoCreator value,
                Runnable task,
                Collection<String> words,
                SortedSet<String> sorted,
                Optional<String> maybe) {}
        record Loads(long id, Class<?> type) {}
        SortedSet<String> reversed = new TreeSet<>(Comparator.reverseOrder());

        assertRefused(new Inner(), "Inner", "static");
        assertRefused(
                new Holds(1, new NoCreator(1, 2), null, null, null, Optional.empty()), "Holds.value", "read back");
        assertRefused(new Holds(1, null, () -> {}, null, null, Optional.empty()), "Holds.task");
        assertRefused(new Holds(1, null, null, Set.of("a"), null, Optional.empty()), "Holds.words");
        assertRefused(new Holds(1, null, null, null, reversed, Optional.empty()), "Holds.sorted", "comparator");
        assertRefused(new Holds(1, null, null, null, null, null), "Holds.maybe", "Optional.empty()");
        assertRefused(new Loads(1, String.class), "Loads.type", "never loaded");
    }

    @Test
    void awkwardNamesWork() {
        record Part(String id) {}
        record Awkward(
                String id,
                int order,
                String group,
                long rowid,
                String oid,
                String holder,
                int position,
                String key,
                String value,
                @JsonProperty("first \"name\"") String first,
                @JsonProperty("a.b`c") List<Part> parts,
                @JsonProperty("_type") String type,
                BigDecimal t) {}
        Awkward model =
                new Awkward("x", 1, "g", 99, "o", "h", 2, "k", "v", "f", List.of(new Part("p")), "t", BigDecimal.ONE);
        for (String name : List.of("select \"from\"", "t", "j", "excluded")) {
            ModelTable<Awkward> table = store.table(name, Awkward.class);
            table.saveAll(List.of(model));
            table.save(model);

            assertThat(table
                            .where("\"order\" = ? and rowid = 99 and \"first \"\"name\"\"\" = 'f'", 1)
                            .orderBy(Sort.by("group"))
                            .stream())
                    .containsExactly(model);
            assertThat(table.findAllById(List.of("x"))).containsExactly(model);
            assertThat(table.deleteById("x")).isTrue();
        }
    }

    @Test
    @SqliteOnly
    void namesThatSqliteCannotTellApartAreRefused() {
        record Twins(
                long id, String url, @JsonProperty("URL") String shouted) {}
        record Reserved(long id, @JsonProperty("_rowid_") int row) {}

        assertRefused(new Twins(1, "a", "b"), "'URL'", "'url'", "@JsonProperty");
        assertRefused(new Reserved(1, 2), "_rowid_", "@JsonProperty");
    }
}
