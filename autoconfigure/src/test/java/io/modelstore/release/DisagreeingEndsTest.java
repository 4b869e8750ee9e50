package io.modelstore.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.release.LinkSamples.Player;
import io.modelstore.release.LinkSamples.Team;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class DisagreeingEndsTest extends ReleasedFileFixture {

    @Test
    void theFileOpensWithEveryRowAndSaysWhichDisagree(CapturedOutput log) throws IOException {
        settings = settings.strict(true);
        openCopyOf("disagreeing-ends");
        List<Team> teams = store.findAll(Team.class);
        store.saveAll(teams);
        store.saveAll(store.findAll(Player.class));

        assertThat(column("select holder || '>' || target from Team_players"))
                .containsExactlyInAnyOrder("1>1", "1>2", "1>5", "2>3", "2>5");
        assertThat(column("select team from Player order by id")).containsExactly(1L, 2L, null, 2L, 1L);
        assertThat(log.getAll())
                .containsOnlyOnce("Team.players and Player.team disagree")
                .contains(
                        "Team 1 holds Player 2,",
                        "Team 2 holds Player 3,",
                        "Team 2 holds Player 5,",
                        "Player 2 points to Team 2,",
                        "Player 4 points to Team 2,")
                .doesNotContain("Player 1");
    }

    @Test
    void correctingAnEndSettlesIt() throws IOException {
        openCopyOf("disagreeing-ends");
        Team blues = load(Team.class, 2);
        blues.players.get(0).team = blues;
        blues.players.remove(1);
        blues.players.addAll(List.of(load(Player.class, 2), load(Player.class, 4)));
        store.save(blues);

        assertThat(column("select holder || '>' || target from Team_players"))
                .containsExactlyInAnyOrder("1>1", "1>5", "2>3", "2>2", "2>4");
        assertThat(column("select team from Player order by id")).containsExactly(1L, 2L, 2L, 2L, 1L);
    }
}
