package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;

class MappedByTest extends StoreFixture {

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

    interface Depts extends ModelRepository<Dept, Long> {
        List<Dept> findByStaffName(String name);

        List<Dept> findByStaffIsEmpty();
    }

    @Test
    @SqliteOnly
    void settingEitherEndIsEnough() {
        Dept sales = new Dept();
        Emp ann = new Emp();
        Emp bo = new Emp();
        ann.dept = sales;
        store.save(ann);
        sales.staff.add(bo);
        store.save(sales);

        Dept loaded = store.findById(Dept.class, sales.id).orElseThrow();

        assertThat(loaded.staff).extracting(emp -> emp.id).containsExactly(ann.id, bo.id);
        assertThat(loaded.staff).allMatch(emp -> emp.dept == loaded);
        assertThat(column("select name from sqlite_schema where name like 'Dept%'"))
                .containsExactly("Dept");
        loaded.staff.remove(0);
        store.save(loaded);
        assertThat(load(Emp.class, ann.id).dept).isNull();
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.table(Dept.class).deleteAll(),
                "Emp.dept");
    }

    @Test
    void findersCrossIt() {
        Emp ann = new Emp();
        ann.name = "Ann";
        ann.dept = new Dept();
        Dept empty = new Dept();
        store.saveAll(List.of(ann, empty, new Emp()));
        Depts depts = new ModelRepositoryFactory(store).getRepository(Depts.class);

        assertThat(depts.findByStaffName("Ann")).extracting(dept -> dept.id).containsExactly(ann.dept.id);
        assertThat(depts.findByStaffIsEmpty()).extracting(dept -> dept.id).containsExactly(empty.id);
    }

    static class Student {
        public String id;
        public List<Course> courses = new ArrayList<>();
    }

    static class Course {
        public String id;

        @MappedBy("courses")
        public Set<Student> students = new LinkedHashSet<>();
    }

    @Test
    void itCanBeTheReverseOfACollection() {
        Student ann = new Student();
        ann.courses.add(new Course());
        store.save(ann);
        Course stale = load(Course.class, ann.courses.get(0).id);
        Student bo = new Student();
        bo.courses.addAll(List.of(new Course(), ann.courses.get(0), ann.courses.get(0)));
        store.save(bo);
        Student cy = new Student();
        stale.students.clear();
        stale.students.add(cy);
        store.saveAll(List.of(stale, ann));

        Course course = load(Course.class, stale.id);
        assertThat(course.students).extracting(student -> student.id).containsExactly(bo.id, cy.id);
        assertThat(course.students).allMatch(student -> student.courses.contains(course));
        assertThat(load(Student.class, ann.id).courses).isEmpty();
        store.table(Student.class).deleteById(bo.id);
        assertThat(load(Course.class, stale.id).students).hasSize(1);
    }

    record Key(int year, String code) {}

    record Bill(Key id, @Owned @MappedBy("bill") List<Entry> entries) {}

    record Entry(Long id, Ref<Bill> bill, String text) {}

    @Test
    void recordsPointBackWithARef() {
        Bill bill =
                store.save(new Bill(new Key(1, "a"), List.of(new Entry(null, null, "x"), new Entry(null, null, "y"))));
        assertThat(bill.entries()).extracting(Entry::bill).containsOnly(Ref.to(Bill.class, bill.id()));
        assertThat(store.findAll(Bill.class)).containsExactly(bill);

        store.saveAll(List.of(
                new Bill(bill.id(), List.of()),
                new Bill(new Key(2, "a"), bill.entries().subList(0, 1))));
        assertThat(store.findAll(Entry.class)).containsExactly(new Entry(1L, Ref.to(Bill.class, new Key(2, "a")), "x"));
        store.table(Bill.class).deleteAll();
        assertThat(store.findAll(Entry.class)).isEmpty();
    }

    record Flock(String id, @MappedBy("flock") List<Sheep> sheep) {}

    record Sheep(String id, Flock flock) {}

    @Test
    void recordsAtBothEndsCannotHoldEachOther() {
        Flock flock = store.save(new Flock("f", List.of()));

        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(new Sheep("s", flock)), "cycle", "Ref");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(new Flock("f", List.of(new Sheep("s", null)))),
                "cycle");
    }

    @Test
    void aDeclarationThatCannotWorkIsRefused() {
        record Misspelt(long id, @MappedBy("dpet") List<Emp> staff) {}
        record Elsewhere(long id, @MappedBy("dept") List<Emp> staff) {}
        record Single(long id, @MappedBy("dept") Emp emp) {}
        assertRefused(new Misspelt(1, null), "Misspelt.staff", "Did you mean 'dept'");
        assertRefused(new Elsewhere(1, null), "does not refer to table Elsewhere");
        assertRefused(new Single(1, null), "List, Set or array");
    }

    static class Artist {
        @Id
        @JsonProperty("ArtistId")
        public Long id;

        public String name;

        @MappedBy("artist")
        public List<Album> albums = new ArrayList<>();
    }

    static class Album {
        @Id
        @JsonProperty("AlbumId")
        public Long id;

        public String title = "New";

        @JsonProperty("ArtistId")
        public Artist artist;
    }

    record Invoice(
            @Id long invoiceId, @Owned @MappedBy("invoice") List<InvoiceLine> lines) {}

    record InvoiceLine(
            @Id long invoiceLineId,
            @JsonProperty("InvoiceId") Ref<Invoice> invoice,
            int quantity) {}

    @Test
    @SqliteOnly
    void itFitsChinooksOwnTables() {
        store.loadFrom(Prerequisites.copyOfData("chinook/Chinook_Sqlite.sqlite", folder));
        List<Object> schema = column("select sql from sqlite_schema where name not like '_modelstore%'");
        List<Artist> artists = store.findAll(Artist.class);
        assertThat(artists).hasSize(275).flatMap(artist -> artist.albums).hasSize(347);
        assertThat(store.findAll(Invoice.class))
                .hasSize(412)
                .flatMap(Invoice::lines)
                .hasSize(2240);

        Artist newcomer = new Artist();
        newcomer.albums.addAll(List.of(new Album(), artists.get(0).albums.remove(0)));
        store.saveAll(List.of(artists.get(0), newcomer));
        assertThat(column("select AlbumId from Album where ArtistId = ?", newcomer.id))
                .containsExactlyInAnyOrder(1L, 348L);
        artists.get(1).albums.clear();
        assertFails(DataIntegrityViolationException.class, () -> store.save(artists.get(1)), "NOT NULL", "ArtistId");

        Invoice invoice = load(Invoice.class, 2);
        invoice.lines().remove(0);
        store.save(invoice);
        store.table(Invoice.class).deleteById(1);
        assertThat(value("select count(*) from InvoiceLine")).isEqualTo(2237L);
        assertThat(column("select * from pragma_foreign_key_check")).isEmpty();
        assertThat(column("select sql from sqlite_schema where name not like '_modelstore%'"))
                .isEqualTo(schema);
    }
}
