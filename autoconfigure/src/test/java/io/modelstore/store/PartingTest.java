package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Version;

/** An object that a two-way relation has let go of, and that is saved again. */
class PartingTest extends StoreFixture {

    static class Team {
        public Long id;
        public String name;

        @Owned
        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public Long id;
        public String name;

        @JsonBackReference
        public Team team;
    }

    static class Dept {
        public Long id;
        public String name;

        @MappedBy("dept")
        public List<Emp> staff = new ArrayList<>();
    }

    static class Emp {
        public Long id;

        @Version
        public Long version;

        public Dept dept;
    }

    static class Club {
        public Long id;

        @MappedBy("club")
        public List<Fan> fans = new ArrayList<>();
    }

    static class Fan {
        public Long id;
        public Club club;
    }

    static class Student {
        public Long id;
        public Set<Course> courses = new HashSet<>();
    }

    static class Course {
        public Long id;
        public String name;

        @MappedBy("courses")
        public Set<Student> students = new HashSet<>();
    }

    Team team(int size) {
        Team team = new Team();
        for (int i = 0; i < size; i++) {
            Player player = new Player();
            player.team = team;
            team.players.add(player);
        }
        return store.save(team);
    }

    Dept dept(int size) {
        Dept dept = new Dept();
        for (int i = 0; i < size; i++) {
            dept.staff.add(new Emp());
        }
        return load(Dept.class, store.save(dept).id);
    }

    Club clubOfOne() {
        Club club = new Club();
        club.fans.add(new Fan());
        return load(Club.class, store.save(club).id);
    }

    @Test
    void anOwnedMemberMovesWithTheOldHolderSavedFirst() {
        team(2);
        team(1);
        Team from = load(Team.class, 1);
        Team to = load(Team.class, 2);
        to.players.add(from.players.remove(0));
        store.save(from);
        store.save(to);
        assertThat(load(Team.class, 2).players).hasSize(2);
    }

    @Test
    void aVersionedMemberMovesInOneSaveAllWithTheOldHolderFirst() {
        Dept from = dept(2);
        Dept to = dept(1);
        Emp emp = from.staff.remove(0);
        to.staff.add(emp);
        emp.dept = to;
        store.saveAll(List.of(from, to));
        assertThat(load(Dept.class, 2).staff).hasSize(2);
    }

    @Test
    void aVersionedMemberThatWasLetGoCanBeSaved() {
        Dept dept = dept(2);
        Emp emp = dept.staff.remove(0);
        emp.dept = null;
        store.save(dept);
        store.save(emp);
        assertThat(load(Emp.class, 1).dept).isNull();
    }

    @Test
    void aMemberThatWasLetGoHasItsWayBackCleared() {
        Dept dept = dept(2);
        Emp emp = dept.staff.remove(0);
        store.save(dept);
        assertThat(emp.dept).isNull();
    }

    @Test
    void aMemberThatWasLetGoRejoinsByItsWayBack() {
        Club club = clubOfOne();
        Fan fan = club.fans.remove(0);
        fan.club = null;
        store.save(club);
        fan.club = club;
        store.save(fan);
        assertThat(load(Club.class, 1).fans).hasSize(1);
    }

    @Test
    void aMemberThatWasLetGoJoinsAnotherCollection() {
        Club club = clubOfOne();
        Club other = clubOfOne();
        Fan fan = club.fans.remove(0);
        fan.club = null;
        store.save(club);
        other.fans.add(fan);
        store.save(other);
        assertThat(load(Club.class, 2).fans).hasSize(2);
    }

    @Test
    void aManyToManyRemovalIsNotReplayed() {
        Student student = new Student();
        Course course = new Course();
        student.courses.add(course);
        course.students.add(student);
        store.save(student);
        student.courses.remove(course);
        course.students.remove(student);
        store.save(student);
        Student again = load(Student.class, 1);
        again.courses.add(load(Course.class, 1));
        store.save(again);
        course.name = "renamed";
        store.save(course);
        assertThat(load(Student.class, 1).courses).hasSize(1);
    }

    @Test
    void movingOneMemberCostsTheSameInATeamOfAnySize() {
        List<Long> rowsWritten = new ArrayList<>();
        for (int size : List.of(3, 300)) {
            Player first = team(size).players.get(0);
            first.team = team(size);
            rowsWritten.add(rowsChangedBy(() -> store.save(first)));
            assertThat(load(Team.class, first.team.id).players)
                    .hasSize(size + 1)
                    .last()
                    .matches(last -> last.id.equals(first.id));
        }
        assertThat(rowsWritten).containsExactly(5L, 5L);
        assertThat(column("select players from Team")).containsExactly(2L, 4L, 299L, 301L);
    }
}
