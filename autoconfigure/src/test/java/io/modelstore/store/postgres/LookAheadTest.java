package io.modelstore.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.dao.DataAccessException;
import org.springframework.data.annotation.Version;
import org.springframework.util.ReflectionUtils;

/**
 * On PostgreSQL a {@code saveAll} reads ahead and holds writes back, and on SQLite it does neither. Random saves of
 * overlapping and stale copies must come to the same on both.
 */
class LookAheadTest extends StoreFixture {

    LookAheadTest() {
        super("postgres");
    }

    static class Item {
        public Long id;
        public int value;
    }

    static class Team extends Item {
        @MappedBy("team")
        public List<Player> players = new ArrayList<>();
    }

    static class Player extends Item {
        public Team team;
    }

    static class Post extends Item {
        public List<Tag> tags = new ArrayList<>();
    }

    static class Tag extends Item {
        @MappedBy("tags")
        public List<Post> posts = new ArrayList<>();
    }

    static class Invoice extends Item {
        @Version
        public Long version;

        @Owned
        @JsonManagedReference
        public List<Position> positions = new ArrayList<>();
    }

    static class Position extends Item {
        @Version
        public Long version;

        @JsonBackReference
        public Invoice invoice;
    }

    static class Folder extends Item {
        @JsonManagedReference
        public List<Page> pages = new ArrayList<>();
    }

    static class Page extends Item {
        @JsonBackReference
        public Folder folder;
    }

    static class Basket extends Item {
        @Version
        public Long version;

        @Owned
        public List<Line> lines = new ArrayList<>();
    }

    static class Line extends Item {}

    /** Holders and their members. */
    record Kind<H extends Item, M extends Item>(Supplier<H> holder, Supplier<M> member, Function<H, List<M>> members) {}

    private static final List<Kind<?, ?>> KINDS = List.of(
            new Kind<>(Team::new, Player::new, team -> team.players),
            new Kind<>(Post::new, Tag::new, post -> post.tags),
            new Kind<>(Tag::new, Post::new, tag -> tag.posts),
            new Kind<>(Invoice::new, Position::new, invoice -> invoice.positions),
            new Kind<>(Folder::new, Page::new, folder -> folder.pages),
            new Kind<>(Basket::new, Line::new, basket -> basket.lines));

    static IntStream seeds() {
        int first = Integer.getInteger("modelstore.test.first-seed", 0);
        return IntStream.range(first, first + Integer.getInteger("modelstore.test.seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void bothEnginesComeToTheSame(int seed) {
        Kind<?, ?> kind = KINDS.get(seed % KINDS.size());
        try (Database memory = Database.inMemory()) {
            List<String> expected = new Script<>(new SqliteModelStore(memory, settings), kind, seed).run();

            List<String> actual = new Script<>(store, kind, seed).run();

            for (int round = 0; round < expected.size(); round++) {
                assertThat(actual.get(round)).as("round " + round).isEqualTo(expected.get(round));
            }
        }
    }

    /** The server moves a row that it updates, so links do not come in the order of their positions by themselves. */
    @Test
    void aListKeepsItsOrderWhenItsHolderIsSavedAgain() {
        Post post = new Post();
        post.tags.addAll(List.of(new Tag(), new Tag(), new Tag()));
        store.save(post);
        post.tags.set(0, new Tag());
        store.save(post);
        engine.execute("analyze \"Post_tags\"");

        post.value++;
        store.save(post);

        assertThat(Script.idsIn(load(Post.class, post.id).tags)).isEqualTo(Script.idsIn(post.tags));
    }

    static class Rack extends Item {
        public List<Basket> baskets = new ArrayList<>(List.of(new Basket(), new Basket()));
    }

    @Test
    void aSharedModelIsLockedOnlyIfItChanges() {
        List<Rack> racks = store.saveAll(List.of(new Rack(), new Rack()));
        racks.forEach(rack -> rack.baskets.get(0).value++);

        List<Object> free = store.inTransaction(() -> {
            store.saveAll(racks);
            return CompletableFuture.supplyAsync(() -> store.inTransaction(
                            () -> column("select id from \"Basket\" order by id for no key update skip locked")))
                    .join();
        });

        assertThat(free)
                .containsExactly(
                        racks.get(0).baskets.get(1).id, racks.get(1).baskets.get(1).id);
    }

    private static final class Script<H extends Item, M extends Item> {
        private static final int HOLDERS = 6;
        private static final int MEMBERS = 14;

        private final ModelStore store;
        private final Kind<H, M> kind;
        private final Random random;
        private final List<H> holders = new ArrayList<>();
        private final List<M> members = new ArrayList<>();

        Script(ModelStore store, Kind<H, M> kind, int seed) {
            this.store = store;
            this.kind = kind;
            this.random = new Random(seed);
        }

        /** What each save came to. */
        List<String> run() {
            List<String> outcomes = new ArrayList<>();
            for (int round = 0; round < 20; round++) {
                takeCopies();
                for (int edits = random.nextInt(7); edits > 0; edits--) {
                    edit();
                }
                List<Item> saved = new ArrayList<>(random.nextInt(3) == 0 ? members : holders);
                Collections.shuffle(saved, random);
                String outcome = "saved";
                try {
                    store.saveAll(saved);
                } catch (DataAccessException e) {
                    outcome = e.getClass().getSimpleName();
                }
                outcomes.add(outcome + " " + describe(kind.holder) + describe(kind.member));
            }
            return outcomes;
        }

        /** Loads that are apart give different objects for one row, and those that are kept go stale. */
        private void takeCopies() {
            if (random.nextInt(4) > 0) {
                holders.clear();
                members.clear();
            }
            for (long id = holders.size(); id < HOLDERS; id++) {
                holders.add(loadOrBuild(kind.holder, id));
            }
            if (random.nextInt(3) == 0) {
                holders.add(loadOrBuild(kind.holder, random.nextInt(HOLDERS)));
            }
            members.clear();
            for (int i = 0; i < 4; i++) {
                members.add(loadOrBuild(kind.member, random.nextInt(MEMBERS)));
            }
        }

        @SuppressWarnings("unchecked")
        private <T extends Item> T loadOrBuild(Supplier<T> maker, long id) {
            T built = maker.get();
            built.id = id;
            if (random.nextInt(25) == 0) {
                return built;
            }
            return store.findById((Class<T>) built.getClass(), id).orElse(built);
        }

        private void edit() {
            H holder = any(holders);
            List<M> held = kind.members.apply(holder);
            switch (random.nextInt(held.isEmpty() ? 4 : 8)) {
                case 0 -> holder.value++;
                case 1 -> point(any(members), random.nextInt(4) == 0 ? null : holder);
                case 2, 3 -> held.add(loadOrBuild(kind.member, random.nextInt(MEMBERS)));
                case 4 -> any(held).value++;
                case 5 -> held.remove(any(held));
                case 6 -> Collections.reverse(held);
                default -> {
                    M moving = held.remove(0);
                    kind.members.apply(any(holders)).add(moving);
                }
            }
        }

        private static void point(Item member, Item holder) {
            if (member instanceof Player player) {
                player.team = (Team) holder;
            } else if (member instanceof Position position) {
                position.invoice = (Invoice) holder;
            } else if (member instanceof Page page) {
                page.folder = (Folder) holder;
            } else {
                member.value++;
            }
        }

        private <T> T any(List<T> list) {
            return list.get(random.nextInt(list.size()));
        }

        private List<String> describe(Supplier<? extends Item> maker) {
            List<String> rows = new ArrayList<>();
            for (Item item : store.findAll(maker.get().getClass())) {
                StringBuilder row = new StringBuilder();
                ReflectionUtils.doWithFields(item.getClass(), field -> row.append(idsIn(field.get(item)) + "/"));
                rows.add(row.toString());
            }
            return rows;
        }

        private static String idsIn(Object value) {
            if (value instanceof List<?> list) {
                return list.stream().map(Script::idsIn).toList().toString();
            }
            return String.valueOf(value instanceof Item item ? item.id : value);
        }
    }
}
