package io.modelstore.transfer.internal.json;

import io.modelstore.transfer.internal.source.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.StreamReadException;

/**
 * Finds the rows in a file that is one object around them, as web services send it. An order with its items looks much
 * the same, and is one row; what tells them apart is whether the other members are only about paging and status.
 */
final class RowsKey {

    private static final int DEPTH = 3;
    private static final int NAMES_SHOWN = 5;
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");

    /** Keys that say only that rows follow. */
    private static final Set<String> ENVELOPES = words("data results result records rows value features hits docs");

    /** Keys that are as likely to name a part of one thing. */
    private static final Set<String> LISTS = words("items entries elements content list objects values");

    /** The words of which members beside rows are made, as in {@code nextPageToken} or {@code total_count}. */
    private static final Set<String> PAGING = words("api bbox code columns context count crs current cursor done end"
            + " error errors etag fields first from generated has href included incomplete index info is kind last"
            + " limit link links max message meta metadata more next num number object odata of offset ok page"
            + " pageable pages pagination paging per prev previous query request response schema self size start status"
            + " success to token took total type url version warnings");

    /** Members that make an object a thing of its own. */
    private static final Set<String> IDENTITIES = words("id _id uuid key name title");

    private record Candidate(List<String> path, boolean empty) {}

    private final List<Candidate> candidates = new ArrayList<>();
    private final List<List<String>> members = new ArrayList<>();

    private RowsKey() {}

    private static Set<String> words(String text) {
        return Set.of(text.split(" "));
    }

    /** The keys that lead to the rows; none if the file is no envelope. A key that the destination knows is a column. */
    static List<String> find(JsonParser json, Predicate<String> isColumn, List<String> notices) {
        RowsKey survey = new RowsKey();
        if (!survey.isOneObject(json)) {
            return List.of();
        }
        return survey.decide(isColumn, notices);
    }

    private boolean isOneObject(JsonParser json) {
        try {
            return json.nextToken() == JsonToken.START_OBJECT && walk(json, List.of()) && json.nextToken() == null;
        } catch (StreamReadException e) {
            // The reading of the rows meets the file's first fault, and reports that.
            return false;
        }
    }

    /** Whether the object was read to its end, which it is not if it has too many members for an envelope. */
    private boolean walk(JsonParser json, List<String> parent) {
        for (String key = json.nextName(); key != null; key = json.nextName()) {
            List<String> path = new ArrayList<>(parent);
            path.add(key);
            members.add(path);
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_ARRAY) {
                surveyArray(json, path);
            } else if (token != JsonToken.START_OBJECT || path.size() == DEPTH || isPaging(key)) {
                json.skipChildren();
            } else if (!walk(json, path)) {
                return false;
            }
            if (members.size() > Limits.COLUMNS) {
                return false;
            }
        }
        return true;
    }

    private void surveyArray(JsonParser json, List<String> path) {
        boolean empty = true;
        boolean onlyObjects = true;
        for (JsonToken item = json.nextToken(); item != JsonToken.END_ARRAY; item = json.nextToken()) {
            empty = false;
            onlyObjects &= item == JsonToken.START_OBJECT;
            json.skipChildren();
        }
        if (onlyObjects && (!empty || isGeneric(last(path)))) {
            candidates.add(new Candidate(path, empty));
        }
    }

    private List<String> decide(Predicate<String> isColumn, List<String> notices) {
        List<Candidate> open = candidates.stream()
                .filter(each -> !isColumn.test(each.path.get(0)))
                .toList();
        List<Candidate> likely = open;
        if (open.size() > 1) {
            likely = open.stream().filter(each -> !isPaging(last(each.path))).toList();
        }
        if (likely.size() == 1 && standsInEnvelope(likely.get(0).path)) {
            List<String> path = likely.get(0).path;
            List<List<String>> others = beside(path);
            notices.add("Read the rows under '" + String.join(".", path) + "'"
                    + (others.isEmpty() ? "" : ", and passed over " + listed(others))
                    + "; to read the whole file as one row, set the rows' key (rowsAt, --rows-at) to ''.");
            return path;
        }
        List<List<String>> lists =
                open.stream().filter(each -> !each.empty).map(Candidate::path).toList();
        if (!lists.isEmpty()) {
            notices.add("The file is one object, and was read as one row; if the rows are under " + listed(lists)
                    + ", set the rows' key (rowsAt, --rows-at).");
        }
        return List.of();
    }

    private boolean standsInEnvelope(List<String> path) {
        List<String> others = beside(path).stream().map(RowsKey::last).toList();
        if (ENVELOPES.contains(lower(last(path)))) {
            return others.stream().noneMatch(key -> IDENTITIES.contains(lower(key)));
        }
        return others.stream().allMatch(RowsKey::isPaging);
    }

    /** The members of the objects on the way to the rows, other than those of the way itself. */
    private List<List<String>> beside(List<String> path) {
        return members.stream()
                .filter(member -> startsWith(path, member.subList(0, member.size() - 1)) && !startsWith(path, member))
                .toList();
    }

    private static boolean startsWith(List<String> path, List<String> start) {
        return start.size() <= path.size() && path.subList(0, start.size()).equals(start);
    }

    private static boolean isGeneric(String key) {
        return ENVELOPES.contains(lower(key)) || LISTS.contains(lower(key));
    }

    private static boolean isPaging(String key) {
        List<String> words = Arrays.stream(BETWEEN_WORDS.split(key))
                .filter(word -> !word.isEmpty())
                .map(RowsKey::lower)
                .toList();
        // "total_results" is about the rows, while "results" and "response" may hold them.
        boolean mayHoldRows = isGeneric(key) || lower(key).equals("response");
        return !mayHoldRows
                && !words.isEmpty()
                && words.stream().allMatch(word -> PAGING.contains(word) || isGeneric(word));
    }

    private static String listed(List<List<String>> paths) {
        List<String> names = paths.stream()
                .limit(NAMES_SHOWN)
                .map(path -> "'" + String.join(".", path) + "'")
                .toList();
        return String.join(", ", names) + (paths.size() > NAMES_SHOWN ? " and more" : "");
    }

    private static String last(List<String> path) {
        return path.get(path.size() - 1);
    }

    private static String lower(String key) {
        return key.toLowerCase(Locale.ROOT);
    }

    /** Moves to the start of the array under these keys, joined by dots, and tells whether there is one. */
    static boolean seek(JsonParser json, String path) {
        return json.nextToken() == JsonToken.START_OBJECT && seekInObject(json, path);
    }

    private static boolean seekInObject(JsonParser json, String path) {
        for (String key = json.nextName(); key != null; key = json.nextName()) {
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_ARRAY && key.equals(path)) {
                return true;
            }
            if (token != JsonToken.START_OBJECT || !path.startsWith(key + ".")) {
                json.skipChildren();
            } else if (seekInObject(json, path.substring(key.length() + 1))) {
                return true;
            }
        }
        return false;
    }
}
