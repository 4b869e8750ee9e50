package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

class VersionTest extends StoreFixture {

    record Label(String id) {}

    record Page(String id, @Version Long version, String text, List<Label> labels) {}

    record Folder(String id, @Version int version, Page page) {}

    @Test
    void aStaleCopyIsNeitherSavedNorDeleted() {
        Page first = store.save(new Page("p", null, "one", null));
        Page second = store.save(new Page("p", first.version, "two", null));
        reopen();

        assertThat(List.of(first.version, second.version)).containsExactly(0L, 1L);
        for (Page stale : List.of(first, new Page("p", null, "new", null))) {
            assertThatThrownBy(() -> store.save(stale))
                    .isInstanceOf(OptimisticLockingFailureException.class)
                    .hasMessageContainingAll("Page p", "version");
            assertThatThrownBy(() -> store.table(Page.class).delete(stale))
                    .isInstanceOf(OptimisticLockingFailureException.class);
        }
        assertThat(store.findAll(Page.class)).containsExactly(second);

        store.table(Page.class).delete(second);
        assertThatThrownBy(() -> store.save(second))
                .isInstanceOf(OptimisticLockingFailureException.class)
                .hasMessageContaining("deleted");
        assertThat(store.table(Page.class).insert(second)).isEqualTo(second);
    }

    @Test
    void aNestedVersionRisesOnlyWithAChange() {
        Page page = new Page("p", null, "text", List.of(new Label("a")));
        List<Folder> saved = store.saveAll(List.of(new Folder("f", 0, page), new Folder("g", 0, page)));
        assertThat(saved)
                .extracting(Folder::version, folder -> folder.page.version)
                .containsOnly(org.assertj.core.groups.Tuple.tuple(1, 0L));

        Folder relabelled = store.save(new Folder("f", 1, new Page("p", 0L, "text", List.of(new Label("b")))));

        assertThat(relabelled.page.version).isEqualTo(1);
        assertThatThrownBy(() -> store.save(saved.get(1))).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(store.findById(Folder.class, "f")).contains(relabelled);
    }

    @Test
    void saveAllChecksEachElementAgainstTheOneBefore() {
        Page page = store.save(new Page("p", null, "one", null));

        assertThatThrownBy(() -> store.saveAll(List.of(page, page)))
                .isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(store.findAll(Page.class)).containsExactly(page);
    }

    @Test
    void modelsThatAreCheckedTogetherSeeTheEarlierOnesOfTheirList() {
        record Tally(Long id, @Version Long version, int count) {}
        Tally first = store.save(new Tally(1L, null, 0));
        Tally other = new Tally(2L, null, 0);

        assertFails(
                OptimisticLockingFailureException.class, () -> store.saveAll(List.of(first, other, first)), "Tally 1");
        assertFails(
                OptimisticLockingFailureException.class, () -> store.saveAll(List.of(other, first, other)), "Tally 2");

        store.saveAll(List.of(first, other, new Tally(1L, 1L, 7)));
        assertThat(store.findAll(Tally.class)).containsExactly(new Tally(1L, 2L, 7), new Tally(2L, 0L, 0));
    }
}
