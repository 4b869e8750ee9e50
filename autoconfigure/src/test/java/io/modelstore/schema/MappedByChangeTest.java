package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.MappedBy;
import io.modelstore.Ref;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MappedByChangeTest extends StoreFixture {

    static final class Plain {
        record Dept(long id, List<Emp> staff) {}

        record Emp(long id) {}
    }

    static final class Mapped {
        record Dept(long id, @MappedBy("dept") List<Emp> staff) {}

        record Emp(long id, Ref<Dept> dept) {}
    }

    static final class Shared {
        record Dept(long id, @MappedBy("depts") List<Emp> staff) {}

        record Emp(long id, List<Ref<Dept>> depts) {}
    }

    private static Plain.Dept dept(long id, long... staff) {
        return new Plain.Dept(id, LongStream.of(staff).mapToObj(Plain.Emp::new).toList());
    }

    @Test
    void theElementsStayWhenItComesAndGoes() {
        store.saveAll(List.of(dept(1, 1, 2), dept(2, 3), dept(3)));
        reopen();
        assertThat(load(Mapped.Dept.class, 1).staff())
                .extracting(Mapped.Emp::id)
                .containsExactly(1L, 2L);
        store.save(new Mapped.Emp(1, Ref.to(Mapped.Dept.class, 2)));
        store.table(Mapped.Emp.class).deleteById(2);

        for (int start = 0; start < 2; start++) {
            reopen();
            assertThat(store.findAll(Plain.Dept.class)).containsExactly(dept(1), dept(2, 1, 3), dept(3));
        }
        store.save(dept(2, 3));
        reopen();
        assertThat(load(Mapped.Dept.class, 2).staff())
                .extracting(Mapped.Emp::id)
                .containsExactly(3L);
    }

    @Test
    void anElementWithTwoHoldersNeedsACollectionAtItsEnd() {
        store.saveAll(List.of(dept(1, 1, 2), dept(2, 2)));
        reopen();
        assertFails(SchemaMismatchException.class, () -> store.findAll(Mapped.Dept.class), "Dept.staff", "2 holds 2");

        reopen();
        assertThat(load(Shared.Emp.class, 2).depts()).extracting(Ref::id).containsExactly(1L, 2L);
        store.save(new Shared.Emp(1, List.of(Ref.to(Shared.Dept.class, 2))));
        reopen();
        assertThat(store.findAll(Plain.Dept.class)).containsExactly(dept(1, 2), dept(2, 1, 2));
    }
}
