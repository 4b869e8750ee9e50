package io.modelstore.console.internal.alter;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One line of the columns form, as it was typed. Its fields' names end with the column's present place.
 *
 * @param type empty to keep the type
 * @param position lower ones come first; a fraction fits between two others
 */
record ColumnEdit(
        int place,
        ColumnInfo column,
        String newName,
        String type,
        String position,
        boolean required,
        boolean key,
        boolean drop) {

    /** A column that the form does not mention stays as it is. */
    static List<ColumnEdit> allIn(Subject subject, Link form) {
        return IntStream.range(0, subject.columns.size())
                .mapToObj(place -> of(place, subject.columns.get(place), form))
                .toList();
    }

    private static ColumnEdit of(int place, ColumnInfo column, Link form) {
        if (form.all("name" + place).isEmpty()) {
            boolean isKey = column.primaryKeyPosition() > 0;
            return new ColumnEdit(
                    place, column, column.name(), "", String.valueOf(place + 1), column.notNull(), isKey, false);
        }
        return new ColumnEdit(
                place,
                column,
                form.get("name" + place),
                form.get("type" + place),
                form.get("position" + place),
                !form.get("required" + place).isEmpty(),
                !form.get("key" + place).isEmpty(),
                !form.get("drop" + place).isEmpty());
    }

    String name() {
        return column.name();
    }

    /** A browser takes the line breaks out of a field. */
    boolean isRenamed() {
        if (newName.equals(name()) || newName.equals(name().replaceAll("[\r\n]", ""))) {
            return false;
        }
        if (newName.isBlank() || newName.indexOf('\0') >= 0) {
            throw new Refusal(400, "Give the column " + name() + " a name.");
        }
        return true;
    }

    Optional<Retyping> retyping() {
        if (type.isEmpty() || type.equalsIgnoreCase(column.type())) {
            return Optional.empty();
        }
        ColumnType chosen = Arrays.stream(ColumnType.values())
                .filter(each -> each.name().equals(type))
                .findFirst()
                .orElseThrow(() -> new Refusal(400, "'" + type + "' is no type. Choose one from the form."));
        return Optional.of(new Retyping(name(), chosen));
    }

    /** SQL for a row's value after the change. */
    String newValue() {
        return retyping().map(Retyping::converted).orElse(Findings.value(name()));
    }

    /** A column that is given another's number takes that place, and pushes the other aside. */
    double rank() {
        if (!position.matches("-?\\d{1,9}(\\.\\d{1,3})?")) {
            throw new Refusal(400, "The position of " + name() + " must be a number, and is '" + position + "'.");
        }
        double wanted = Double.parseDouble(position);
        return wanted + Math.signum(wanted - (place + 1)) / 10_000;
    }
}
