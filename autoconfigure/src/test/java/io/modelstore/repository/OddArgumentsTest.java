package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

class OddArgumentsTest extends StoreFixture {

    private static final List<String> TEXTS =
            List.of("ab\0cd", "ab", "", "\0", "cd", "AB\0CD", "é\0\n😀", "ab\0", "a*b");

    record Inner(String text) {}

    record Note(Long id, @Searchable String text, Inner inner) {}

    interface Notes extends ModelRepository<Note, Long> {
        List<Note> findByText(String text);

        List<Note> findByTextEndingWith(String end);

        List<Note> findByTextEndingWithIgnoreCase(String end);

        List<Note> findByInnerTextEndingWith(String end);

        List<Note> findByTextStartingWith(String start);

        List<Note> findByTextContaining(String part);

        List<Note> findByTextLike(String pattern);

        List<Note> findByTextLikeIgnoreCase(String pattern);

        List<Note> findByInnerTextLike(String pattern);

        List<Note> findByTextNotLike(String pattern);

        List<Note> findByTextIsEmpty();
    }

    Notes notes;

    @BeforeEach
    void fill() {
        notes = new ModelRepositoryFactory(store).getRepository(Notes.class);
        notes.saveAll(held(TEXTS).stream()
                .map(text -> new Note(null, text, new Inner(text)))
                .toList());
    }

    private List<String> held(List<String> texts) {
        return texts.stream().filter(engine::holds).toList();
    }

    private void assertFinds(List<Note> found, Predicate<String> expected) {
        assertThat(found)
                .extracting(Note::text)
                .containsExactlyInAnyOrderElementsOf(
                        held(TEXTS).stream().filter(expected).toList());
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    @Test
    void literalKeywordsReadPastANul() {
        for (String part : held(List.of("cd", "ab", "", "\0", "\0cd", "b\0", "😀", "ab\0cd", "xab\0cd"))) {
            assertFinds(notes.findByText(part), part::equals);
            assertFinds(notes.findByTextEndingWith(part), text -> text.endsWith(part));
            assertFinds(notes.findByInnerTextEndingWith(part), text -> text.endsWith(part));
            assertFinds(
                    notes.findByTextEndingWithIgnoreCase(part),
                    text -> lower(text).endsWith(part));
            assertFinds(notes.findByTextStartingWith(part), text -> text.startsWith(part));
            assertFinds(notes.findByTextContaining(part), text -> text.contains(part));
        }
        assertFinds(notes.findByTextIsEmpty(), String::isEmpty);
    }

    @Test
    void likeReadsPastANul() {
        for (String like :
                held(List.of("ab", "%cd", "%ab", "ab_cd", "ab\0%", "%\0%", "_", "", "%", "é___", "a%c%", "a*%"))) {
            String regex = "(?s)" + like.replace("*", "\\*").replace("%", ".*").replace('_', '.');
            assertFinds(notes.findByTextLike(like), text -> text.matches(regex));
            assertFinds(notes.findByInnerTextLike(like), text -> text.matches(regex));
            assertFinds(notes.findByTextNotLike(like), text -> !text.matches(regex));
            assertFinds(
                    notes.findByTextLikeIgnoreCase(like), text -> lower(text).matches(regex));
        }
    }

    @Test
    @SqliteOnly
    void aNullArgumentIsRefusedWithARemedy() {
        ModelTable<Note> table = store.table(Note.class);
        Stream.<Runnable>of(
                        () -> table.findAllById(null),
                        () -> table.query().orderBy(null),
                        () -> table.query().page(null),
                        () -> table.search(null),
                        () -> table.saveEach(null),
                        () -> table.searchRaw(null),
                        () -> table.where(null),
                        () -> table.where("id = 1", (Map<String, ?>) null),
                        () -> store.findAll(null),
                        () -> store.resolve(null),
                        () -> store.saveTo(null),
                        () -> store.loadFrom(null))
                .forEach(call -> assertFails(InvalidDataAccessApiUsageException.class, call, "null. Pass"));
    }
}
