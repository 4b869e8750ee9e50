package io.modelstore.console.internal.edit;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.console.internal.read.ModelTables.Model;
import io.modelstore.internal.value.Scalars;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Starts and raises a model's version as a save does, so that a stale copy in the application is refused. */
final class Versions {

    private static final Set<String> COUNTERS = Set.of("long", "int", "short");

    private Versions() {}

    static Optional<StoredField> fieldOf(Model model) {
        return model.fields().stream()
                .filter(field -> field.version() != null && !field.retired())
                .findFirst();
    }

    /** The version after the stored one, or the first for a null. */
    static Object after(StoredField field, @Nullable Object stored) {
        Shape shape = Shape.of(field);
        if (!Scalars.TIME_KINDS.contains(shape.kind())) {
            long first = shape.isPrimitive() ? 1 : 0;
            return stored instanceof Number last ? last.longValue() + 1 : first;
        }
        Instant next = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        boolean isLocal = shape.kind().equals("datetime");
        if (isLocal) {
            next = next.atZone(ZoneId.systemDefault()).toLocalDateTime().toInstant(ZoneOffset.UTC);
        }
        if (stored instanceof String text
                && requireNonNull(Scalars.of(Instant.class)).decode(text) instanceof Instant last
                && !next.isAfter(last)) {
            next = last.truncatedTo(ChronoUnit.MILLIS).plusMillis(1);
        }
        return isLocal ? LocalDateTime.ofInstant(next, ZoneOffset.UTC).toString() : next.toString();
    }

    /** The first release did not record which property is the version. Its records stay until their class is used. */
    static void requireKnown(Session session, Model model) {
        boolean isOldFile = FormatVersion.predatesIdTypes(session);
        for (StoredField field : model.fields()) {
            boolean counts = field.role() == Role.VALUE
                    && COUNTERS.contains(Shape.of(field).kind());
            if (counts && !field.retired() && (isOldFile || field.name().equalsIgnoreCase("version"))) {
                throw Refusals.badValue(
                        field.name(),
                        "may be the version of " + model.table() + ", but the file does not say so. Let the application"
                                + " use the class once with modelstore.schema=update, or make the change there");
            }
        }
    }
}
