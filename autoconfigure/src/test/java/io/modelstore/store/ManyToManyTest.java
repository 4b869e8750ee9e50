package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Edits at either end of a many-to-many relation meet in its one link table. */
class ManyToManyTest extends StoreFixture {

    static class Student {
        public String id;
        public String name = "student";
        public List<Course> courses = new ArrayList<>();
    }

    static class Course {
        public String id;
        public String name = "course";

        @MappedBy("courses")
        public List<Student> students = new ArrayList<>();
    }

    record Report(String id, Student student, Course course) {}

    private static Course course(String id, Student... students) {
        Course course = new Course();
        course.id = id;
        course.students.addAll(List.of(students));
        return course;
    }

    private static Student student(String id, Course... courses) {
        Student student = new Student();
        student.id = id;
        for (Course course : courses) {
            student.courses.add(course);
            course.students.add(student);
        }
        return student;
    }

    private List<String> coursesOf(String student) {
        return load(Student.class, student).courses.stream()
                .map(course -> course.id)
                .toList();
    }

    @Test
    void staleCopiesAtBothEndsKeepEachOthersEdits() {
        store.saveAll(List.of(student("ann", course("art"), course("bio")), course("chem"), course("dance")));
        Student ann = load(Student.class, "ann");
        Course art = load(Course.class, "art");
        Course chem = load(Course.class, "chem");
        chem.students.add(load(Student.class, "ann"));
        art.students.clear();
        ann.courses.add(0, load(Course.class, "dance"));
        List.of(chem, art, ann).forEach(store::save);

        assertThat(coursesOf("ann")).containsExactly("dance", "bio", "chem");
    }

    @Test
    void aLinkThatIsAddedAtBothEndsIsStoredOnce() {
        store.saveAll(List.of(student("ann"), course("art")));
        Student ann = load(Student.class, "ann");
        Course art = load(Course.class, "art");
        ann.courses.add(art);
        art.students.add(ann);
        store.save(art);

        assertThat(coursesOf("ann")).containsExactly("art");
    }

    @Test
    void aRepeatAndANewOrderAreKept() {
        store.save(student("ann", course("art"), course("bio")));
        Student ann = load(Student.class, "ann");
        ann.courses.add(ann.courses.get(0));
        store.save(new Report("r", ann, null));
        assertThat(coursesOf("ann")).containsExactly("art", "bio", "art");

        ann.courses.remove(0);
        store.save(new Report("r", ann, null));
        assertThat(coursesOf("ann")).containsExactly("bio", "art");
    }

    @Test
    void aBuiltNestedModelLosesTheLinksThatItLeavesOut() {
        Course art = course("art");
        store.saveAll(List.of(student("ann", art, course("bio")), student("bo", art)));
        store.save(new Report("r", student("ann"), null));
        assertThat(coursesOf("bo")).containsExactly("art");
        assertThat(coursesOf("ann")).isEmpty();

        store.save(new Report("r", null, course("art")));
        assertThat(coursesOf("bo")).isEmpty();
    }

    @Test
    void aBuiltModelThatLacksALinkWhichTheOtherEndHasLosesNothing() {
        store.save(student("ann", course("art")));
        Student ann = student("ann");
        store.save(new Report("r", ann, course("bio", ann)));
        assertThat(coursesOf("ann")).containsExactly("art", "bio");

        Student bo = student("bo");
        Course art = course("art");
        bo.courses.add(art);
        record Enrolment(String id, Course course, Student student) {}
        store.save(new Enrolment("e", art, bo));
        assertThat(coursesOf("ann")).containsExactly("art", "bio");
        assertThat(coursesOf("bo")).containsExactly("art");
    }

    @Test
    void endsThatDisagreeAreRefused() {
        store.saveAll(List.of(student("ann"), course("art")));
        Student joining = load(Student.class, "ann");
        joining.courses.add(load(Course.class, "art"));
        store.save(student("ann", course("art")));
        Course dropping = load(Course.class, "art");
        dropping.students.clear();

        assertRefused(new Report("r", joining, dropping), "disagree", "Student ann", "Course art");
    }

    @Test
    void aLinkThatWasRemovedAtBothEndsAndMadeAgainStays() {
        store.save(student("ann", course("art"), course("bio")));
        Student ann = load(Student.class, "ann");
        Course art = ann.courses.remove(0);
        art.students.clear();
        store.save(art);
        Student again = load(Student.class, "ann");
        again.courses.add(load(Course.class, "art"));
        store.save(again);

        store.save(ann);

        assertThat(coursesOf("ann")).containsExactly("bio", "art");
    }

    static class Album {
        public String id;

        @Owned
        @MappedBy("albums")
        public List<Photo> photos = new ArrayList<>();
    }

    static class Photo {
        public String id;
        public List<Album> albums = new ArrayList<>();
    }

    @Test
    void anOwnedMemberGoesWithItsLastLink() {
        Photo photo = new Photo();
        photo.albums.addAll(List.of(new Album(), new Album()));
        store.save(photo);
        List<Long> left = new ArrayList<>();
        for (Album album : photo.albums) {
            Album loaded = load(Album.class, album.id);
            loaded.photos.clear();
            store.save(loaded);
            left.add(store.table(Photo.class).count());
        }

        assertThat(left).containsExactly(1L, 0L);
    }
}
