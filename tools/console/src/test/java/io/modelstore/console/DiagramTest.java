package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.modelstore.database.Database;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class DiagramTest extends ConsoleFixture {

    private static final Pattern BOX =
            Pattern.compile("<title>([^<]*)</title><svg x=\"(\\d+)\" y=\"(\\d+)\" width=\"(\\d+)\" height=\"(\\d+)\"");
    private static final Pattern ARROW = Pattern.compile("class=\"arrow\" points=\"([^\"]*)\"[^>]*><title>([^<]*)<");

    private String overview() {
        return await().atMost(Duration.ofMinutes(2))
                .until(() -> get("./").body(), page -> !page.contains("still being laid out"));
    }

    /** Checks that boxes keep apart, and that each arrow joins its own two boxes and enters none. */
    private List<String> checkedArrows() {
        String page = overview();
        Map<String, Rectangle2D> boxes = new LinkedHashMap<>();
        for (MatchResult found : BOX.matcher(page).results().toList()) {
            Rectangle2D box = new Rectangle2D.Double(at(found, 2), at(found, 3), at(found, 4), at(found, 5));
            assertThat(boxes.values()).noneMatch(box::intersects);
            boxes.put(found.group(1), box);
        }
        List<String> labels = new ArrayList<>();
        for (MatchResult found : ARROW.matcher(page).results().toList()) {
            String label = found.group(2);
            List<Line2D> route = segments(found.group(1));
            Rectangle2D from = boxes.get(label.substring(0, label.indexOf('.')));
            Rectangle2D to = boxes.get(label.substring(label.indexOf("→ ") + 2));
            assertThat(grown(from, 2).contains(route.get(0).getP1())).as(label).isTrue();
            assertThat(grown(to, 2).contains(route.get(route.size() - 1).getP2()))
                    .as(label)
                    .isTrue();
            assertThat(boxes.keySet())
                    .as("boxes that %s crosses", label)
                    .noneMatch(table -> route.stream().anyMatch(grown(boxes.get(table), -2)::intersectsLine));
            labels.add(label);
        }
        return labels;
    }

    private static double at(MatchResult found, int group) {
        return Double.parseDouble(found.group(group));
    }

    private static Rectangle2D grown(Rectangle2D box, int by) {
        return new Rectangle2D.Double(
                box.getX() - by, box.getY() - by, box.getWidth() + 2 * by, box.getHeight() + 2 * by);
    }

    private static List<Line2D> segments(String points) {
        double[] numbers = Pattern.compile("[ ,]")
                .splitAsStream(points)
                .mapToDouble(Double::parseDouble)
                .toArray();
        List<Line2D> segments = new ArrayList<>();
        for (int i = 2; i < numbers.length; i += 2) {
            segments.add(new Line2D.Double(numbers[i - 2], numbers[i - 1], numbers[i], numbers[i + 1]));
        }
        return segments;
    }

    @Test
    void noArrowCrossesABoxOfChinook() throws IOException {
        Path chinook = Path.of(
                System.getProperty("modelstore.test.root", "."), "../shared/data/chinook/Chinook_Sqlite.sqlite");
        Assumptions.assumeTrue(
                Files.exists(chinook) || Boolean.getBoolean("modelstore.test.strict"), "../shared/data is missing");
        close();
        database = Database.open(Files.copy(chinook, folder.resolve("chinook.db")));
        console = startConsole();

        assertThat(checkedArrows())
                .hasSize(11)
                .contains("Employee.ReportsTo → Employee", "InvoiceLine.TrackId → Track");
    }

    @Test
    void selfReferencesCyclesAndParallelKeysAreDrawnAfterAChangeOfSchema() {
        assertThat(checkedArrows()).containsExactly("album.artist → artist");

        database.executeScript("""
                create table a (id integer primary key, b references B, parent references a, twin references a);
                create table b (id integer primary key, c references c, gone references missing);
                create table c (x, y, a references a, other references a, primary key (x, y));
                create table d (x, y, foreign key (y, x) references c (x, y));
                """);

        assertThat(checkedArrows())
                .containsExactlyInAnyOrder(
                        "album.artist → artist",
                        "a.b → b",
                        "a.parent → a",
                        "a.twin → a",
                        "b.c → c",
                        "c.a → a",
                        "c.other → a",
                        "d.y, x → c");
    }

    @Test
    void twoHundredTablesKeepTheirArrowsClear() {
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            database.execute("create table t%d (id integer primary key, a references t%d, b references t%d)"
                    .formatted(i, random.nextInt(i + 1), random.nextInt(10)));
        }
        assertThat(checkedArrows()).hasSize(401);
    }

    @Test
    void markupInANameStaysText() {
        database.execute("create table \"<script>x\" (\"<b>\" references artist)");

        assertThat(overview()).contains("&lt;script&gt;x.&lt;b&gt; → artist").doesNotContain("<script>", "<b>");
    }

    @Test
    void tooManyKeysGiveANoteAndNoneGiveNothing() {
        database.execute("drop table album");
        assertThat(overview()).doesNotContain("Foreign keys");

        database.execute("create table wide (a" + " references artist".repeat(1001) + ")");
        assertThat(overview()).contains("more than 1000 foreign keys").doesNotContain("<svg");
    }
}
