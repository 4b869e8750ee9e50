package io.modelstore.jpa;

import static io.modelstore.jpa.Firm.named;
import static io.modelstore.jpa.Firm.names;
import static jakarta.persistence.CascadeType.ALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.jpa.Firm.Named;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** References whose columns belong to the id or to a plain property. */
class SharedColumnsTest {

    private static final Class<?>[] ENTITIES = {Pupil.class, Locker.class, Course.class, Seat.class, Essay.class};

    @Entity(name = "Pupil")
    static class Pupil extends Named {
        @OneToOne(mappedBy = "pupil", cascade = ALL, orphanRemoval = true)
        Locker locker;

        @OneToMany(mappedBy = "pupil", cascade = ALL, orphanRemoval = true)
        @OrderBy("key.courseId")
        List<Seat> seats = new ArrayList<>();

        @OneToMany(mappedBy = "author", cascade = ALL)
        List<Essay> essays = new ArrayList<>();
    }

    @Entity(name = "Locker")
    static class Locker {
        @Id
        Long id;

        @OneToOne
        @MapsId
        Pupil pupil;

        String code = "1234";
    }

    @Entity(name = "Course")
    static class Course extends Named {}

    @Embeddable
    record SeatKey(Long pupilId, Long courseId) {}

    @Entity(name = "Seat")
    static class Seat {
        @EmbeddedId
        SeatKey key = new SeatKey(null, null);

        @ManyToOne
        @MapsId("pupilId")
        Pupil pupil;

        @ManyToOne
        @MapsId("courseId")
        @JoinColumn(name = "course")
        Course course;

        String mark;
    }

    @Entity(name = "Essay")
    static class Essay extends Named {
        @ManyToOne
        @JoinColumn(name = "author_id", insertable = false, updatable = false)
        Pupil author;

        @Column(name = "author_id")
        Long authorId;
    }

    @ParameterizedTest
    @ValueSource(strings = {"create-only", "none"})
    void theyAreSavedLoadedAndDeletedInTablesOfEitherMaking(String hibernatesDdl, @TempDir Path folder) {
        try (HibernateFile file =
                new HibernateFile(folder, Map.of("hibernate.hbm2ddl.auto", hibernatesDdl), ENTITIES)) {
            ModelStore store =
                    file.store(StoreSettings.defaults().jpaAnnotations(true).strict(true));
            Pupil bo = store.save(named(new Pupil(), "Bo"));
            Pupil ann = named(new Pupil(), "Ann");
            ann.locker = new Locker();
            ann.seats.addAll(List.of(seat(ann, store.save(new Course())), seat(ann, store.save(new Course()))));
            store.save(ann);
            assertThat(ann.locker.id).isEqualTo(ann.id);
            assertThat(ann.seats)
                    .extracting(seat -> seat.key)
                    .containsExactly(new SeatKey(2L, 1L), new SeatKey(2L, 2L));

            Pupil loaded = store.findById(Pupil.class, ann.id).orElseThrow();
            loaded.seats.remove(0);
            loaded.seats.get(0).mark = "A";
            loaded.locker = new Locker();
            loaded.locker.code = "9999";
            Essay essay = named(new Essay(), "Owls");
            loaded.essays.add(essay);
            assertRefused(store, loaded, "[author_id]");
            essay.authorId = ann.id;
            store.save(loaded);
            file.inHibernate(manager -> {
                Pupil found = manager.find(Pupil.class, ann.id);
                assertThat(found.locker.code).isEqualTo("9999");
                assertThat(found.seats)
                        .extracting(seat -> seat.mark + seat.course.id)
                        .containsExactly("A2");
                assertThat(names(found.essays)).containsExactly("Owls");
            });

            essay.authorId = bo.id;
            store.save(essay);
            store.save(loaded);
            assertThat(store.findAll(Essay.class).get(0).author.name).isEqualTo("Bo");
            loaded.seats.get(0).pupil = bo;
            assertRefused(store, loaded, "would change its id");
            assertRefused(store, new Seat(), "incomplete");
            assertThatThrownBy(() -> store.table(Course.class).deleteAll())
                    .isInstanceOf(DataIntegrityViolationException.class);

            store.table(Pupil.class).deleteById(ann.id);
            assertThat(List.of("pupil", "locker", "seat", "course", "essay"))
                    .map(table -> file.jdbc().queryForObject("select count(*) from " + table, Integer.class))
                    .containsExactly(1, 0, 0, 2, 1);
        }
    }

    private static Seat seat(Pupil pupil, Course course) {
        Seat seat = new Seat();
        seat.pupil = pupil;
        seat.course = course;
        return seat;
    }

    private static void assertRefused(ModelStore store, Object model, String words) {
        assertThatThrownBy(() -> store.save(model))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining(words);
    }
}
