package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ForeignTable;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Reference;

class CycleTest extends StoreFixture {

    static class Dept {
        public Long id;
        public Emp head;

        @Owned
        public List<Emp> staff = new ArrayList<>();
    }

    static class Emp {
        public Long id;
        public Dept dept;
        public Emp mentor;
    }

    @Test
    void mutableClassesSaveLoadAndDeleteInACycle() {
        Dept dept = new Dept();
        dept.staff.addAll(List.of(new Emp(), new Emp()));
        dept.head = dept.staff.get(0);
        dept.staff.forEach(emp -> emp.dept = dept);
        dept.head.mentor = dept.staff.get(1);
        dept.head.mentor.mentor = dept.head;
        store.save(dept);
        reopen();

        Emp head = load(Emp.class, dept.head.id);
        assertThat(head.dept.head).isSameAs(head).isSameAs(head.mentor.mentor);
        assertThat(head.dept.staff).containsExactly(head, head.mentor);
        assertThat(rowsChangedBy(() -> store.save(head))).isZero();
        store.table(Dept.class).deleteAll();
        assertThat(column("select id from Emp")).isEmpty();
    }

    static class Student {
        public String id;
        public Set<Course> courses = new LinkedHashSet<>();
    }

    static class Course {
        public String id;
        public List<Student> students = new ArrayList<>();
    }

    @Test
    void aWideNetIsNoDeepChain() {
        List<Student> students = Stream.generate(Student::new).limit(2000).toList();
        for (int i = 0; i < students.size(); i++) {
            Course course = new Course();
            course.students.addAll(List.of(students.get(i), students.get((i + 1) % students.size())));
            course.students.forEach(student -> student.courses.add(course));
        }
        store.saveAll(students);
        reopen();

        List<Student> loaded = store.findAll(Student.class);
        assertThat(loaded)
                .hasSize(2000)
                .allMatch(student -> student.courses.size() == 2
                        && student.courses.stream().allMatch(course -> course.students.contains(student)));
    }

    static class Club {
        public Long id;
        private final List<Fan> fans = new ArrayList<>();

        public List<Fan> getFans() {
            return fans;
        }

        public void setFans(List<Fan> more) {
            fans.addAll(more);
        }
    }

    static class Fan {
        public Long id;
        private Club club;

        public Club getClub() {
            return club;
        }

        public void setClub(Club joined) {
            club = joined;
            joined.fans.add(this);
        }
    }

    @Test
    void settersThatKeepTheOtherEndInStepAddNothingTwice() {
        Club club = new Club();
        new Fan().setClub(club);
        store.save(club);

        assertThat(club.getFans()).hasSize(1);
        Club loaded = load(Club.class, club.id);
        assertThat(loaded.getFans()).singleElement().extracting(Fan::getClub).isSameAs(loaded);
    }

    static class Band {
        public Long id;
        public List<Musician> members = new ArrayList<>();
    }

    record Musician(Long id, Band band) {}

    @Test
    void aRecordCanBeInACycleThatAMutableClassCloses() {
        Band band = new Band();
        band.members.add(new Musician(null, band));
        store.save(band);

        assertThat(band.members.get(0).id()).isEqualTo(1);
        Musician loaded = load(Musician.class, 1);
        assertThat(loaded.band().members.get(0)).isSameAs(loaded);
    }

    @Test
    void aCycleOfRecordsIsRefusedHoweverItIsMade() {
        record Inserted(
                String id, @ForeignTable(update = false) Inserted next) {}
        record Referenced(String id, @Reference List<Referenced> next) {}
        record Plain(String id, String name, Plain next) {}
        store.save(new Inserted("a", new Inserted("b", null)));
        store.saveAll(List.of(new Referenced("b", null), new Referenced("a", List.of(new Referenced("b", null)))));
        store.saveAll(List.of(new Plain("a", "A", null), new Plain("b", "B", null)));
        Plain staleA = load(Plain.class, "a");
        store.save(new Plain("a", "A", load(Plain.class, "b")));

        for (Object closing : List.of(
                new Inserted("b", new Inserted("a", null)),
                new Referenced("b", List.of(new Referenced("a", null))),
                new Plain("b", "B", staleA),
                new Plain("b", "B", new Plain("a", null, null)))) {
            assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(closing), "cycle", "Ref");
        }
    }

    @Test
    void aLinkThatWouldMakeAChainTooDeepToLoadIsRefused() {
        record Event(int id, @Reference Event before) {}
        reopen(settings.maxDepth(3));
        IntStream.rangeClosed(1, 3).forEach(id -> store.save(new Event(id, id == 1 ? null : new Event(id - 1, null))));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(new Event(4, new Event(3, null))),
                "deeper than 3");
    }

    sealed interface Pet {}

    record Cat(String id) implements Pet {}

    record Dog(String id) implements Pet {}

    @Test
    void soIsALinkToARowOfAnotherSubtype() {
        record Basket(String id, @Reference Cat cat) {}
        store.saveAll(List.of(new Dog("d"), new Basket("b", null)));

        assertFails(
                InvalidDataAccessApiUsageException.class, () -> store.save(new Basket("b", new Cat("d"))), "is a Dog");
    }
}
