package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Convert;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedDate;

/** Hibernate's forms in keys, join tables, versions, embedded objects and behind converters. */
class StoredFormsTest {

    private static final StoreSettings JPA = StoreSettings.defaults().jpaAnnotations(true);
    private static final LocalDate DAY = LocalDate.of(1970, 2, 1);

    @Entity(name = "Club")
    static class Club {
        @Id
        @GeneratedValue
        UUID id;

        @Version
        Instant version;

        @Convert(converter = FirstDay.class)
        YearMonth founded = YearMonth.of(1999, 5);

        @Embedded
        Season season = new Season(LocalDate.of(2024, 8, 1));

        @OneToMany(mappedBy = "club", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Member> members = new ArrayList<>();

        @ManyToMany
        Set<Pitch> pitches = new HashSet<>();

        Club join(String name) {
            Member member = new Member();
            member.name = name;
            member.club = this;
            members.add(member);
            return this;
        }
    }

    @Embeddable
    record Season(LocalDate starts) {}

    static class FirstDay implements AttributeConverter<YearMonth, LocalDate> {
        @Override
        public LocalDate convertToDatabaseColumn(YearMonth month) {
            return month == null ? null : month.atDay(1);
        }

        @Override
        public YearMonth convertToEntityAttribute(LocalDate day) {
            return day == null ? null : YearMonth.from(day);
        }
    }

    @Entity(name = "Member")
    static class Member {
        @Id
        @GeneratedValue
        UUID id;

        String name;

        @ManyToOne
        Club club;
    }

    @Embeddable
    record Slot(UUID ground, LocalDate opened) {}

    @Entity(name = "Pitch")
    static class Pitch {
        @EmbeddedId
        Slot slot = new Slot(UUID.randomUUID(), DAY);
    }

    interface Clubs extends ModelRepository<Club, UUID> {
        List<Club> findByFoundedBeforeAndSeasonStartsAfter(YearMonth founded, LocalDate starts);

        List<Club> findByMembersId(UUID member);
    }

    @Test
    void aGraphIsReadChangedAndReadBack(@TempDir Path folder) {
        try (HibernateFile file = new HibernateFile(folder, Club.class, Member.class, Pitch.class)) {
            Pitch old = new Pitch();
            Club original = new Club().join("Ada").join("Bo");
            original.pitches.add(old);
            file.persist(old, original);
            ModelStore store = file.store(JPA);
            Clubs clubs = new ModelRepositoryFactory(store).getRepository(Clubs.class);

            Club stale = clubs.findByMembersId(original.members.get(0).id).get(0);
            Club club = clubs.findByFoundedBeforeAndSeasonStartsAfter(YearMonth.of(1999, 6), DAY)
                    .get(0);
            assertThat(club.pitches).extracting(pitch -> pitch.slot).containsExactly(old.slot);
            Pitch added = store.save(new Pitch());
            club.members.removeIf(member -> member.name.equals("Bo"));
            club.join("Cy").pitches = new HashSet<>(Set.of(added));
            club.founded = YearMonth.of(2001, 2);
            clubs.save(club);

            assertThatThrownBy(() -> clubs.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
            file.inHibernate(manager -> {
                Club read = manager.find(Club.class, original.id);
                assertThat(read.founded).isEqualTo(club.founded);
                assertThat(read.season).isEqualTo(original.season);
                assertThat(read.members).extracting(member -> member.name).containsExactlyInAnyOrder("Ada", "Cy");
                assertThat(read.pitches).extracting(pitch -> pitch.slot).containsExactly(added.slot);
                read.founded = YearMonth.of(2002, 3);
            });
            assertThatThrownBy(() -> clubs.delete(club)).isInstanceOf(OptimisticLockingFailureException.class);

            clubs.delete(clubs.findById(club.id).orElseThrow());
            assertThat(store.table(Pitch.class).deleteById(old.slot)).isTrue();
            assertThat(file.jdbc().queryForList("select 1 from member union all select 1 from club_pitches"))
                    .isEmpty();
            assertThat(file.find(Pitch.class, added.slot)).isNotNull();
        }
    }

    @Entity(name = "Memo")
    static class Memo {
        @Id
        @GeneratedValue
        Long id;

        @CreatedDate
        Instant created;

        @LastModifiedDate
        ZonedDateTime modified;
    }

    @Test
    void auditDatesFitHibernatesColumnsEvenInAStrictStore(@TempDir Path folder) {
        try (HibernateFile file = new HibernateFile(folder, Memo.class)) {
            Memo memo = file.store(JPA.strict(true)).save(new Memo());

            assertThat(memo.created).isNotNull();
            assertThat(file.find(Memo.class, memo.id))
                    .usingRecursiveComparison()
                    .isEqualTo(memo);
        }
    }

    @Entity(name = "Ticket")
    static class Ticket {
        @Id
        Long id;

        @Version
        Instant changed;
    }

    @ParameterizedTest
    @CsvSource({"1709294400, look like seconds", "'''2024-03-01 12:00:00.000''', date_class"})
    void aTimestampThatHibernateMayNotHaveWrittenSoIsReported(String stored, String words, @TempDir Path folder) {
        try (HibernateFile file = new HibernateFile(folder, Ticket.class)) {
            file.jdbc().execute("insert into ticket (id, changed) values (1, " + stored + ")");

            assertThat(file.store(JPA).findAll(Ticket.class)).hasSize(1);
            assertThatThrownBy(() -> file.store(JPA.strict(true)).findAll(Ticket.class))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContainingAll("ticket.changed", words);
        }
    }

    @Test
    void anEntityOverSecondsKeepsThemAndItsVersionStillGrows(@TempDir Path folder) {
        try (HibernateFile file = new HibernateFile(folder)) {
            file.jdbc().execute("create table ticket (id integer primary key, changed integer)");
            file.jdbc().execute("insert into ticket values (1, unixepoch('2200-01-01'))");
            ModelStore store = file.store(JPA.strict(true));
            Ticket stale = store.findById(Ticket.class, 1).orElseThrow();

            store.save(store.findById(Ticket.class, 1).orElseThrow());

            assertThatThrownBy(() -> store.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
            assertThat(file.jdbc().queryForObject("select datetime(changed, 'unixepoch') from ticket", String.class))
                    .isEqualTo("2200-01-01 00:00:01");
        }
    }
}
