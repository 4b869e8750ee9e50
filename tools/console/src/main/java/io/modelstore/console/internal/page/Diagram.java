package io.modelstore.console.internal.page;

import static java.util.Objects.requireNonNull;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;

/** The foreign keys as boxes and arrows. Each table stands to the left of those it refers to. */
public final class Diagram {

    private static final int BOX_WIDTH = 168;
    private static final int BOX_HEIGHT = 32;
    private static final int STEP_X = 232;
    private static final int STEP_Y = 56;
    private static final int MARGIN = 24;
    private static final int LONGEST_LABEL = 22;

    record Box(String table, String label, int x, int y, Link href) {}

    record Arrow(String path, String label) {}

    final List<Box> boxes = new ArrayList<>();
    final List<Arrow> arrows = new ArrayList<>();
    final int width;
    final int height;

    private final Map<String, List<ForeignKey>> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Integer> levels = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Box> placed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Diagram(Database database, List<Table> tables, Link link) {
        tables.forEach(table -> keys.put(table.name(), Relations.keysOf(database, table)));
        keys.values().stream().flatMap(List::stream).forEach(key -> level(key.otherTable(), new HashSet<>()));
        keys.forEach((table, own) -> own.stream().limit(1).forEach(key -> level(table, new HashSet<>())));
        int deepest = levels.values().stream().max(Integer::compare).orElse(0);
        for (int level = 0; level <= deepest; level++) {
            place(level, link);
        }
        keys.forEach((table, own) -> own.forEach(key -> arrows.add(arrow(table, key))));
        width = 2 * MARGIN + deepest * STEP_X + BOX_WIDTH;
        height = MARGIN + BOX_HEIGHT + boxes.stream().mapToInt(Box::y).max().orElse(0);
    }

    /** The length of the longest chain of tables that leads to this one. */
    private int level(String table, Set<String> visiting) {
        Integer known = levels.get(table);
        if (known != null) {
            return known;
        }
        visiting.add(table.toLowerCase(Locale.ROOT));
        int level = 0;
        for (String referrer : referrers(table)) {
            if (!visiting.contains(referrer.toLowerCase(Locale.ROOT))) {
                level = Math.max(level, level(referrer, visiting) + 1);
            }
        }
        levels.put(table, level);
        return level;
    }

    private List<String> referrers(String table) {
        return keys.entrySet().stream()
                .filter(entry -> entry.getValue().stream()
                        .anyMatch(key -> key.otherTable().equalsIgnoreCase(table)))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Each box goes as near as it can to the height of those that point at it. */
    private void place(int level, Link link) {
        ToIntFunction<String> wanted = table -> (int) referrers(table).stream()
                .map(placed::get)
                .filter(Objects::nonNull)
                .mapToInt(Box::y)
                .average()
                .orElse(0);
        int free = MARGIN;
        for (String table : levels.keySet().stream()
                .filter(name -> Objects.equals(levels.get(name), level))
                .sorted(Comparator.comparingInt(wanted))
                .toList()) {
            int y = Math.max(free, wanted.applyAsInt(table) - STEP_Y / 2);
            String label = table.length() > LONGEST_LABEL ? table.substring(0, LONGEST_LABEL - 1) + "…" : table;
            Box box = new Box(
                    table, label, MARGIN + level * STEP_X, y, link.to("table").plus("name", table));
            placed.put(table, box);
            boxes.add(box);
            free = y + STEP_Y;
        }
    }

    private Arrow arrow(String table, ForeignKey key) {
        Box from = requireNonNull(placed.get(table));
        Box to = requireNonNull(placed.get(key.otherTable()));
        return new Arrow(path(from, to), table + "." + String.join(", ", key.columns()) + " → " + key.otherTable());
    }

    private static String path(Box from, Box to) {
        if (from.equals(to)) {
            return String.format(Locale.ROOT, "M%d %d c0 -22 -36 -22 -36 0", from.x + BOX_WIDTH - 20, from.y);
        }
        return String.format(
                Locale.ROOT,
                "M%d %d C%d %2$d %d %6$d %d %d",
                from.x + BOX_WIDTH,
                from.y + BOX_HEIGHT / 2,
                from.x + BOX_WIDTH + 36,
                to.x - 36,
                to.x,
                to.y + BOX_HEIGHT / 2);
    }
}
