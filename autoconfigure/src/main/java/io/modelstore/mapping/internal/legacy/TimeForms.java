package io.modelstore.mapping.internal.legacy;

import static java.util.stream.Collectors.toSet;

import io.modelstore.NumericTime;
import io.modelstore.NumericTime.Unit;
import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.TimeCount;
import io.modelstore.internal.value.TimeCount.Part;
import io.modelstore.internal.value.TimeScale;
import io.modelstore.internal.value.TimeType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.legacy.LegacyColumn.Form;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Finds out how one column keeps times: as text, or as numbers of which unit and in which zone. */
final class TimeForms {

    static final String DECLARE_UNIT = "Name the unit with @NumericTime on the property";

    private final LegacyColumn column;
    private final Part part;
    private final boolean inUtc;
    private final @Nullable NumericTime annotation;
    private final ColumnSample sample;
    private final LossWarnings warnings;

    TimeForms(LegacyColumn declared, TimeType type, Property property, ColumnSample sample, LossWarnings warnings) {
        this.column = declared;
        this.part = partOf(type, property);
        this.inUtc = new TimeType(type.type(), part).isReadInUtc();
        this.annotation = property.annotation(NumericTime.class);
        this.sample = sample;
        this.warnings = warnings;
    }

    /** The time type that the codec stores, be it inside a type of the user's; or null. */
    static @Nullable TimeType typeOf(Codec codec) {
        TimeType old = LegacyCodec.isBuiltIn(codec) ? TimeType.ofOldClass(codec.type()) : null;
        return old != null ? old : TimeType.ofKind(codec.kind());
    }

    private static Part partOf(TimeType type, Property property) {
        JpaAnnotation temporal = property.isJpaMapped() ? property.jpa("Temporal") : null;
        if (temporal == null || TimeType.ofOldClass(type.type()) == null) {
            return type.part();
        }
        return switch (temporal.constant("value")) {
            case "DATE" -> Part.DATE;
            case "TIME" -> Part.TIME;
            default -> Part.INSTANT;
        };
    }

    LegacyColumn find() {
        if (sample.holds(String.class) || column.textual()) {
            return text();
        }
        if (annotation != null) {
            return counting(Form.DECLARED_UNIT, annotation.value());
        }
        if (column.jpa()) {
            return ofEntity();
        }
        if (part == Part.TIME) {
            return column;
        }
        return ofPlainModel();
    }

    private LegacyColumn text() {
        if (annotation != null) {
            throw new SchemaMismatchException(
                    sample.place() + " keeps times as text, but its property is marked @NumericTime.",
                    "Remove the annotation, or add a Migration bean that makes it a column of numbers.");
        }
        if (sample.holds(Number.class)) {
            String mixed = sample.place() + " holds times both as text and as numbers, which do not compare.";
            if (column.jpa() || sample.values().get(0) instanceof Number) {
                throw new SchemaMismatchException(mixed, ColumnForms.ONE_FORM);
            }
            // The release took such a column for one of text, and a program may never read the other rows.
            warnings.report("mixed " + sample.place(), mixed + " " + ColumnForms.ONE_FORM);
        }
        if (column.jpa() && sample.isDeclaredAs("DATE", "TIME") && looksLikeDriversText()) {
            warnings.report(
                    "text " + sample.place(),
                    sample.place() + " has the text that the driver writes with date_class=TEXT. An instant or Date in"
                            + " it is read in UTC, and Hibernate may not read the ISO text that is written. Add a"
                            + " Migration bean that turns its values into milliseconds or ISO text.");
        }
        String first =
                sample.values().stream().findFirst().map(Object::toString).orElse("");
        return first.contains("T") ? column.in(Form.TIME_WITH_T) : column;
    }

    /** ModelStore and SQLite's functions leave out a fraction of zero, and give a date no time of day. */
    private boolean looksLikeDriversText() {
        return sample.values().stream().anyMatch(value -> value.toString().matches("[\\d-]{10} [\\d:]{8}\\.000"));
    }

    /** Hibernate writes milliseconds, but an entity may be laid over a column that another program fills. */
    private LegacyColumn ofEntity() {
        if (part == Part.TIME) {
            return counting(Form.DECLARED_UNIT, Unit.MILLISECONDS);
        }
        Set<Magnitude> found = magnitudes();
        if (found.equals(Set.of(Magnitude.JULIAN_DAYS)) && sample.holds(Double.class)) {
            return counting(Form.INFERRED_UNIT, Unit.JULIAN_DAYS);
        }
        if (!sample.isDeclaredAs("DATE", "TIME")) {
            if (found.isEmpty() && unitOfDefault() == null) {
                return counting(Form.INFERRED_UNIT, Unit.MILLISECONDS);
            }
            return ofPlainModel();
        }
        // Among dates of birth, a few from the months around 1 January 1970 are to be expected.
        boolean explained = part == Part.DATE && found.contains(Magnitude.MILLISECONDS);
        if (found.contains(Magnitude.SECONDS) && !explained) {
            warnings.report(
                    "unit " + sample.place(),
                    sample.place() + " is read in milliseconds, as Hibernate does, but has numbers that look like"
                            + " seconds. " + DECLARE_UNIT + ".");
        }
        return counting(Form.DECLARED_UNIT, Unit.MILLISECONDS);
    }

    private LegacyColumn ofPlainModel() {
        Set<Magnitude> found = magnitudes();
        Unit unit = found.size() == 1 ? found.iterator().next().unit() : null;
        if (unit != null) {
            return counting(Form.INFERRED_UNIT, unit);
        }
        Unit ofDefault = unitOfDefault();
        if (found.isEmpty() && ofDefault != null) {
            return counting(Form.DECLARED_UNIT, ofDefault);
        }
        if (sample.holds(Number.class)) {
            throw new SchemaMismatchException(
                    sample.place() + " holds numbers, and their sizes do not show one unit in which they count time.",
                    DECLARE_UNIT + ", declare it as a long, or add a Migration bean that gives them one unit.");
        }
        boolean madeForNumbers = sample.isDeclaredAs("INT", "REAL", "FLOA", "DOUB");
        return madeForNumbers ? column.in(Form.UNKNOWN_UNIT) : column;
    }

    private Set<Magnitude> magnitudes() {
        return sample.numbers()
                .map(Magnitude::of)
                .filter(magnitude -> magnitude != Magnitude.UNCLEAR)
                .collect(toSet());
    }

    /** The unit of a default that asks one of SQLite's functions for the present time. */
    private @Nullable Unit unitOfDefault() {
        String sql = sample.defaultSql().toLowerCase(Locale.ROOT).replaceAll("[\\s()]|cast|as\\s+int(eger)?", "");
        String seconds = "(unixepoch|strftime'%s',)('now')?(,?'subsec(ond)?')?";
        if (sql.matches(seconds)) {
            return Unit.SECONDS;
        }
        if (sql.matches(seconds + "\\*1000|1000\\*" + seconds)) {
            return Unit.MILLISECONDS;
        }
        return sql.matches("julianday('now')?") ? Unit.JULIAN_DAYS : null;
    }

    private LegacyColumn counting(Form form, Unit unit) {
        return column.counting(form, new TimeCount(scaleOf(unit), part, zone()));
    }

    private TimeScale scaleOf(Unit unit) {
        boolean fractions = sample.holds(Double.class) || sample.isDeclaredAs("REAL", "FLOA", "DOUB");
        return switch (unit) {
            case SECONDS -> fractions ? TimeScale.FRACTIONAL_SECONDS : TimeScale.SECONDS;
            case MILLISECONDS -> TimeScale.MILLISECONDS;
            case JULIAN_DAYS -> TimeScale.JULIAN_DAYS;
        };
    }

    private @Nullable ZoneId zone() {
        if (inUtc) {
            return ZoneOffset.UTC;
        }
        if (annotation != null && !annotation.zone().isEmpty()) {
            return declaredZone(annotation.zone());
        }
        if (column.jpa()) {
            return null;
        }
        // A date that was counted in another zone gives itself away, as it is no midnight in UTC.
        if (part == Part.DATE_TIME && annotation == null && !isUtc(ZoneId.systemDefault())) {
            warnings.report(
                    "zone " + sample.place(),
                    sample.place() + " is read as a time in UTC, but nothing says in which zone its numbers were"
                            + " counted. Name the unit and the zone with @NumericTime on the property.");
        }
        return ZoneOffset.UTC;
    }

    private static boolean isUtc(ZoneId zone) {
        return zone.getRules().isFixedOffset()
                && zone.getRules().getOffset(Instant.EPOCH).equals(ZoneOffset.UTC);
    }

    private ZoneId declaredZone(String id) {
        try {
            return ZoneId.of(id);
        } catch (DateTimeException e) {
            throw new InvalidDataAccessApiUsageException(
                    "The @NumericTime of " + sample.place() + " names the unknown zone '" + id
                            + "'. Give an id such as UTC or Europe/Berlin.",
                    e);
        }
    }
}
