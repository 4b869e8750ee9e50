package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.Inline;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.database.Database;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

class GraphShapeTest extends StoreFixture {

    record Branch(int id, Branch left, Branch right) {}

    static Branch chain(int length) {
        Branch branch = null;
        for (int id = 1; id <= length; id++) {
            branch = new Branch(id, branch, null);
        }
        return branch;
    }

    @Test
    void aTreeStaysInTheTableOfItsRoot() {
        record Category(Long id, @Owned List<Category> children) {}
        Category leaf = new Category(null, List.of());
        Category tree = store.table("Tree", Category.class)
                .save(new Category(null, List.of(new Category(null, List.of(leaf)))));
        reopen();
        ModelTable<Category> table = store.table("Tree", Category.class);

        assertThat(table.findById(tree.id)).contains(tree);
        assertThat(table.count()).isEqualTo(3);
        table.delete(tree);
        assertThat(table.count()).isZero();
    }

    @Test
    void aSharedObjectIsVisitedOnceAndBuiltOnce() {
        // 2^200 paths lead to the last node.
        Branch diamond = null;
        for (int id = 1; id <= 200; id++) {
            diamond = new Branch(id, diamond, diamond);
        }
        store.save(diamond);
        reopen();

        Branch loaded = store.findById(Branch.class, 200).orElseThrow();
        int length = 0;
        for (; loaded != null; loaded = loaded.left, length++) {
            assertThat(loaded.left == loaded.right).isTrue();
        }
        assertThat(length).isEqualTo(200);
    }

    @Test
    @Tag("slow")
    void depthIsLimitedAndNeverOverflowsTheStack() {
        assertRefused(chain(501), "deeper than 500", "Branch 501 .left", "max-depth");
        store.save(chain(500));
        assertThat(store.findAll(Branch.class).size()).isEqualTo(500);

        reopen(settings.maxDepth(50_000));
        store.save(chain(50_000));
        assertThat(store.findById(Branch.class, 50_000).orElseThrow().left.id).isEqualTo(49_999);

        reopen(settings.maxDepth(500));
        assertThatThrownBy(() -> store.findById(Branch.class, 50_000))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("deeper than 500", "Branch 50000 .left");
    }

    static class Link {
        public String id;
        public Link next;

        @Inline
        public Link copy;
    }

    static Link link(String id, Link next) {
        Link link = new Link();
        link.id = id;
        link.next = next;
        return link;
    }

    @Test
    void aCycleOfRecordsOrInsideJsonGivesItsPath() {
        Link last = link("b", null);
        last.next = link("a", last);

        record Ring(String id, List<Ring> next) {}
        Ring ring = new Ring("a", new ArrayList<>());
        ring.next().add(new Ring("b", List.of(ring)));
        assertRefused(ring, "cycle", "Ring a .next -> Ring b .next -> Ring a");
        Link holder = link("h", null);
        holder.copy = last;
        assertRefused(holder, "Link.copy", "cycle", ".next.next");
    }

    @Test
    @SqliteOnly
    void aCycleOrAMissingRowInTheFileIsAnError() {
        record Link(String id, Link next) {}
        store.save(new Link("a", new Link("b", null)));
        engine.execute("update Link set next = 'a' where id = 'b'");
        assertThatThrownBy(() -> store.findAll(Link.class))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("cycle", "Link a .next -> Link b");

        close();
        Prerequisites.run("sqlite3", file().toString(), "delete from Link where id = 'b'");
        open();
        assertThatThrownBy(() -> store.findAll(Link.class))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("Link b", "not in table Link");
    }

    static class Parent {
        public Long id;

        @Owned
        @JsonManagedReference
        public List<Child> children = new ArrayList<>();

        @JsonManagedReference("notes")
        public List<Remark> remarks = new ArrayList<>();
    }

    static class Child {
        public Long id;

        @JsonBackReference
        public Parent parent;
    }

    static class Remark {
        public String text = "r";

        @JsonBackReference("notes")
        public Parent parent;
    }

    @Test
    void managedAndBackReferencesRoundTripFromEitherEnd() {
        Parent parent = new Parent();
        parent.children.addAll(List.of(new Child(), new Child()));
        parent.children.forEach(child -> child.parent = parent);
        parent.remarks.add(new Remark());
        parent.remarks.get(0).parent = parent;
        store.save(parent.children.get(1));
        reopen();

        Parent loaded = store.findAll(Parent.class).get(0);
        assertThat(loaded.children).hasSize(2).allMatch(child -> child.parent == loaded);
        assertThat(loaded.remarks.get(0).parent).isSameAs(loaded);
        Child child = store.findById(Child.class, parent.children.get(0).id).orElseThrow();
        assertThat(child.parent.children.get(0)).isSameAs(child);
        store.table(Parent.class).deleteAll();
        assertThat(store.findAll(Child.class)).isEmpty();
    }

    record Town(String id, String name) {}

    record Route(Long id, Town from, Town to) {}

    @Test
    void differingCopiesInOneGraphAreRefused() {
        Town town = new Town("t", "Old");

        assertRefused(new Route(1L, town, new Town("t", "New")), "two different copies of Town t");
        assertThatThrownBy(() ->
                        store.saveAll(List.of(new Route(1L, town, null), new Route(2L, town, new Town("t", "New")))))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("two different copies");
        assertComesBackEqual(new Route(1L, town, new Town("t", "Old")));
    }

    @Test
    @SqliteOnly
    void saveAllEqualsSavingOneByOne() {
        Random random = new Random(7);
        List<Town> towns = IntStream.range(0, 12)
                .mapToObj(i -> new Town(i == 0 ? "zero" : "t" + i % 4, "name " + i))
                .toList();
        List<Route> routes = Stream.generate(() -> new Route(
                        random.nextBoolean() ? null : 1L + random.nextInt(400),
                        towns.get(random.nextInt(12)),
                        towns.get(0)))
                .limit(300)
                .toList();

        List<Route> together = store.saveAll(routes);

        try (Database other = Database.inMemory()) {
            ModelStore single = new SqliteModelStore(other);
            assertThat(together).isEqualTo(routes.stream().map(single::save).toList());
            assertThat(store.findAll(Route.class)).isEqualTo(single.findAll(Route.class));
        }
    }

    @Test
    void anIterableMayReuseOneObject() {
        Link reused = link(null, link(null, null));
        Iterable<Link> links = () -> IntStream.range(0, 3)
                .mapToObj(i -> {
                    reused.id = "a" + i;
                    reused.next.id = "b" + i;
                    return reused;
                })
                .iterator();

        store.saveAll(links);

        assertThat(column("select id || next from Link where next is not null"))
                .containsExactly("a0b0", "a1b1", "a2b2");
    }
}
