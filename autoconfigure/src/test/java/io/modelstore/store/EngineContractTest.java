package io.modelstore.store;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Sort;

/** What the code that all engines share takes for granted. SQLite gives it by itself, and another engine may not. */
class EngineContractTest extends StoreFixture {

    private static final int WORKERS = 4;
    private static final int ROUNDS = 10;

    record Note(Long id, String text) {}

    record Page(Long id, @Version Long version, String text) {}

    record Shelf(Long id, List<Note> notes) {}

    record Account(Long id, @Indexed(unique = true) String email) {}

    /** The long names differ only after their 63rd byte, where PostgreSQL cuts a name. */
    record Survey(
            Long id,
            String user,
            @Indexed String firstName,
            @Indexed String theAnswerThatWasGivenToTheQuestionOnTheVeryLastPageOfTheSurveyInSpring,
            @Indexed String theAnswerThatWasGivenToTheQuestionOnTheVeryLastPageOfTheSurveyInAutumn,
            List<Note> theNotesThatWereTakenOnTheQuestionOnTheVeryLastPageOfTheSurveyMadeInSpring,
            List<Note> theNotesThatWereTakenOnTheQuestionOnTheVeryLastPageOfTheSurveyMadeInAutumn) {}

    private final ExecutorService threads = Executors.newFixedThreadPool(WORKERS);

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void generatedIdsNeverOverwriteAnotherThreadsRows() throws Exception {
        List<Note> saved = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            // An id that the caller chose is one that a sequence has not seen.
            long highest = saved.stream().mapToLong(Note::id).max().orElse(0);
            saved.add(store.save(new Note(highest + 1, "chosen")));
            together(worker -> store.saveAll(List.of(new Note(null, "a" + worker), new Note(null, "b" + worker))))
                    .forEach(saved::addAll);
        }

        assertThat(saved).extracting(Note::id).doesNotHaveDuplicates();
        assertThat(store.findAll(Note.class)).containsExactlyInAnyOrderElementsOf(saved);
    }

    @Test
    void oneOfSeveralSavesOfAVersionWins() throws Exception {
        // The first round races for a row that is not there yet.
        Long version = null;
        for (long round = 0; round < ROUNDS; round++) {
            Long loaded = version;
            Page winner = onlyWinner(
                    OptimisticLockingFailureException.class,
                    worker -> store.save(new Page(1L, loaded, "by " + worker)));

            assertThat(winner.version()).isEqualTo(round);
            assertThat(store.findAll(Page.class)).containsExactly(winner);
            version = winner.version();
        }
    }

    @Test
    void oneOfSeveralInsertsOfAnIdWins() throws Exception {
        ModelTable<Note> notes = store.table(Note.class);
        for (long round = 0; round < ROUNDS; round++) {
            long id = round;
            Note winner = onlyWinner(DuplicateKeyException.class, worker -> notes.insert(new Note(id, "by " + worker)));

            assertThat(notes.findById(id)).contains(winner);
        }
    }

    @Test
    void savesOfOneCollectionNeverMix() throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            List<Shelf> saved = together(worker -> store.save(new Shelf(1L, newNotes(worker + 1))));

            assertThat(load(Shelf.class, 1L)).isIn(saved);
        }
    }

    @Test
    void aTransactionGoesOnAfterARefusedDelete() {
        Note held = new Note(1L, "held");
        store.save(new Shelf(1L, List.of(held)));

        store.inTransaction(() -> {
            store.save(new Note(2L, "before"));
            assertFails(
                    DataIntegrityViolationException.class,
                    () -> store.table(Note.class).delete(held),
                    "Note 1",
                    "still refers to it");
            store.save(new Note(3L, "after"));
        });
        reopen();

        assertThat(store.findAll(Note.class))
                .extracting(Note::text)
                .containsExactlyInAnyOrder("held", "before", "after");
    }

    @Test
    void aTransactionGoesOnAfterARefusedSave() {
        Account before = new Account(1L, "ann@example.com");
        Account after = new Account(4L, "bob@example.com");
        List<Account> clashing = List.of(new Account(2L, after.email()), new Account(3L, before.email()));

        store.inTransaction(() -> {
            store.save(before);
            assertFails(DuplicateKeyException.class, () -> store.saveAll(clashing), "Account");
            store.save(after);
        });
        reopen();

        assertThat(store.findAll(Account.class)).containsExactlyInAnyOrder(before, after);
    }

    @Test
    void nullsSortFirstAndTextByCodePoint() {
        // UTF-16 would put the last two the other way round, and a locale would mix the cases.
        List<String> texts =
                new ArrayList<>(List.of("", " b", "10", "9", "B", "Z", "_", "a", "z", "É", "é", "Ａ", "😀"));
        texts.add(0, null);
        ModelTable<Note> notes = store.table(Note.class);
        List<String> reversed = new ArrayList<>(texts);
        Collections.reverse(reversed);
        reversed.forEach(text -> notes.save(new Note(null, text)));

        assertThat(notes.query().orderBy(Sort.by("text")).list())
                .extracting(Note::text)
                .isEqualTo(texts);
        assertThat(notes.query().orderBy(Sort.by("text").descending()).list())
                .extracting(Note::text)
                .isEqualTo(reversed);
    }

    @Test
    void namesMayBeLongAndOfMixedCase() {
        String table = "SurveysOfCustomers".repeat(4);
        Survey first =
                new Survey(1L, "ann", "Ann", "yes", "no", List.of(new Note(1L, "a")), List.of(new Note(2L, "b")));
        Survey second = new Survey(1L, "bob", "Bob", "no", "yes", List.of(new Note(2L, "b")), List.of());
        store.table(table + "North", Survey.class).save(first);
        store.table(table + "South", Survey.class).save(second);
        reopen();

        ModelTable<Survey> north = store.table(table + "North", Survey.class);
        String answer = "theAnswerThatWasGivenToTheQuestionOnTheVeryLastPageOfTheSurveyIn";
        assertThat(north.where("firstName = ? and FIRSTNAME = ?", "Ann", "Ann").list())
                .containsExactly(first);
        assertThat(north.where(answer + "Spring = ?", "yes").list()).containsExactly(first);
        assertThat(north.where(answer + "Autumn = ?", "yes").list()).isEmpty();
        assertThat(store.table(table + "SOUTH", Survey.class).findAll()).containsExactly(second);
    }

    private static List<Note> newNotes(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Note(null, i + " of " + count))
                .toList();
    }

    /** The result of the one worker that is not refused in this way. */
    private <R> R onlyWinner(Class<? extends DataAccessException> refusal, IntFunction<R> work) throws Exception {
        List<Optional<R>> results = together(worker -> {
            try {
                return Optional.of(work.apply(worker));
            } catch (DataAccessException e) {
                assertThat(e).isInstanceOf(refusal);
                return Optional.empty();
            }
        });
        List<R> winners = results.stream().flatMap(Optional::stream).toList();
        assertThat(winners).hasSize(1);
        return winners.get(0);
    }

    /** Starts all workers at once, and gives each one's result or throws its failure. */
    private <R> List<R> together(IntFunction<R> work) throws Exception {
        CyclicBarrier start = new CyclicBarrier(WORKERS);
        List<Callable<R>> workers = new ArrayList<>();
        for (int i = 0; i < WORKERS; i++) {
            int worker = i;
            workers.add(() -> {
                start.await();
                return work.apply(worker);
            });
        }
        List<R> results = new ArrayList<>();
        for (Future<R> result : threads.invokeAll(workers, 1, MINUTES)) {
            results.add(result.get());
        }
        return results;
    }
}
