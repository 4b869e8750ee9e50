package io.modelstore.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.mapping.AfterSaveCallback;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;

/** The rows of a {@code saveAll} wait in a batch while its callbacks run, and those cannot tell. */
class AfterSaveCallbacksTest extends StoreFixture {

    AfterSaveCallbacksTest() {
        super("postgres");
    }

    static class Page {
        public Long id;
        public byte[] image = {3};
    }

    static class Letter {
        public Long id;

        @Indexed(unique = true)
        public String subject;

        public byte[] secret = {1, 2};
        public List<String> words = new ArrayList<>(List.of("a"));
        public List<Page> pages = new ArrayList<>(List.of(new Page()));
    }

    private final List<Object> seen = new ArrayList<>();

    private void afterEachSave(Consumer<Letter> action) {
        class Callback implements AfterSaveCallback<Letter> {
            @Override
            public Letter onAfterSave(Letter letter) {
                action.accept(letter);
                return letter;
            }
        }
        reopen(settings.beans(new StaticListableBeanFactory(Map.of("callback", new Callback()))));
    }

    private static List<Letter> letters(String... subjects) {
        return Stream.of(subjects)
                .map(subject -> {
                    Letter letter = new Letter();
                    letter.subject = subject;
                    return letter;
                })
                .toList();
    }

    @Test
    void oneThatTurnsToTheStoreFindsItsRowAndNoLaterOne() {
        afterEachSave(letter -> {
            if (!letter.subject.equals("a")) {
                seen.add(store.table(Letter.class).count());
                seen.add(load(Letter.class, letter.id).subject);
            }
        });

        store.saveAll(letters("a", "b", "c"));

        assertThat(seen).containsExactly(2L, "b", 3L, "c");
    }

    @Test
    void soDoesOneThatUsesJdbc() {
        afterEachSave(letter -> {
            if (!letter.subject.equals("a")) {
                JdbcTemplate jdbc = new JdbcTemplate(engine.dataSource());
                seen.add(jdbc.queryForObject("select count(*) from \"Letter\"", Long.class));
            }
        });

        store.saveAll(letters("a", "b", "c", "d"));

        assertThat(seen).containsExactly(2L, 3L, 4L);
    }

    @Test
    void whatItChangesInTheObjectsIsNotSaved() {
        afterEachSave(letter -> {
            letter.subject = "changed";
            letter.words.clear();
            Arrays.fill(letter.secret, (byte) 0);
            Arrays.fill(letter.pages.remove(0).image, (byte) 0);
        });

        store.saveAll(letters("a", "b", "c"));

        assertThat(store.findAll(Letter.class))
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes("(.*\\.)?id")
                .isEqualTo(letters("a", "b", "c"));
    }

    @Test
    void aRowThatTheServerRefusesUndoesTheWholeCall() {
        afterEachSave(letter -> seen.add(letter.subject));
        store.saveAll(letters("taken"));

        assertFails(DuplicateKeyException.class, () -> store.saveAll(letters("a", "taken", "c")), "Letter");
    }
}
