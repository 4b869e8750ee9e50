package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.mapping.AfterConvertCallback;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.data.repository.NoRepositoryBean;

/** A projection has the values of the loaded model, also where the model's code changes what is stored. */
class ProjectionValuesTest extends StoreFixture {

    record Name(String name) {}

    interface Named {
        @Nullable
        String getName();
    }

    @NoRepositoryBean
    interface Projecting<T> extends ModelRepository<T, Long> {
        <P> List<P> findAllBy(Class<P> type);
    }

    private <R> R repository(Class<R> type) {
        return new ModelRepositoryFactory(store).getRepository(type);
    }

    /** Saves the model, and changes its row as another program would. */
    private <T> void assertName(Class<? extends Projecting<T>> type, T model, String change, String expected) {
        Projecting<T> models = repository(type);
        models.save(model);
        engine.execute("UPDATE \"" + model.getClass().getSimpleName() + "\" SET " + change);

        assertThat(models.findAllBy(Name.class)).containsExactly(new Name(expected));
        assertThat(models.findAllBy(Named.class)).extracting(Named::getName).containsExactly(expected);
    }

    record Trimmed(Long id, String name) {
        Trimmed {
            name = name.strip();
        }
    }

    interface Trimmeds extends Projecting<Trimmed> {}

    record Defaulted(Long id, String name) {
        Defaulted(Long id, String name) {
            this.id = id;
            this.name = id == 1 && name == null ? "none" : name;
        }
    }

    interface Defaulteds extends Projecting<Defaulted> {}

    @Test
    void aConstructorMayChangeTheValue() {
        assertName(Trimmeds.class, new Trimmed(1L, "a"), "name = ' b '", "b");
        assertName(Defaulteds.class, new Defaulted(1L, "a"), "name = NULL", "none");
    }

    record Sorted(Long id, List<String> tags) {
        Sorted {
            Collections.sort(tags);
        }
    }

    record Tags(List<String> tags) {}

    interface Sorteds extends Projecting<Sorted> {}

    @Test
    void aConstructorMayEditTheValue() {
        store.save(new Sorted(1L, new ArrayList<>(List.of("a"))));
        engine.execute("UPDATE \"Sorted\" SET tags = '[\"b\",\"a\"]'");

        assertThat(repository(Sorteds.class).findAllBy(Tags.class)).containsExactly(new Tags(List.of("a", "b")));
    }

    static class Bean {
        public Long id;
        String name = "first";

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }
    }

    static class Masked extends Bean {
        @Override
        public String getName() {
            return Objects.requireNonNullElse(name, "none");
        }
    }

    static class Guarded extends Bean {
        @Override
        public void setName(String name) {
            if (name != null) {
                this.name = name;
            }
        }
    }

    static class Overwritten extends Bean {
        private boolean secret;

        public boolean isSecret() {
            return secret;
        }

        public void setSecret(boolean secret) {
            this.secret = secret;
            name = secret ? "hidden" : name;
        }
    }

    static class Delegating extends Bean {
        private boolean secret;

        public boolean isSecret() {
            return secret;
        }

        public void setSecret(boolean secret) {
            this.secret = secret;
            setName(secret ? "hidden" : getName());
        }
    }

    static class Called extends Bean {}

    static class Greeting implements AfterConvertCallback<Called> {
        @Override
        public Called onAfterConvert(Called model) {
            model.name = "Dear " + model.name;
            return model;
        }
    }

    interface Maskeds extends Projecting<Masked> {}

    interface Guardeds extends Projecting<Guarded> {}

    interface Overwrittens extends Projecting<Overwritten> {}

    interface Delegatings extends Projecting<Delegating> {}

    interface Calleds extends Projecting<Called> {}

    @Test
    void aGetterOrSetterMayChangeTheValue() {
        assertName(Maskeds.class, new Masked(), "name = NULL", "none");
        assertName(Guardeds.class, new Guarded(), "name = NULL", "first");
    }

    @Test
    void anotherSetterMayChangeTheValue() {
        assertName(Overwrittens.class, new Overwritten(), "secret = true", "hidden");
        assertName(Delegatings.class, new Delegating(), "secret = true", "hidden");
    }

    @Test
    void aCallbackMayChangeTheValue() {
        try (GenericApplicationContext beans = new GenericApplicationContext()) {
            beans.registerBean(Greeting.class, Greeting::new);
            beans.refresh();
            reopen(settings.beans(beans));

            assertName(Calleds.class, new Called(), "name = 'b'", "Dear b");
        }
    }

    record Part(Long id, String name) {}

    static class Holder extends Bean {
        public List<Part> parts = List.of(new Part(1L, "part"));
    }

    interface Holders extends Projecting<Holder> {}

    @Test
    void aPlainBeanIsNotLoaded() {
        assertName(Holders.class, new Holder(), "name = NULL", null);

        assertThat(statementsOf(() -> repository(Holders.class).findAllBy(Name.class)))
                .isNotEmpty()
                .noneMatch(sql -> sql.contains("\"Part\""));
    }

    sealed interface Pet {
        Long id();

        String name();
    }

    record Cat(Long id, String name) implements Pet {}

    record Dog(Long id, String name) implements Pet {
        Dog {
            name = name.strip();
        }
    }

    interface Pets extends Projecting<Pet> {}

    interface Cats extends Projecting<Cat> {}

    @Test
    void eachSubtypeHasItsSay() {
        repository(Pets.class).saveAll(List.of(new Cat(1L, "a"), new Dog(2L, "b")));
        engine.execute("UPDATE \"Pet\" SET name = ' c '");

        assertThat(repository(Pets.class).findAllBy(Named.class))
                .extracting(Named::getName)
                .containsExactly(" c ", "c");
        assertThat(repository(Cats.class).findAllBy(Name.class)).containsExactly(new Name(" c "));
    }

    record Order(Long id, Trimmed item) {}

    record Line(String itemName) {}

    interface Orders extends Projecting<Order> {}

    @Test
    void aReferencedModelMayChangeTheValue() {
        store.save(new Order(1L, new Trimmed(1L, "a")));
        engine.execute("UPDATE \"Trimmed\" SET name = ' b '");

        assertThat(repository(Orders.class).findAllBy(Line.class)).containsExactly(new Line("b"));
    }

    record Event(Long id, String name, Instant at) {}

    record When(String name, Instant at) {}

    interface Events extends Projecting<Event> {}

    @Test
    @SqliteOnly
    void anExistingTableIsReadInItsOwnForms() {
        engine.execute("CREATE TABLE Event (id INTEGER PRIMARY KEY, name NUMERIC, at INTEGER)");
        engine.execute("INSERT INTO Event VALUES (1, 12, 1700000000)");

        assertThat(repository(Events.class).findAllBy(When.class))
                .containsExactly(new When("12", Instant.ofEpochSecond(1_700_000_000)));
    }
}
