package io.modelstore.console.internal.api;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Selection;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Refuses the parameters that a page would pass over, since a program would not notice that it got other rows. */
final class Parameters {

    private static final int USUAL_SIZE = 100;
    private static final int LARGEST_SIZE = 10_000;

    private static final List<String> OF_A_FILTER = List.of("column", "is", "value");
    private static final List<String> OF_ROWS =
            List.of("size", "cursor", "sort", "down", "search", "scan", "column", "is", "value", "snapshot");

    private Parameters() {}

    static void allowOnly(Link link, List<String> known) {
        for (String name : link.names()) {
            if (!known.contains(name)) {
                String remedy = known.isEmpty() ? "Leave it out." : "Use " + known + ".";
                throw new Refusal(400, "There is no parameter '" + name + "' here. " + remedy);
            }
            if (!OF_A_FILTER.contains(name) && link.all(name).size() > 1) {
                throw new Refusal(400, "The parameter '" + name + "' is given twice. Give it once.");
            }
        }
    }

    static void checkForRows(Link link) {
        allowOnly(link, OF_ROWS);
        checkSwitch(link, "down", "sort");
        checkSwitch(link, "scan", "search");
        if (OF_A_FILTER.stream().map(name -> link.all(name).size()).distinct().count() > 1) {
            throw new Refusal(
                    400, "Each filter needs 'column', 'is' and 'value'. Give all three, even an empty value.");
        }
        List<String> comparisons =
                Arrays.stream(Filter.Comparison.values()).map(Enum::name).toList();
        for (String comparison : link.all("is")) {
            if (!comparisons.contains(comparison)) {
                throw new Refusal(400, "There is no comparison '" + comparison + "'. Use " + comparisons + ".");
            }
        }
    }

    private static void checkSwitch(Link link, String name, String changed) {
        if (link.all(name).isEmpty()) {
            return;
        }
        if (!link.get(name).equals("1") || link.all(changed).isEmpty()) {
            throw new Refusal(400, "Write " + name + "=1 beside '" + changed + "', or leave '" + name + "' out.");
        }
    }

    static void checkColumns(Link link, Selection selection) {
        List<String> known = Stream.concat(selection.names().stream(), selection.key.stream())
                .distinct()
                .toList();
        for (String parameter : List.of("sort", "column")) {
            for (String column : link.all(parameter)) {
                if (column.isEmpty() || known.stream().noneMatch(column::equalsIgnoreCase)) {
                    throw new Refusal(
                            400, "'" + selection.name + "' has no column '" + column + "'. Use " + known + ".");
                }
            }
        }
    }

    static int size(Link link) {
        if (link.all("size").isEmpty()) {
            return USUAL_SIZE;
        }
        String size = link.get("size");
        if (!size.matches("[1-9]\\d{0,8}") || Integer.parseInt(size) > LARGEST_SIZE) {
            throw new Refusal(400, "'" + size + "' is no size of a page. Give one from 1 to " + LARGEST_SIZE + ".");
        }
        return Integer.parseInt(size);
    }
}
