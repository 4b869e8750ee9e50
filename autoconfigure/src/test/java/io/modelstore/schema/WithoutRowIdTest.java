package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.MappedBy;
import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.SchemaMismatchException;
import io.modelstore.Searchable;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;

/** Tables of other programs whose key is not a row id. */
@SqliteOnly
class WithoutRowIdTest extends StoreFixture {

    private static final Instant START = Instant.parse("2024-03-01T12:00:00Z");

    record Item(Long id, @Searchable String name, BigDecimal price) {}

    record Name(String name) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Name> findDistinctByIdLessThanOrderByName(long id);

        long deleteByName(String name);

        @Query("select * from Item where price > :least order by price desc limit 1")
        Item dearest(BigDecimal least);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(id integer primary key, name text, price text) without rowid",
                "(id integer not null unique, name text, price text, k blob primary key default (randomblob(9)))"
                        + " without rowid",
                "(id bigint not null, name varchar(255), price text, primary key (id))"
            })
    void aSingleKeyServesEveryOperation(String definition) {
        engine.execute("create table Item " + definition);
        Items items = new ModelRepositoryFactory(store).getRepository(Items.class);
        ModelTable<Item> table = store.table(Item.class);

        List<Item> saved = items.saveAll(IntStream.range(0, 1200)
                .mapToObj(i -> new Item(null, List.of("oak", "äsche", "yew").get(i % 3), BigDecimal.valueOf(i)))
                .toList());

        assertThat(saved.get(1199).id).isEqualTo(1200);
        assertThat(items.findAllById(List.of(7L, 5000L))).containsExactly(saved.get(6));
        assertThat(table.query().stream()).containsExactlyInAnyOrderElementsOf(saved);
        assertThat(table.query().orderBy(Sort.by("price")).offset(100).stream())
                .containsExactlyElementsOf(saved.subList(100, 1200));
        assertThat(IntStream.range(0, 3)
                        .boxed()
                        .flatMap(page -> items.findAll(PageRequest.of(page, 400, Sort.by("name"))).stream()))
                .containsExactlyInAnyOrderElementsOf(saved);
        assertThat(items.findDistinctByIdLessThanOrderByName(100))
                .containsExactly(new Name("oak"), new Name("yew"), new Name("äsche"));
        assertThat(items.dearest(BigDecimal.TEN)).isEqualTo(saved.get(1199));
        assertThat(table.search("asche").count()).isEqualTo(400);
        assertThat(table.search("yew").where("price < ?", 3).stream()).containsExactly(saved.get(2));

        items.save(new Item(3L, "elm", BigDecimal.ONE));
        assertThat(items.deleteByName("oak")).isEqualTo(400);
        assertThat(table.query().orderBy(Sort.by("price").descending()).limit(2).delete())
                .isEqualTo(2);
        reopen();

        assertThat(store.table(Item.class).count()).isEqualTo(798);
        assertThat(store.table(Item.class).search("elm").list()).containsExactly(new Item(3L, "elm", BigDecimal.ONE));
    }

    record Key(UUID sensor, Instant at) {}

    record Reading(Key id, @Searchable String name) {}

    interface Readings extends ModelRepository<Reading, Key> {
        List<Name> findDistinctByIdSensor(UUID sensor);

        List<Reading> findByIdIn(List<Key> keys);

        @Query("select * from Reading where at > :after")
        List<Reading> after(Instant after);
    }

    @Test
    void aCompoundKeyMayHaveBytesAndNumericTimes() {
        database.executeScript("""
                create table Reading (sensor blob, at integer, name text, primary key (sensor, at)) without rowid;
                insert into Reading values (x'00000000000000010000000000000002', unixepoch('2024-03-01 12:00'), 'cold')""");
        UUID sensor = new UUID(1, 2);
        Readings readings = new ModelRepositoryFactory(store).getRepository(Readings.class);
        Reading first = new Reading(new Key(sensor, START), "cold");
        Reading second = new Reading(new Key(sensor, START.plusSeconds(1)), "cold");
        Reading other = new Reading(new Key(new UUID(3, 4), START), "warm");

        readings.saveAll(List.of(other, second, first));

        assertThat(readings.findById(first.id)).contains(first);
        assertThat(readings.existsById(other.id)).isTrue();
        assertThat(readings.findAllById(List.of(other.id))).containsExactly(other);
        assertThat(readings.findByIdIn(List.of(other.id))).containsExactly(other);
        assertThat(readings.findAll(PageRequest.of(1, 2))).containsExactly(other);
        assertThat(readings.findDistinctByIdSensor(sensor)).containsExactly(new Name("cold"));
        assertThat(readings.after(START)).containsExactly(second);
        assertThat(store.table(Reading.class).query().stream()).containsExactly(first, second, other);
        assertThat(store.table(Reading.class).search("cold").list()).containsExactly(first, second);
        assertFails(
                DuplicateKeyException.class, () -> store.table(Reading.class).insert(first), "has this id");

        readings.delete(second);
        assertThat(store.table(Reading.class).where("name = 'warm'").delete()).isEqualTo(1);
        assertThat(readings.findAll()).containsExactly(first);
    }

    record BuyerKey(UUID value) {}

    record Buyer(BuyerKey id) {}

    record Sale(Long id, BuyerKey buyer) {}

    interface Sales extends ModelRepository<Sale, Long> {
        List<Sale> findByBuyerIn(List<BuyerKey> buyers);

        @Query("select Buyer.id from Sale join Buyer on Buyer.id = buyer where Buyer.id = :key")
        BuyerKey buyerOfASale(BuyerKey key);
    }

    @Test
    void aTypedIdMayBeBytes() {
        database.executeScript("""
                create table Buyer (id blob primary key) without rowid;
                create table Sale (id integer primary key, buyer blob references Buyer)""");
        BuyerKey key = store.save(new Buyer(new BuyerKey(new UUID(1, 2)))).id;
        Sales sales = new ModelRepositoryFactory(store).getRepository(Sales.class);
        Sale sale = sales.save(new Sale(1L, key));

        assertThat(column("select typeof(id) from Buyer union all select typeof(buyer) from Sale"))
                .containsExactly("blob", "blob");
        assertThat(load(Buyer.class, key).id).isEqualTo(key);
        assertThat(sales.findByBuyerIn(List.of(key))).containsExactly(sale);
        assertThat(sales.buyerOfASale(key)).isEqualTo(key);
        assertThat(store.table(Sale.class).where("buyer = ?", key.value).list()).containsExactly(sale);
    }

    @Test
    void aStreamEndsThoughItsConsumerSaves() {
        record Word(String id) {}
        database.executeScript("create table Word (id text primary key) without rowid");
        store.saveAll(IntStream.range(0, 600).mapToObj(i -> new Word("w" + i)).toList());

        store.table(Word.class).query().stream().forEach(word -> store.save(new Word(word.id + "+")));

        assertThat(store.table(Word.class).count()).isEqualTo(1200);
    }

    static class Team {
        public String id;

        @Owned
        @MappedBy("team")
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public UUID id;
        public Team team;
    }

    record Match(Long id, Player referee, List<Player> scorers) {}

    @Test
    void relationsLeadToAndFromSuchTables() {
        database.executeScript("""
                create table Team (id text primary key) without rowid;
                create table Player (id blob primary key, team text references Team) without rowid""");
        Team team = new Team();
        team.id = "reds";
        team.players.addAll(List.of(new Player(), new Player(), new Player()));
        store.save(team);
        Player scorer = team.players.get(0);
        store.save(new Match(1L, scorer, List.of(scorer, scorer)));
        reopen();

        Match match = load(Match.class, 1);
        assertThat(match.scorers).containsExactly(match.referee, match.referee);
        assertThat(match.referee.team.players).hasSize(3).contains(match.referee);
        assertThat(store.table(Match.class).where("referee = ?", scorer).count())
                .isEqualTo(1);
        assertThat(rowsChangedBy(() -> store.save(match))).isLessThanOrEqualTo(1);
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.table(Player.class).deleteById(scorer.id),
                "Match");

        match.referee.team.players.remove(2);
        store.save(match.referee.team);
        assertThat(column("select typeof(id) from Player")).containsExactly("blob", "blob");
        store.table(Match.class).deleteById(1);
        store.table(Team.class).deleteById("reds");
        assertThat(column("select id from Player")).isEmpty();
    }

    @Test
    void suchATableGainsAColumn() {
        record Word(String id, int uses, List<String> tags) {}
        database.executeScript("create table Word (id text primary key) without rowid; insert into Word values ('a')");

        assertThat(load(Word.class, "a").uses).isZero();
        assertComesBackEqual(new Word("a", 2, List.of("x")));
    }

    @Test
    void aSearchWithoutItsIndexIsRefused() {
        engine.execute("create table Item (id integer primary key, name text, price text) without rowid");
        close();
        database = Database.open(file(), ConnectionSettings.defaults().readOnly(true));
        store = new SqliteModelStore(database);

        assertFails(
                SchemaMismatchException.class,
                () -> store.table(Item.class).search("oak").list(),
                "WITHOUT ROWID");
    }

    @Test
    void aVirtualTableHoldsNoModel() {
        @Model(table = "Box")
        record Box(Long id) {}
        engine.execute("create virtual table Box using rtree (id, low, high)");

        assertFails(SchemaMismatchException.class, () -> store.findAll(Box.class), "Box");
    }
}
