package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.MappedBy;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;

/** The examples of docs/relations.md. */
class RelationsExamplesTest extends StoreFixture {

    static class Person {
        public String id;
        public Person partner;
    }

    @Test
    void cycle() {
        Person ann = new Person();
        ann.partner = new Person();
        ann.partner.partner = ann;
        store.save(ann);
        Person loaded = store.findById(Person.class, ann.id).orElseThrow(); // loaded.partner.partner == loaded

        assertThat(loaded.partner.partner).isSameAs(loaded).isNotSameAs(ann).isNotSameAs(loaded.partner);
    }

    record Bill(Long id, @MappedBy("bill") List<Line> lines) {}

    record Line(Long id, String text, Ref<Bill> bill) {}

    @Test
    void recordsPointBack() {
        Bill bill = store.save(new Bill(null, List.of(new Line(null, "Tea", null))));
        Line line = store.findAll(Line.class).get(0); // line.bill() is Ref.to(Bill.class, bill.id())

        assertThat(line.bill()).isEqualTo(Ref.to(Bill.class, bill.id()));
    }

    static class Dept {
        public Long id;
        public String name;

        @MappedBy("dept")
        public List<Emp> staff = new ArrayList<>();
    }

    static class Emp {
        public Long id;
        public String name;
        public Dept dept;
    }

    @Test
    void eitherEnd() {
        Dept sales = new Dept();
        Emp ann = new Emp();
        sales.staff.add(ann);
        store.save(sales); // sets ann.dept too

        assertThat(ann.dept).isSameAs(sales);

        ann.dept = store.save(new Dept());
        store.save(ann); // a move, by the other end
        List<Emp> left = store.findById(Dept.class, sales.id).orElseThrow().staff; // empty

        assertThat(left).isEmpty();
        assertThat(load(Dept.class, ann.dept.id).staff)
                .extracting(emp -> emp.id)
                .containsExactly(ann.id);
    }

    @Test
    void changesOfOthersStay() {
        Dept sales = store.save(new Dept());

        Dept mine = store.findById(Dept.class, sales.id).orElseThrow();
        Dept theirs = store.findById(Dept.class, sales.id).orElseThrow();
        theirs.staff.add(new Emp());
        store.save(theirs);
        mine.staff.add(new Emp());
        store.save(mine); // the department has both new members

        assertThat(load(Dept.class, sales.id).staff).hasSize(2);
    }

    @Test
    void deleting() {
        Dept sales = new Dept();
        Emp bo = new Emp();
        sales.staff.add(bo);
        store.save(sales);

        assertFails(
                DataIntegrityViolationException.class,
                () -> {
                    store.table(Dept.class).deleteById(sales.id); // refused while Bo points to it
                },
                "Emp");

        store.table(Emp.class).deleteById(bo.id); // takes him out of the staff

        assertThat(load(Dept.class, sales.id).staff).isEmpty();
    }
}
