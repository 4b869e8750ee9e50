package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.TableGenerator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.BeanUtils;
import org.springframework.test.util.ReflectionTestUtils;

/** Hibernate and the store take turns at inserting, while Hibernate keeps a block of ids in memory. */
class GeneratedIdsTest {

    private static final StoreSettings JPA = StoreSettings.defaults().jpaAnnotations(true);

    @Entity(name = "Auto")
    static class Auto {
        @Id
        @GeneratedValue
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "Identity")
    static class Identity {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "Sequence")
    static class Sequence {
        @Id
        @GeneratedValue(strategy = GenerationType.SEQUENCE)
        int id;

        String writer = "nobody";
    }

    @Entity(name = "NamedSequence")
    static class NamedSequence {
        @Id
        @GeneratedValue(generator = "named")
        @SequenceGenerator(name = "named", sequenceName = "myNumbers", allocationSize = 7, initialValue = 100)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "OneByOne")
    static class OneByOne {
        @Id
        @GeneratedValue(generator = "oneByOneIds")
        @SequenceGenerator(name = "oneByOneIds", allocationSize = 1)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "Unnamed")
    static class Unnamed {
        @Id
        @GeneratedValue
        @SequenceGenerator(allocationSize = 80)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "Undefined")
    static class Undefined {
        @Id
        @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "nowhere")
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "ByTable")
    static class ByTable {
        @Id
        @GeneratedValue(strategy = GenerationType.TABLE)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "NamedTable")
    static class NamedTable {
        @Id
        @GeneratedValue(strategy = GenerationType.TABLE, generator = "mine")
        @TableGenerator(
                name = "mine",
                table = "idGen",
                pkColumnName = "genName",
                valueColumnName = "genValue",
                pkColumnValue = "my row",
                initialValue = 20,
                allocationSize = 5)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "TableOneByOne")
    static class TableOneByOne {
        @Id
        @GeneratedValue(strategy = GenerationType.TABLE, generator = "counters")
        @TableGenerator(name = "counters", allocationSize = 1)
        Long id;

        String writer = "nobody";
    }

    @Entity(name = "RandomUuid")
    static class RandomUuid {
        @Id
        @GeneratedValue(strategy = GenerationType.UUID)
        UUID id;

        String writer = "nobody";
    }

    @Entity(name = "RandomText")
    static class RandomText {
        @Id
        @GeneratedValue(strategy = GenerationType.UUID)
        String id;

        String writer = "nobody";
    }

    private static final Class<?>[] ENTITIES = {
        Auto.class,
        Identity.class,
        Sequence.class,
        NamedSequence.class,
        OneByOne.class,
        Unnamed.class,
        Undefined.class,
        ByTable.class,
        NamedTable.class,
        TableOneByOne.class,
        RandomUuid.class,
        RandomText.class
    };

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void neitherTakesAnIdOfTheOthers(int firstTurnOfTheStore) {
        try (HibernateFile file = new HibernateFile(folder, ENTITIES)) {
            ModelStore store = file.store(JPA);
            for (Class<?> type : ENTITIES) {
                List<Object> ids = new ArrayList<>();
                int turn = 0;
                for (int count : List.of(1, 1, 3, 2, 55, 60, 9, 9)) {
                    boolean storesTurn = turn++ % 2 == firstTurnOfTheStore;
                    List<?> inserted =
                            storesTurn ? store.saveAll(create(type, count)) : persist(file, create(type, count));
                    inserted.forEach(entity -> ids.add(idOf(entity)));
                }

                assertThat(ids).as(type.getSimpleName()).doesNotHaveDuplicates();
                assertThat(store.findAll(type).stream().map(GeneratedIdsTest::idOf))
                        .containsExactlyInAnyOrderElementsOf(ids);
                assertThat(file.find(type, ids.get(firstTurnOfTheStore))).isNotNull();
            }
        }
    }

    @Test
    void idsFollowEachOtherAndOneThatWasGivenCountsToo() {
        try (HibernateFile file = new HibernateFile(folder, NamedSequence.class)) {
            ModelStore store = file.store(JPA);
            NamedSequence given = new NamedSequence();
            given.id = 105L;
            NamedSequence hibernates = new NamedSequence();

            assertThat(store.save(new NamedSequence()).id).isEqualTo(100);
            assertThat(store.save(new NamedSequence()).id).isEqualTo(101);
            store.save(given);
            file.persist(hibernates);

            assertThat(hibernates.id).isEqualTo(106);
        }
    }

    private static List<?> create(Class<?> type, int count) {
        return Stream.generate(() -> BeanUtils.instantiateClass(type))
                .limit(count)
                .toList();
    }

    private static List<?> persist(HibernateFile file, List<?> entities) {
        file.persist(entities.toArray());
        return entities;
    }

    private static Object idOf(Object entity) {
        return ReflectionTestUtils.getField(entity, "id");
    }
}
