package io.modelstore.console.internal.alter;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.console.internal.http.Refusal;
import java.util.List;
import java.util.Set;
import org.springframework.dao.DataAccessException;

/**
 * What a change would do. It is tried on a copy of the schema, and the live rows are only read.
 *
 * @param definition the SQL of everything that would be new or different
 */
record Preview(
        String description,
        List<Findings.Finding> obstacles,
        List<Findings.Finding> losses,
        List<Findings.Finding> notes,
        String definition) {

    static Preview of(Subject subject, Change change, Session session) {
        Findings findings = new Findings(session, subject.name);
        String definition = rehearse(subject, change, findings);
        change.inspect(findings);
        return new Preview(change.description(), findings.obstacles, findings.losses, findings.notes, definition);
    }

    /** SQLite lets a change break a trigger or a foreign key, and complains only at the next write. */
    static void requireNothingBreaks(Subject subject, Change change, Session session) {
        Findings findings = new Findings(session, subject.name);
        rehearse(subject, change, findings);
        if (!findings.obstacles.isEmpty()) {
            throw new Refusal(409, findings.obstacles.get(0).text());
        }
    }

    private static String rehearse(Subject subject, Change change, Findings findings) {
        try (Rehearsal rehearsal = new Rehearsal(subject.database)) {
            rehearsal.leaveOutTriggersThatFail();
            for (Rehearsal.Part part : rehearsal.leftOut) {
                if (part.mentions(subject.name)) {
                    findings.note("The " + part.label() + " is broken, or needs something that the application adds,"
                            + " so the change could not be tried on it.");
                }
            }
            if (!rehearsal.database.table(subject.name).exists()) {
                return "";
            }
            List<Rehearsal.Part> before = rehearsal.parts();
            Set<String> workedBefore = rehearsal.working();
            try {
                change.apply(rehearsal.database);
            } catch (DataAccessException e) {
                findings.obstacle(String.valueOf(e.getMessage()));
                return "";
            }
            Set<String> workingNow = rehearsal.working();
            List<Rehearsal.Part> after = rehearsal.parts();
            for (Rehearsal.Part part : after) {
                if (workedBefore.contains(part.label()) && !workingNow.contains(part.label())) {
                    findings.obstacles.add(new Findings.Finding(wouldBreak(part), List.of(part.sql())));
                }
            }
            return after.stream()
                    .filter(part -> !before.contains(part))
                    .map(part -> part.sql() + ";")
                    .collect(joining("\n"));
        }
    }

    private static String wouldBreak(Rehearsal.Part part) {
        if (part.type().equals("table")) {
            return "A foreign key of " + part.name() + " would no longer point to a unique key. Drop it first.";
        }
        return "The " + part.label() + " would break. Change or drop it first, with the modelstore command.";
    }

    /** SQL that goes by the columns' places still compiles after they have moved, but means something else. */
    static void warnOfColumnOrder(Subject subject, Findings findings) {
        for (Rehearsal.Part part : Rehearsal.partsOf(subject.database)) {
            boolean isCode = part.type().equals("view") || part.type().equals("trigger");
            if (isCode && part.mentions(subject.name) && goesByPlace(part, subject.name)) {
                findings.loss(
                        "The " + part.label() + " takes columns in their order, and may now mix them up:", part.sql());
            }
        }
    }

    private static boolean goesByPlace(Rehearsal.Part part, String table) {
        List<SqlToken> tokens = SqlToken.scan(part.sql());
        for (int i = 1; i + 1 < tokens.size(); i++) {
            SqlToken previous = tokens.get(i - 1);
            SqlToken token = tokens.get(i);
            boolean selectsAll = token.is("*") && previous.isAnyOf("select", "distinct", "all", ",", ".");
            boolean insertsAll = previous.is("into")
                    && token.unquoted().equalsIgnoreCase(table)
                    && !tokens.get(i + 1).is("(");
            if (selectsAll || insertsAll) {
                return true;
            }
        }
        return false;
    }
}
