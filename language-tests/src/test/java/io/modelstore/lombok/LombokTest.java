package io.modelstore.lombok;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Model;
import java.time.Year;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.Getter;
import lombok.NoArgsConstructor;
import lombok.NonNull;
import lombok.Singular;
import lombok.Value;
import lombok.With;
import lombok.experimental.Accessors;
import lombok.experimental.SuperBuilder;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

class LombokTest extends LombokFixture {

    @Value
    @Builder
    @With
    static class Album {
        Long id;

        @Version
        long version;

        @NonNull
        String title;

        String artist;
        boolean isLive;
        int xCoordinate;

        @Singular
        List<String> tags;
    }

    @Test
    void anImmutableClassGetsItsIdAndVersionInACopy() {
        Album first = roundTrip(Album.builder()
                .title("Blue")
                .artist("Ann")
                .isLive(true)
                .xCoordinate(3)
                .tag("jazz")
                .build());
        assertThat(row("Album")).isEqualTo("id=1 version=1 title=Blue artist=Ann live=1 xCoordinate=3 tags=[\"jazz\"]");

        Album second = roundTrip(first.withTitle("Green"));

        assertThatThrownBy(() -> store.save(first)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(store.findAll(Album.class)).containsExactly(second);
    }

    @Value
    @Builder
    static class Track {
        Long id;
        String title;
    }

    @Test
    void theExampleInTheManual() {
        Track saved = store.save(Track.builder().title("Intro").build()); // a copy with its id

        assertThat(store.findById(Track.class, saved.getId())).contains(saved);
    }

    @Data
    @Builder
    static class Team {
        private UUID id;

        @JsonProperty("label")
        private String name;

        @Singular
        private Set<Album> albums;

        private Player captain;
    }

    @Data
    @Accessors(fluent = true)
    static class Player {
        @Id
        private Long number;

        @Version
        private Integer version;

        private String name;
        private boolean isActive;
        private transient String cache;
    }

    @Test
    void aMutableClassGetsItsIdInPlaceAndHoldsOtherModels() {
        Player ann = new Player().name("Ann").isActive(true);
        Team team = Team.builder()
                .name("Reds")
                .album(Album.builder().title("Blue").build())
                .captain(ann)
                .build();

        assertThat(roundTrip(team)).isSameAs(team);

        assertThat(ann.number()).isEqualTo(1);
        assertThat(row("Player")).isEqualTo("number=1 version=0 name=Ann active=1");
        assertThat(row("Team")).contains("label=Reds");
    }

    @Value
    @Builder
    static class Size {
        int width;
        int height;
    }

    @Value
    @Builder
    static class Label {
        String text;
    }

    @Value
    @Accessors(fluent = true)
    static class Span {
        String from;
        String to;
    }

    @Data
    @Accessors(chain = true)
    static class Chained {
        private String eTag;
        private Boolean isKnown;
    }

    @Data
    @Accessors(fluent = true)
    static class Fluent {
        private boolean isOpen;
        private int yCoordinate;
    }

    @Value
    @SuperBuilder
    static class Layer {
        @NonNull
        String name;

        @Singular
        Map<String, Size> sizes;
    }

    record Drawing(
            long id,
            @JsonUnwrapped Size frame,
            Optional<Label> label,
            List<Span> spans,
            Set<Fluent> flags,
            Map<Size, List<Layer>> layers,
            Chained chained) {}

    @Test
    void everyKindComesBackFromJson() {
        Size size = Size.builder().width(1).height(2).build();

        roundTrip(new Drawing(
                1,
                size,
                Optional.of(Label.builder().text("t").build()),
                List.of(new Span("a", "b")),
                Set.of(new Fluent().isOpen(true).yCoordinate(4)),
                Map.of(size, List.of(Layer.builder().name("top").size("s", size).build())),
                new Chained().setETag("e").setIsKnown(true)));

        assertThat(row("Drawing"))
                .contains("width=1 height=2 label={\"text\":\"t\"} spans=[{\"from\":\"a\",\"to\":\"b\"}]")
                .contains("flags=[{\"open\":true,\"yCoordinate\":4}]", "chained={\"eTag\":\"e\",\"isKnown\":true}");
    }

    @Getter
    @EqualsAndHashCode
    @SuperBuilder(toBuilder = true)
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    @JsonSubTypes({@JsonSubTypes.Type(Dog.class), @JsonSubTypes.Type(Cat.class)})
    abstract static class Animal {
        private final Long id;

        @NonNull
        private final String name;

        @Version
        private final long version;
    }

    @Value
    @EqualsAndHashCode(callSuper = true)
    @SuperBuilder(toBuilder = true)
    static class Dog extends Animal {
        String breed;

        @Singular
        List<String> tricks;

        @Builder.Default
        String home = "kennel";

        transient Object lock = new Object();
    }

    @Data
    @Accessors(fluent = true)
    @EqualsAndHashCode(callSuper = true)
    @SuperBuilder(toBuilder = true)
    static class Cat extends Animal {
        @NonNull
        private Size basket;
    }

    @Test
    void aSuperBuilderKeepsInheritedPropertiesAndInitialValues() {
        Dog dog = roundTrip(
                Dog.builder().name("Rex").breed("pug").trick("sit").home(null).build());
        Cat cat = roundTrip(Cat.builder()
                .name("Tom")
                .basket(Size.builder().width(1).build())
                .build());
        Dog renamed = roundTrip(dog.toBuilder().name("Max").build());

        assertThat(store.findAll(Animal.class)).containsExactly(renamed, cat);
        assertThat(store.findAll(Dog.class).get(0).getLock()).isNotNull();
        assertThat(renamed.getVersion()).isEqualTo(2);
    }

    @Model(table = "Item")
    record OldItem(long id, Label label) {}

    @Value
    @Builder
    static class RichLabel {
        String text;

        @Builder.Default
        int weight = 400;
    }

    @Value
    @Builder
    @Model(table = "Item")
    static class Item {
        long id;
        RichLabel label;

        @Builder.Default
        String state = "new";

        @Builder.Default
        boolean isListed = true;

        @Builder.Default
        Year since = Year.now();
    }

    @Value
    @SuperBuilder
    @Model(table = "Item")
    static class SuperItem {
        long id;

        @NonNull
        Label label;

        @Builder.Default
        String state = "new";

        @Builder.Default
        Year since = Year.now();
    }

    @Test
    void oldRowsGetABuilderDefaultUnlessItVaries() {
        Label label = Label.builder().text("t").build();
        store.save(new OldItem(1, label));
        reopen();
        assertThat(store.findAll(SuperItem.class))
                .containsExactly(
                        SuperItem.builder().id(1).label(label).since(null).build());
        reopen();

        RichLabel rich = RichLabel.builder().text("t").build();
        assertThat(store.findAll(Item.class))
                .containsExactly(Item.builder().id(1).label(rich).since(null).build());
    }

    @Data
    @NoArgsConstructor
    static class Base {
        private Long id;
    }

    @Data
    @Accessors(fluent = true)
    @EqualsAndHashCode(callSuper = true)
    static class Derived extends Base {
        private String name;
    }

    @Test
    void aFluentClassMayExtendABean() {
        roundTrip(new Derived().name("Ann"));

        assertThat(row("Derived")).isEqualTo("id=1 name=Ann");
    }

    @Value
    @Builder
    static class Account {
        long id;

        @JsonIgnore
        String secret;
    }

    @Test
    void anIgnoredFieldIsStillNamedAsLost() {
        assertThatThrownBy(() -> store.save(Account.builder().id(1).secret("s").build()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("will not come back: secret");
        assertThat(database.table("Account").exists()).isFalse();
    }

    @Data
    @NoArgsConstructor
    @AllArgsConstructor
    static class Bean {
        private Long id;
        private boolean isActive;

        @Getter(lombok.AccessLevel.NONE)
        @lombok.Setter(lombok.AccessLevel.NONE)
        private String hidden;
    }

    @Test
    void aClassThatJacksonSeesAndBuildsGainsNoColumn() {
        beLenient();

        store.save(new Bean(1L, true, "h"));

        assertThat(row("Bean")).isEqualTo("id=1 active=1");
    }
}
