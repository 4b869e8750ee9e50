package io.modelstore.store.internal.plan;

import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** Recognizes a nested model that has an id and nothing else, as a web form binds one. */
final class Stubs {

    private Stubs() {}

    /** Whether it has only an id, and writing it would erase a stored value. */
    static boolean isStub(SavePlan plan, SaveNode node) {
        if (node.hasGeneratedId || node.owner != null || !isBlank(node)) {
            return false;
        }
        return erasesAValue(plan, node) || losesMembers(plan, node);
    }

    /** A collection at the end of a two-way relation is other rows, and is mostly empty rather than null in a new object. */
    private static boolean losesMembers(SavePlan plan, SaveNode node) {
        return Arrays.stream(node.edges)
                .filter(edge -> node.isTwoWay(edge)
                        && edge.relation.isMany()
                        && edge.targets.isEmpty()
                        && !node.isReachedThrough(edge.relation))
                .anyMatch(edge -> !plan.stored
                        .links(node.table, edge.relation, node.key())
                        .isEmpty());
    }

    private static boolean erasesAValue(SavePlan plan, SaveNode node) {
        if (!Arrays.asList(node.row).contains(null)) {
            return false;
        }
        @Nullable Object[] row = fullCopy(plan, node);
        if (row.length == 0) {
            row = plan.stored.row(node.table, node.key());
        }
        for (int column = 0; column < row.length; column++) {
            if (node.row[column] == null && row[column] != null) {
                return true;
            }
        }
        return false;
    }

    /** The row of another object in the graph that has the same id and is no stub, or an empty array. */
    private static @Nullable Object[] fullCopy(SavePlan plan, SaveNode node) {
        for (SaveNode copy : plan.copiesOf(node.table, node.key())) {
            if (!isBlank(copy)) {
                return copy.row;
            }
        }
        return Node.NOTHING;
    }

    private static boolean isBlank(SaveNode node) {
        PropertyMapping[] slots = node.subtype().slots();
        for (int i = 0; i < slots.length; i++) {
            boolean counts = slots[i].kind() == PropertyMapping.Kind.VALUE
                    && i != node.subtype().versionSlot();
            if (counts && !isBlank(node.values[i])) {
                return false;
            }
        }
        return Arrays.stream(node.edges).allMatch(edge -> isBlank(node, edge));
    }

    /** A holder's own methods often set the way back on whatever is added to it. */
    private static boolean isBlank(SaveNode node, Edge edge) {
        boolean otherEndHoldsIt = node.isReachedThrough(edge.relation);
        return edge.targets.stream()
                .allMatch(target -> target == null || (otherEndHoldsIt && target.equals(node.holder)));
    }

    private static boolean isBlank(@Nullable Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.signum() == 0;
        }
        if (value instanceof Number number) {
            return number.doubleValue() == 0;
        }
        if (value instanceof OptionalInt || value instanceof OptionalLong || value instanceof OptionalDouble) {
            return Set.of(OptionalInt.empty(), OptionalLong.empty(), OptionalDouble.empty())
                    .contains(value);
        }
        return ObjectUtils.isEmpty(value)
                || value == ObjectAccessor.Missing.VALUE
                || Boolean.FALSE.equals(value)
                || Character.valueOf('\0').equals(value);
    }

    static void report(LossWarnings warnings, SaveNode node) {
        warnings.report(
                "stub " + node.place(),
                node.place() + " holds " + node
                        + " with nothing but its id. Writing that would erase the stored values,"
                        + " so it is only linked. Mark the property with Spring Data's @Reference if that is what you mean;"
                        + " to clear those values, save the " + node.table.entity.name() + " by itself.");
    }
}
