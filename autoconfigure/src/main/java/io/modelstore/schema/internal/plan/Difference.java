package io.modelstore.schema.internal.plan;

import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.StoredField;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A way in which a property differs from its record. The planner needs a rule for each. */
enum Difference {
    /** Its name or its place in the class. */
    PLACE,
    /** The subtypes that have it. */
    SUBTYPES,
    /** It has come out of retirement. */
    RETIREMENT,
    /** It was or has become an id, a subtype name or the mark of an unwrapped object. */
    PURPOSE,
    /** The table that it refers to. */
    TARGET,
    /** The parts of the id that it refers to. */
    KEY_PARTS,
    /** The form in which its values are stored. */
    FORM,
    /** The values that may occur in that form, such as the keys of a map. */
    VALUES,
    /** The constants of the enum that is its key. */
    CONSTANTS,
    /** How it is saved, deleted or sorted, which no stored value depends on. */
    BEHAVIOUR;

    static List<Difference> between(StoredField before, StoredField after) {
        return Arrays.stream(values())
                .filter(difference -> difference.holds(before, after))
                .toList();
    }

    private boolean holds(StoredField before, StoredField after) {
        boolean bothRefer = before.refers() && after.refers();
        return switch (this) {
            case PLACE -> !before.name().equals(after.name()) || !before.path().equals(after.path());
            case SUBTYPES -> !Objects.equals(before.subtypes(), after.subtypes());
            case RETIREMENT -> before.retired() != after.retired();
            case PURPOSE -> before.role() != after.role() && (before.isStructural() || after.isStructural());
            case TARGET -> bothRefer && !before.target().equalsIgnoreCase(after.target());
            case KEY_PARTS ->
                bothRefer
                        && before.role() == after.role()
                        && !Names.same(before.columnsAs(after.name()), after.columns());
            case FORM -> !before.isStoredLike(after);
            case VALUES -> !before.shape().equals(after.shape());
            case CONSTANTS -> !Objects.equals(before.constants(), after.constants());
            case BEHAVIOUR ->
                !Objects.equals(before.owned(), after.owned())
                        || !Objects.equals(before.version(), after.version())
                        || !Objects.equals(before.mappedAs(), after.mappedAs())
                        || !Objects.equals(before.namedTable(), after.namedTable())
                        || !Objects.equals(before.order(), after.order());
        };
    }
}
