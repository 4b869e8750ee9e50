package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.mapping.BeforeSaveCallback;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;
import org.springframework.jdbc.core.JdbcTemplate;

/** A callback that turns to the database in the middle of a {@code saveAll} finds all that came before it. */
class BulkSaveCallbacksTest extends StoreFixture {

    record Entry(Long id, @Version Long version, String name) {}

    private static List<Entry> entries() {
        return LongStream.rangeClosed(1, 5)
                .mapToObj(id -> new Entry(id, null, "entry " + id))
                .toList();
    }

    private void beforeSaving(long id, Consumer<Entry> step) {
        class Callback implements BeforeSaveCallback<Entry> {
            @Override
            public Entry onBeforeSave(Entry entry) {
                if (entry.id() == id) {
                    step.accept(entry);
                }
                return entry;
            }
        }
        reopen(settings.beans(new StaticListableBeanFactory(Map.of("callback", new Callback()))));
    }

    @Test
    void theStoreHasTheEarlierModels() {
        List<Object> found = new ArrayList<>();
        beforeSaving(4, entry -> store.findAll(Entry.class).forEach(earlier -> found.add(earlier.id())));

        store.saveAll(entries());

        assertThat(found).containsExactly(1L, 2L, 3L);
    }

    @Test
    void soDoesJdbcCode() {
        List<Long> found = new ArrayList<>();
        beforeSaving(
                4,
                entry -> found.addAll(new JdbcTemplate(engine.dataSource())
                        .queryForList("select id from \"Entry\" order by id", Long.class)));

        store.saveAll(entries());

        assertThat(found).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aLaterModelIsCheckedAgainstWhatTheCallbackWrote() {
        List<Entry> saved = store.saveAll(entries());
        beforeSaving(3, entry -> store.save(saved.get(4)));

        assertFails(OptimisticLockingFailureException.class, () -> store.saveAll(saved), "Entry 5");
    }

    @Test
    void aCallbackCannotSwallowTheRefusalOfAnEarlierModel() {
        store.saveAll(entries());
        engine.execute("create table \"Log\" (id integer primary key, name text check (name <> 'bad'))");
        record Log(Long id, String name) {}
        class Callback implements BeforeSaveCallback<Log> {
            @Override
            public Log onBeforeSave(Log log) {
                try {
                    if (log.id() == 2) {
                        store.findAll(Entry.class);
                    }
                } catch (DataAccessException e) {
                    return log;
                }
                return log;
            }
        }
        reopen(settings.beans(new StaticListableBeanFactory(Map.of("callback", new Callback()))));
        store.save(new Log(9L, "first"));

        assertFails(
                DataIntegrityViolationException.class,
                () -> store.saveAll(List.of(new Log(1L, "bad"), new Log(2L, "good"))),
                "Log");
    }
}
