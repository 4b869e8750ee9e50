package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostLoad;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PostUpdate;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Transient;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.jpa.domain.support.AuditingEntityListener;

/** Hibernate is the oracle for which callbacks run. */
class LifecycleCallbacksTest {

    private static final List<String> CALLS = new ArrayList<>();

    public static class Watcher {
        @Autowired(required = false)
        StringBuilder injected;

        @PrePersist
        void before(Object entity) {
            CALLS.add("listener " + entity);
            if (injected != null) {
                injected.append(entity);
            }
        }
    }

    @MappedSuperclass
    @EntityListeners({AuditingEntityListener.class, Watcher.class})
    abstract static class Tracked {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        String name;
        int edits;

        @CreatedDate
        @Column(updatable = false)
        Instant created;

        @LastModifiedDate
        LocalDateTime modified;

        @PrePersist
        private void prePersist() {
            CALLS.add("PrePersist " + name);
        }

        @PostPersist
        void postPersist() {
            CALLS.add("PostPersist " + name + " has id: " + (id != null));
        }

        @PreUpdate
        void preUpdate() {
            CALLS.add("PreUpdate " + name);
            edits++;
        }

        @PostUpdate
        void postUpdate() {
            CALLS.add("PostUpdate " + name);
        }

        @PreRemove
        void preRemove() {
            CALLS.add("PreRemove " + name);
            if (name.equals("locked")) {
                throw new IllegalStateException("locked");
            }
        }

        @PostRemove
        void postRemove() {
            CALLS.add("PostRemove " + name);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    @Embeddable
    static class Seal {
        String mark;

        @PrePersist
        void stamp() {
            mark = "sealed";
        }
    }

    @Entity(name = "Folder")
    static class Folder extends Tracked {
        @OneToMany(mappedBy = "folder", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Sheet> sheets = new ArrayList<>();

        @Embedded
        Seal seal = new Seal();

        @PrePersist
        void own() {
            CALLS.add("own " + name);
        }
    }

    @Entity(name = "Sheet")
    static class Sheet extends Tracked {
        @ManyToOne
        Folder folder;

        @Transient
        String path;

        @PostLoad
        void loaded() {
            path = folder == null ? name : folder.name + "/" + name;
        }
    }

    @Entity(name = "Ticket")
    static class Ticket {
        @Id
        String code;

        @PrePersist
        void assign() {
            code = "T-1";
        }
    }

    private static HibernateFile file;
    private static ModelStore store;
    private static AnnotationConfigApplicationContext context;

    @BeforeAll
    static void open(@TempDir Path directory) {
        // The dialect leaves the id without a type if another integer column comes before it.
        file = new HibernateFile(
                directory,
                Map.of("hibernate.column_ordering_strategy", "legacy"),
                Folder.class,
                Sheet.class,
                Ticket.class);
        context = new AnnotationConfigApplicationContext();
        context.registerBean(StringBuilder.class, () -> new StringBuilder());
        context.refresh();
        store = file.store(
                StoreSettings.defaults().jpaAnnotations(true).strict(true).beans(context));
    }

    @AfterAll
    static void close() {
        context.close();
        file.close();
    }

    @BeforeEach
    void empty() {
        file.jdbc().batchUpdate("delete from sheet", "delete from folder");
    }

    private static Folder folder(String name, String... sheets) {
        Folder folder = new Folder();
        folder.name = name;
        for (String title : sheets) {
            Sheet sheet = new Sheet();
            sheet.name = title;
            sheet.folder = folder;
            folder.sheets.add(sheet);
        }
        return folder;
    }

    private static List<String> callsOf(Runnable work) {
        CALLS.clear();
        work.run();
        return List.copyOf(CALLS);
    }

    private static Folder load(Folder folder) {
        return store.findById(Folder.class, folder.id).orElseThrow();
    }

    /** Makes the same edit in two equal folders, one through each. */
    private static List<String> assertSameCalls(Consumer<Folder> edit) {
        Folder theirs = folder("f", "a", "b");
        file.persist(theirs);
        Folder ours = load(store.save(folder("f", "a", "b")));
        edit.accept(ours);

        List<String> calls = callsOf(() -> store.save(ours));
        assertThat(calls)
                .containsExactlyInAnyOrderElementsOf(callsOf(
                        () -> file.inHibernate(manager -> edit.accept(manager.find(Folder.class, theirs.id)))));
        return calls;
    }

    @Test
    void aNewEntityAndThoseItCascadesToAreCalledAsByHibernate() {
        List<String> expected = callsOf(() -> file.persist(folder("f", "a")));
        Folder ours = folder("f", "a");

        assertThat(callsOf(() -> store.save(ours)))
                .containsExactlyInAnyOrderElementsOf(expected)
                .startsWith("listener f", "PrePersist f", "own f");
        assertThat(file.find(Folder.class, ours.id).seal.mark).isEqualTo("sealed");
        assertThat(context.getBean(StringBuilder.class)).endsWith("fa");
    }

    @Test
    void onlyWhatChangesIsUpdated() {
        assertThat(assertSameCalls(folder -> {})).isEmpty();
        assertThat(assertSameCalls(folder -> folder.name = "g")).containsExactly("PreUpdate g", "PostUpdate g");
        assertThat(assertSameCalls(folder -> folder.sheets.get(1).name = "c"))
                .containsExactly("PreUpdate c", "PostUpdate c");
        assertThat(file.jdbc().queryForList("select edits from sheet where name = 'c'", Integer.class))
                .containsExactly(1, 1);
    }

    @Test
    void anOrphanIsRemoved() {
        assertThat(assertSameCalls(folder -> folder.sheets.remove(0))).contains("PreRemove a", "PostRemove a");
    }

    @Test
    void eachWayToDeleteCallsForTheEntityAndItsChildren() {
        List<Consumer<Folder>> ways = List.of(
                folder -> store.table(Folder.class).delete(folder),
                folder -> store.table(Folder.class).deleteById(folder.id),
                folder -> store.table(Folder.class).deleteAll());
        for (Consumer<Folder> way : ways) {
            Folder folder = store.save(folder("f", "a"));

            assertThat(callsOf(() -> way.accept(folder)))
                    .containsExactly("PreRemove f", "PreRemove a", "PostRemove f", "PostRemove a");
        }
    }

    @Test
    void aCallbackCanStopADelete() {
        Folder folder = store.save(folder("f", "locked"));

        assertThatThrownBy(() -> store.table(Folder.class).deleteAll()).isInstanceOf(IllegalStateException.class);
        assertThat(load(folder).sheets).hasSize(1);
    }

    @Test
    void aLoadedEntityIsWhole() {
        assertThat(load(store.save(folder("f", "a"))).sheets.get(0).path).isEqualTo("f/a");
    }

    @Test
    void aCallbackAssignsTheId() {
        store.save(new Ticket());

        assertThat(file.find(Ticket.class, "T-1")).isNotNull();
    }

    @Test
    void auditDatesFitHibernatesColumnsAndAnUnchangedEntityKeepsThem() {
        Folder saved = store.save(folder("f"));
        LocalDateTime modified = saved.modified;
        store.save(saved);
        Folder read = file.find(Folder.class, saved.id);
        assertThat(read.created).isNotNull().isEqualTo(saved.created);
        assertThat(read.modified).isNotNull().isEqualTo(modified);

        read = folder("rebuilt");
        read.id = saved.id;
        read.created = Instant.EPOCH;
        assertThat(store.save(read).created).isEqualTo(saved.created).isEqualTo(load(saved).created);
    }

    @Test
    void withoutThePropertyNoneRuns() {
        try (Database database = Database.inMemory()) {
            assertThat(callsOf(() -> new SqliteModelStore(database).save(new Plain())))
                    .isEmpty();
        }
    }

    static class Plain {
        public Long id;

        @PrePersist
        void called() {
            CALLS.add("called");
        }
    }
}
