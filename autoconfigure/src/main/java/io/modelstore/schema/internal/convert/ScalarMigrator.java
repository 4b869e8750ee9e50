package io.modelstore.schema.internal.convert;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Carries one plain value over to another type, or throws if that would alter it or take a guess. */
public final class ScalarMigrator {

    private static final Set<String> LOCAL_TIMES = Set.of("date", "datetime");
    private static final Set<String> FLAGS = Set.of("true", "false", "1", "0");
    private static final Pattern TIME_WITH_OFFSET = Pattern.compile(":\\d\\d([.,]\\d+)?[Z+-]");
    /** How an untyped Long or BigDecimal is told from an Integer or Double. */
    private static final Pattern CLASS_MARK = Pattern.compile("[eE]0$");

    private final @Nullable Runnable onAssumedZone;

    private ScalarMigrator(@Nullable Runnable onAssumedZone) {
        this.onAssumedZone = onAssumedZone;
    }

    /** For values that a class wrote. */
    public static ScalarMigrator exact() {
        return new ScalarMigrator(null);
    }

    /** For a column that another program filled. It may spell values in its own way, and its times are taken as UTC. */
    public static ScalarMigrator lenient(Runnable onAssumedZone) {
        return new ScalarMigrator(onAssumedZone);
    }

    Object convert(Object value, ValueShape from, ValueShape to, Codec codec) {
        if (!to.constants().isEmpty() && !(value instanceof List<?>) && !from.hasMembers()) {
            return constant(value.toString(), from, to, codec);
        }
        if (from.is(to.kind) && !to.narrow) {
            return value;
        }
        Object plain = withoutClassMark(value, from);
        Object converted = JsonTree.respell(plain, codec);
        if (converted == null || !survives(plain, converted, from.kind, to.kind)) {
            throw new BadValueException(
                    "it would not keep its value as " + codec.type().getSimpleName());
        }
        return converted;
    }

    /** An untyped number is spelled so that it shows its Java class, which is no part of its value. */
    private static Object withoutClassMark(Object value, ValueShape from) {
        if (from.is(ValueShape.ANY) && value instanceof JsonTree.Numeral number) {
            return new JsonTree.Numeral(CLASS_MARK.matcher(number.text()).replaceFirst(""));
        }
        return value;
    }

    private static String constant(String name, ValueShape from, ValueShape to, Codec codec) {
        String type = codec.type().getSimpleName();
        boolean wasConstant = from.is(to.kind);
        if (to.constants().contains(name)) {
            String rival = wasConstant ? to.rivalFor(name, from) : null;
            if (rival != null) {
                throw new BadValueException(name + " is both a constant of " + type + " and an alias of " + rival
                        + ". Rename one constant at a time");
            }
            return name;
        }
        List<String> successors = to.constants().stream()
                .filter(constant -> to.aliasesOf(constant).contains(name)
                        || (wasConstant && from.aliasesOf(name).contains(constant)))
                .toList();
        if (successors.size() > 1) {
            throw new BadValueException("it holds " + name + ", which could be any of " + successors + " in " + type);
        }
        if (successors.size() == 1) {
            return successors.get(0);
        }
        if (!wasConstant) {
            throw new BadValueException("it is no constant of " + type + ". Add one, or give one a @JsonAlias");
        }
        if (to.defaultConstant == null) {
            throw new BadValueException("it holds " + name + ", which is no constant of " + type
                    + ". Give its successor @JsonAlias(\"" + name + "\"), or mark one with @JsonEnumDefaultValue");
        }
        return to.defaultConstant;
    }

    private boolean survives(Object before, Object after, String fromKind, String toKind) {
        boolean untyped = fromKind.equals(ValueShape.ANY);
        if (Scalars.TIME_KINDS.contains(toKind)) {
            return keepsTime(before, after, fromKind, toKind);
        }
        if (before instanceof JsonTree.Numeral && after instanceof JsonTree.Numeral) {
            return new BigDecimal(before.toString()).compareTo(new BigDecimal(after.toString())) == 0;
        }
        if (untyped && onAssumedZone != null) {
            return true;
        }
        if (fromKind.equals("bytes") || toKind.equals("bytes")) {
            return untyped;
        }
        if (after instanceof Boolean) {
            return before instanceof JsonTree.Numeral || FLAGS.contains(before.toString());
        }
        boolean flagAsNumber = before instanceof Boolean && !toKind.equals("year");
        return flagAsNumber || before.toString().equals(after.toString());
    }

    private boolean keepsTime(Object before, Object after, String fromKind, String toKind) {
        boolean toLocal = LOCAL_TIMES.contains(toKind);
        if (Scalars.TIME_KINDS.contains(fromKind)) {
            Class<?> common = toLocal ? LocalDateTime.class : ZonedDateTime.class;
            // Between local and absolute times, a zone would have to be guessed.
            return LOCAL_TIMES.contains(fromKind) == toLocal && readAlike(common, before, after);
        }
        if (toLocal) {
            return true;
        }
        if (!TIME_WITH_OFFSET.matcher(before.toString()).find()) {
            if (onAssumedZone == null) {
                throw new BadValueException("it names no zone or offset, and one would have to be guessed");
            }
            onAssumedZone.run();
        }
        return onAssumedZone != null || readAlike(Instant.class, before, after);
    }

    private static boolean readAlike(Class<?> type, Object one, Object other) {
        Codec codec = requireNonNull(Scalars.of(type));
        return one.equals(other) || Objects.equals(codec.decode(one), codec.decode(other));
    }
}
