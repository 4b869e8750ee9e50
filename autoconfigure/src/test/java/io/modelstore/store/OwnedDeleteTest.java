package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

/** An owned child goes when its last owner lets go of it, and no sooner. */
class OwnedDeleteTest extends StoreFixture {

    record Part(String id) {}

    record Kit(String id, @Owned Part main) {}

    record Box(String id, @Owned List<Part> parts) {}

    private static final Part A = new Part("a");
    private static final Part B = new Part("b");

    @Test
    void aDeleteByQueryTakesTheChildrenOfTheSelectedOwnersAlong() {
        store.saveAll(List.of(new Kit("1", A), new Kit("2", B)));

        assertThat(store.table(Kit.class).where("id = '1'").delete()).isEqualTo(1);
        assertThat(store.findAll(Part.class)).containsExactly(B);
    }

    @Test
    void aChildThatIsCutOffTheEndOfAListGoes() {
        store.save(new Box("1", List.of(A, B)));
        Box shorter = store.save(new Box("1", List.of(A)));

        assertThat(store.findAll(Box.class)).containsExactly(shorter);
        assertThat(store.findAll(Part.class)).containsExactly(A);
    }

    @Test
    void aChildOfTwoOwnersGoesWithTheSecond() {
        store.saveAll(List.of(new Kit("1", A), new Box("1", List.of(A))));
        store.table(Kit.class).deleteAll();
        assertThat(store.findAll(Box.class)).containsExactly(new Box("1", List.of(A)));

        store.table(Box.class).deleteAll();
        assertThat(store.findAll(Part.class)).isEmpty();
    }

    @Test
    void deletingTheTargetOfARefIsRefusedAtOnceAndTheTransactionGoesOn() {
        record Hint(String id, Ref<Part> part) {}
        store.saveAll(List.of(A, new Hint("h", Ref.to(Part.class, "a"))));
        store.inTransaction(() -> {
            assertFails(
                    DataIntegrityViolationException.class,
                    () -> store.table(Part.class).deleteById("a"),
                    "Hint");
            store.save(B);
        });

        assertThat(store.findAll(Part.class)).containsExactly(A, B);
    }

    @Test
    void anOwnerWithAVersionIsDeletedOnlyInItsLastOne() {
        record Crate(
                @Version Long version, String id, @Owned Part part) {}
        ModelTable<Crate> crates = store.table(Crate.class);
        Crate stale = crates.save(new Crate(null, "c", A));
        Crate current = crates.save(stale);
        assertFails(OptimisticLockingFailureException.class, () -> crates.delete(stale), "Crate c");

        assertThat(crates.delete(current)).isTrue();
        assertThat(crates.delete(current)).isFalse();
    }

    @Test
    void aStrictStoreKeepsAChildFromBeingOverwrittenThroughAnotherOwner() {
        record Line(int id, String text) {}
        record Bill(String id, @Owned List<Line> lines) {}
        reopen(settings.strict(true));
        store.save(new Bill("1", List.of(new Line(1, "tea"))));

        assertRefused(new Bill("2", List.of(new Line(1, "jam"))), "different child");
        store.saveAll(List.of(new Bill("2", List.of(new Line(1, "jam"))), new Bill("1", List.of())));
        assertThat(store.findAll(Line.class)).containsExactly(new Line(1, "jam"));
    }
}
