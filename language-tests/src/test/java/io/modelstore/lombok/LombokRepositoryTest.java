package io.modelstore.lombok;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.lombok.LombokTest.Album;
import io.modelstore.lombok.LombokTest.Player;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import java.util.List;
import lombok.Builder;
import lombok.Value;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Sort;

class LombokRepositoryTest extends LombokFixture {

    @Value
    @Builder
    static class Summary {
        String artist;
        String title;
        boolean isLive;
    }

    interface Albums extends ModelRepository<Album, Long> {
        List<Album> findByIsLiveTrue();

        List<Album> findByLiveFalse();

        List<Album> findByXCoordinate(int x);

        List<Summary> findByTagsContaining(String tag);

        @Query("select title, artist, live as isLive from Album where live")
        Summary liveOne();
    }

    @Test
    void findersAndProjectionsTakeLombokNames() {
        Albums albums = new ModelRepositoryFactory(store).getRepository(Albums.class);
        Album live = albums.save(Album.builder()
                .title("Blue")
                .artist("Ann")
                .isLive(true)
                .xCoordinate(3)
                .tag("jazz")
                .build());
        Album studio = albums.save(Album.builder().title("Red").build());
        Summary summary =
                Summary.builder().artist("Ann").title("Blue").isLive(true).build();

        assertThat(albums.findByIsLiveTrue()).containsExactly(live);
        assertThat(albums.findByLiveFalse()).containsExactly(studio);
        assertThat(albums.findByXCoordinate(3)).containsExactly(live);
        assertThat(albums.findAll(Sort.by("xCoordinate"))).containsExactly(studio, live);
        assertThat(albums.findByTagsContaining("jazz")).containsExactly(summary);
        assertThat(albums.liveOne()).isEqualTo(summary);
    }

    interface Named {
        String getName();
    }

    record Entry(Long number, String name) {}

    interface Players extends ModelRepository<Player, Long> {
        List<Named> findByIsActiveTrue();

        Entry findByName(String name);
    }

    @Test
    void aFluentClassIsFoundAndProjected() {
        Players players = new ModelRepositoryFactory(store).getRepository(Players.class);
        players.saveAll(List.of(new Player().name("Ann").isActive(true), new Player().name("Bob")));

        assertThat(players.findByIsActiveTrue()).extracting(Named::getName).containsExactly("Ann");
        assertThat(players.findByName("Bob")).isEqualTo(new Entry(2L, "Bob"));
    }
}
