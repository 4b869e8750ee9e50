package io.modelstore.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Owned;
import io.modelstore.TableMapping;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.annotation.ReadOnlyProperty;
import org.springframework.data.annotation.Version;

@ExtendWith(OutputCaptureExtension.class)
class ReadOnlyPropertyTest extends StoreFixture {

    record Post(Long id, String text, @ReadOnlyProperty int views) {}

    static class Clip {
        public Long id;
        public String text;

        @ReadOnlyProperty
        public Integer views;

        @Version
        public Long version;
    }

    record Channel(Long id, @Owned Clip clip) {}

    @Test
    void aValueIsReadAndNeverWritten(CapturedOutput log) {
        store.save(new Post(1L, "a", 0));
        engine.execute("update \"Post\" set views = 5");
        store.save(load(Post.class, 1L));
        store.save(new Post(1L, "b", 0));
        assertThat(log).doesNotContain("ReadOnlyProperty");

        store.save(new Post(1L, "c", 9));
        store.save(new Post(2L, "d", 9));

        assertThat(store.findAll(Post.class)).containsExactly(new Post(1L, "c", 5), new Post(2L, "d", 0));
        assertThat(log).containsOnlyOnce("Post.views is a @ReadOnlyProperty");
    }

    @Test
    void aStrictStoreRefusesAnEditButNotAStaleCopy() {
        reopen(settings.strict(true));
        store.save(new Channel(1L, new Clip()));
        store.save(new Post(1L, "a", 0));
        engine.execute("update \"Clip\" set views = 5");
        Channel stale = load(Channel.class, 1L);
        engine.execute("update \"Clip\" set views = 6");

        store.save(stale);
        store.save(new Post(1L, "b", 3));
        assertThat(load(Clip.class, 1L)).extracting("views", "version").containsExactly(6, 0L);

        stale.clip().views = 7;
        assertRefused(stale, "Clip.views", "Remove the annotation");
        assertRefused(new Post(2L, "a", 1), "Post.views");
    }

    @Test
    void valuesThatWereStoredBeforeStay() {
        record Earlier(Long id, String text, int views) {}
        store.table(TableMapping.of(Earlier.class).table("Post")).save(new Earlier(1L, "a", 5));
        reopen();

        store.save(new Post(1L, "b", 0));

        assertThat(load(Post.class, 1L)).isEqualTo(new Post(1L, "b", 5));
    }

    @Test
    void anUnwrappedObjectIsReadOnlyAsAWhole() {
        record Counts(Integer likes) {}
        record Photo(
                Long id, @ReadOnlyProperty @JsonUnwrapped Counts counts) {}
        store.save(new Photo(1L, null));
        engine.execute("update \"Photo\" set likes = 2, _has_counts = true");

        store.save(new Photo(1L, null));

        assertThat(load(Photo.class, 1L).counts()).isEqualTo(new Counts(2));
    }

    @Test
    @SqliteOnly
    void defaultsAndGeneratedColumnsAreLeftToTheDatabase() {
        record Box(
                Long id,
                int side,
                @ReadOnlyProperty Integer area,
                @ReadOnlyProperty String state) {}
        engine.execute(
                "create table Box (id integer primary key, side integer, area integer as (side * side), state text not null default 'new')");

        store.save(new Box(1L, 2, null, null));
        store.save(new Box(1L, 3, null, null));

        assertThat(load(Box.class, 1L)).isEqualTo(new Box(1L, 3, 9, "new"));
    }

    @Test
    void onARelationItIsReported() {
        record Pin(Long id, @ReadOnlyProperty Post post) {}
        reopen(settings.strict(true));

        assertRefused(new Pin(1L, null), "Pin.post", "@Reference");
    }
}
