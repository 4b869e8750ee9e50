package io.modelstore.store.internal.lifecycle;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.lifecycle.AuditProperty.Kind;
import io.modelstore.store.internal.lifecycle.AuditProperty.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

/** Looks for audit properties in a model class and the objects embedded in it, as columns or as JSON. */
final class AuditPropertyFinder {

    /** Values that refer to each other in many ways would otherwise give very many paths. */
    private static final int DEEPEST = 4;

    private final Models models;
    private final SubtypeMapping subtype;
    private final List<AuditProperty> found = new ArrayList<>();

    AuditPropertyFinder(Models models, SubtypeMapping subtype) {
        this.models = models;
        this.subtype = subtype;
    }

    List<AuditProperty> find() {
        visit(subtype.layout().shape(), List.of());
        return List.copyOf(found);
    }

    private void visit(BeanShape shape, List<Step> above) {
        for (Property property : shape.properties()) {
            List<Step> path = Stream.concat(above.stream(), Stream.of(new Step(shape, property)))
                    .toList();
            Kind kind = Stream.of(Kind.values())
                    // One that is marked as both changes with each save.
                    .filter(candidate -> property.has(candidate.annotation))
                    .reduce((first, second) -> second)
                    .orElse(null);
            if (kind != null) {
                add(kind, path);
                continue;
            }
            BeanShape embedded = embeddedAt(path);
            if (embedded != null) {
                visit(embedded, path);
            }
        }
    }

    /** A model that is stored inline is a copy of another, and keeps that one's values. */
    private @Nullable BeanShape embeddedAt(List<Step> path) {
        JavaType type = path.get(path.size() - 1).property().type();
        boolean recurs = path.stream().anyMatch(step -> step.owner().type().equals(type));
        if (recurs || path.size() >= DEEPEST) {
            return null;
        }
        try {
            BeanShape shape = models.shapes().find(type);
            return shape == null
                            || models.hasId(type)
                            || !models.subtypesOf(type).isEmpty()
                    ? null
                    : shape;
        } catch (BadValueException | JacksonException notTakenApart) {
            // A converter or a serializer of its own stores such a type whole.
            return null;
        }
    }

    private void add(Kind kind, List<Step> path) {
        for (int depth = path.size(); depth > 0; depth--) {
            int slot = slotNamed(AuditProperty.nameOf(path.subList(0, depth)));
            if (slot >= 0) {
                addIfFit(new AuditProperty(kind, path, slot, depth));
                return;
            }
        }
    }

    private int slotNamed(String path) {
        return IntStream.range(0, subtype.slots().length)
                .filter(slot -> subtype.slots()[slot].path().equals(path))
                .findFirst()
                .orElse(-1);
    }

    private void addIfFit(AuditProperty property) {
        PropertyMapping slot = subtype.slots()[property.slot()];
        if (slot.property().isVersion()) {
            // The store raises it anyway, and a stale one must stay as it is to be found out.
            return;
        }
        Relation relation = slot.relation();
        boolean reference = relation != null
                && relation.isForeignKey()
                && property.slotDepth() == property.path().size();
        if (property.kind().isDate() && !AuditTimes.supports(property.type())) {
            warn(property, "Make it an Instant, a LocalDateTime, a LocalDate, a zoned time, a Date or a long.");
        } else if (slot.kind() != PropertyMapping.Kind.VALUE && !reference) {
            warn(property, "Make it a value or a single model, outside the id.");
        } else {
            found.add(property);
        }
    }

    private void warn(AuditProperty property, String remedy) {
        models.warnings().report("audit " + property, property + " cannot be filled in. " + remedy);
    }
}
