package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.ModelStore;
import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.jpa.Customers.Commas;
import io.modelstore.jpa.Customers.Position;
import io.modelstore.jpa.Customers.Tier;
import io.modelstore.jpa.Customers.YesNo;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The property is turned on for a file that was written without it, and entities change in tables of our own. */
class EntityChangesTest extends OwnFile {

    @Entity(name = "OrderLine")
    static class OrderLine {
        @Id
        @Column(name = "line_no")
        public Long id;

        public String productName;

        @JsonProperty("qty")
        public int quantity;

        public Tier tier;

        @Enumerated(EnumType.STRING)
        public Tier namedTier;

        @Convert(converter = YesNo.class)
        public boolean giftWrap;

        @Convert(converter = Commas.class)
        public List<String> notes;
    }

    private static OrderLine line() {
        OrderLine line = new OrderLine();
        line.productName = "tea";
        line.quantity = 3;
        line.tier = Tier.GOLD;
        line.namedTier = Tier.GOLD;
        line.giftWrap = true;
        line.notes = List.of("green", "loose");
        return line;
    }

    @Test
    void turningThePropertyOnCarriesEveryValueToItsNewNameAndForm() {
        OrderLine line = withoutJpa().save(line());

        assertThat(withJpa().findAll(OrderLine.class))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(line);
        assertThat(tables()).containsExactly("order_line");
        assertThat(rows("order_line"))
                .containsExactly(Map.of(
                        "line_no",
                        1,
                        "product_name",
                        "tea",
                        "quantity",
                        3,
                        "tier",
                        1,
                        "named_tier",
                        "GOLD",
                        "gift_wrap",
                        "Y",
                        "notes",
                        "green,loose"));
        ModelStore validating =
                open(StoreSettings.defaults().jpaAnnotations(true).schema(SchemaMode.VALIDATE));
        assertThat(validating.findAll(OrderLine.class)).hasSize(1);
    }

    @Test
    void rowsInBothTheOldTableAndHibernatesStopTheStore() {
        withoutJpa().save(line());
        jdbc().execute("create table order_line (line_no integer primary key)");

        assertThatThrownBy(() -> withJpa().findAll(OrderLine.class)).isInstanceOf(SchemaMismatchException.class);
        assertThat(rows("OrderLine")).hasSize(1);
    }

    @Test
    void aTableThatAnotherNamingStrategyMadeStopsTheStore() {
        jdbc().execute("create table OrderLine (line_no integer primary key)");

        assertThatThrownBy(() -> withJpa().save(line()))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContaining("@Table(name = \"`OrderLine`\")");
        assertThat(tables()).containsExactly("OrderLine");
    }

    @Entity(name = "PetKind")
    static class PetKind {
        @Id
        public Long id = 1L;
    }

    @Entity(name = "HousePet")
    static class HousePet {
        @Id
        public Long id = 1L;

        @ManyToOne
        public PetKind petKind = new PetKind();
    }

    @Test
    void aReferenceBecomesAJoinColumn() {
        withoutJpa().save(new HousePet());

        assertThat(withJpa().findAll(HousePet.class).get(0).petKind.id).isEqualTo(1);
        assertThat(rows("house_pet")).containsExactly(Map.of("id", 1, "pet_kind_id", 1));
    }

    @Entity(name = "Vet")
    static class Vet {
        @Id
        public Long id = 1L;

        @ManyToMany
        public List<PetKind> petKinds = List.of(new PetKind());
    }

    @Entity(name = "Keeper")
    static class Keeper {
        @Id
        public Long id = 1L;

        @OneToMany
        @JoinColumn(name = "keeper_id")
        public List<PetKind> petKinds = List.of(new PetKind());
    }

    @Entity(name = "Breeder")
    static class Breeder {
        @Id
        public Long id = 1L;

        @ManyToMany
        public List<PetKind> kinds = List.of(new PetKind());
    }

    @Test
    void linksThatJpaKeepsElsewhereStopTheStore() {
        withoutJpa().saveAll(List.of(new Vet(), new Keeper(), new Breeder()));

        for (Class<?> type : List.of(Vet.class, Keeper.class, Breeder.class)) {
            assertThatThrownBy(() -> withJpa().findAll(type), "%s", type).isInstanceOf(SchemaMismatchException.class);
        }
        assertThat(withoutJpa().findAll(Vet.class).get(0).petKinds).hasSize(1);
    }

    @Entity(name = "Shop")
    static class Shop {
        @Id
        public Long id = 1L;

        public Position position = new Position(1, Tier.GOLD);
    }

    @Entity(name = "Item")
    static class Item {
        @Id
        public String code = "a";

        public String uuid = "u";
    }

    @Test
    void whatNoRuleCarriesOverStopsTheStore() {
        withoutJpa().saveAll(List.of(new Shop(), new Item()));
        List<Object> before = List.of(rows("Shop"), rows("Item"));

        assertThatThrownBy(() -> withJpa().findAll(Shop.class)).isInstanceOf(SchemaMismatchException.class);
        assertThatThrownBy(() -> withJpa().findAll(Item.class)).isInstanceOf(SchemaMismatchException.class);
        assertThat(List.of(rows("Shop"), rows("Item"))).isEqualTo(before);
    }

    @Entity(name = "Note")
    static class Note {
        @Id
        public Long id = 1L;

        @Convert(converter = Commas.class)
        public List<String> words = List.of("a", "b");
    }

    @Test
    void aConverterCannotJustBeTakenAway() {
        withJpa().save(new Note());

        assertThatThrownBy(() -> withoutJpa().findAll(Note.class)).isInstanceOf(SchemaMismatchException.class);
        assertThat(withJpa().findAll(Note.class).get(0).words).containsExactly("a", "b");
    }

    enum Before {
        NEW,
        PAID,
        SENT
    }

    enum Reordered {
        DRAFT,
        @JsonAlias("SENT")
        SHIPPED,
        NEW,
        PAID
    }

    enum Shortened {
        NEW,
        SENT,
        LOST
    }

    @Table(name = "job")
    record Job(Long id, @Enumerated Before state) {}

    @Table(name = "job")
    record ReorderedJob(Long id, @Enumerated Reordered state) {}

    @Table(name = "job")
    record ShortenedJob(Long id, @Enumerated Shortened state) {}

    @Table(name = "job")
    record NamedJob(Long id, @Enumerated(EnumType.STRING) Reordered state) {}

    @Test
    void reorderedConstantsKeepTheirMeaning() {
        withJpa().saveAll(List.of(new Job(1L, Before.PAID), new Job(2L, Before.SENT), new Job(3L, null)));

        assertThatThrownBy(() -> withJpa().findAll(ShortenedJob.class))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContaining("PAID");
        assertThat(withJpa().findAll(ReorderedJob.class))
                .extracting(ReorderedJob::state)
                .containsExactly(Reordered.PAID, Reordered.SHIPPED, null);
        assertThat(rows("job")).extracting(row -> row.get("state")).containsExactly(3, 1, null);
        assertThat(withJpa().findAll(NamedJob.class))
                .extracting(NamedJob::state)
                .containsExactly(Reordered.PAID, Reordered.SHIPPED, null);
    }

    @Table(name = "step")
    record Step(@Id @Enumerated Before id) {}

    @Table(name = "step")
    record ReorderedStep(@Id @Enumerated Reordered id) {}

    @Test
    void theConstantsOfAnIdCannotBeReordered() {
        withJpa().save(new Step(Before.PAID));

        assertThatThrownBy(() -> withJpa().findAll(ReorderedStep.class)).isInstanceOf(SchemaMismatchException.class);
        assertThat(withJpa().findAll(Step.class)).containsExactly(new Step(Before.PAID));
    }

    @Embeddable
    record Size(int width) {}

    @Embeddable
    record WiderSize(long width, int height) {}

    @Entity(name = "Box")
    static class Box {
        @Id
        Long id;

        Size size;
    }

    @Entity(name = "Box")
    static class LaterBox {
        @Id
        Long id;

        WiderSize size;
        Before state = Before.PAID;
    }

    @Test
    void anEmbeddedNullStaysNullWhenItsClassGrows() {
        Box sized = new Box();
        sized.size = new Size(2);
        withJpa().saveAll(List.of(new Box(), sized));

        List<LaterBox> boxes = withJpa().findAll(LaterBox.class);

        assertThat(boxes).extracting(box -> box.size).containsExactly(null, new WiderSize(2, 0));
        assertThat(boxes).extracting(box -> box.state).containsOnly(Before.PAID);
    }

    record Shelf(Long id, Box box) {}

    @Test
    void aNestedEntityWhoseEmbeddedObjectIsClearedIsWritten() {
        ModelStore store = withJpa();
        Box box = new Box();
        box.size = new Size(0);
        store.save(new Shelf(1L, box));
        Shelf shelf = store.findById(Shelf.class, 1L).orElseThrow();

        shelf.box().size = null;
        store.save(shelf);

        assertThat(store.findAll(Box.class).get(0).size).isNull();
    }
}
