package io.modelstore.store.internal.lifecycle;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.legacy.NumericTimeCodec;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.support.DefaultConversionService;

/**
 * Gives the time and the auditor the form that one audit property can hold.
 *
 * @param property the property
 * @param slot the slot that stores it
 * @param legacyTable whether another program made its table
 */
public record AuditValues(AuditProperty property, PropertyMapping slot, boolean legacyTable) {

    private static final List<ChronoUnit> PRECISIONS = List.of(ChronoUnit.NANOS, ChronoUnit.MILLIS, ChronoUnit.SECONDS);

    /** Another program's table may keep coarser times, and the object is to equal its row. */
    public Object date(ZonedDateTime time) {
        if (hasOwnColumn() && slot.codec() instanceof NumericTimeCodec numeric) {
            // A trial would warn of the loss, and a number holds no zone.
            ZonedDateTime held = time.truncatedTo(numeric.count().scale().precision());
            boolean zoned = property.type() == OffsetDateTime.class || property.type() == ZonedDateTime.class;
            return AuditTimes.convert(zoned ? held.withZoneSameInstant(ZoneOffset.UTC) : held, property.type());
        }
        if (isInLegacyColumn()) {
            for (ChronoUnit precision : PRECISIONS) {
                Object date = asStored(AuditTimes.convert(time.truncatedTo(precision), property.type()));
                if (date != null) {
                    return date;
                }
            }
        }
        return AuditTimes.convert(time, property.type());
    }

    /** False for one inside JSON. */
    public boolean hasOwnColumn() {
        return property.slotDepth() == property.path().size();
    }

    public boolean isInLegacyColumn() {
        return hasOwnColumn() && legacyTable;
    }

    /** What its column gives back for the value, or null if it refuses the value. */
    public @Nullable Object asStored(Object value) {
        try {
            return slot.decode(slot.encode(value));
        } catch (BadValueException tooPrecise) {
            return null;
        }
    }

    /** Null, after a warning, if the property cannot hold such an auditor. */
    public @Nullable Object auditor(Object current, LossWarnings warnings) {
        if (property.type().isInstance(current)) {
            return current;
        }
        if (DefaultConversionService.getSharedInstance().canConvert(current.getClass(), property.type())) {
            return DefaultConversionService.getSharedInstance().convert(current, property.type());
        }
        warnings.report(
                "auditor " + property,
                property + " cannot be filled in, since the AuditorAware gives a "
                        + current.getClass().getSimpleName() + ". Give both the same type.");
        return null;
    }
}
