package io.modelstore.repository.internal;

import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.query.SqlPath;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.repository.query.parser.PartTree;

/** Tells when a finder cannot match the nulls of the property that it sorts by. The database would try each of them. */
final class NullsInSort {

    private static final Set<Part.Type> NEED_A_VALUE = EnumSet.of(
            Part.Type.SIMPLE_PROPERTY,
            Part.Type.IN,
            Part.Type.BETWEEN,
            Part.Type.GREATER_THAN,
            Part.Type.GREATER_THAN_EQUAL,
            Part.Type.LESS_THAN,
            Part.Type.LESS_THAN_EQUAL,
            Part.Type.AFTER,
            Part.Type.BEFORE,
            Part.Type.STARTING_WITH,
            Part.Type.IS_NOT_NULL);

    /** The paths that have a value in every match, unless an argument asks for null. */
    private final Set<String> paths = new HashSet<>();

    private final List<Integer> valueIndexes;

    NullsInSort(DefaultModelTable<?> table, PartTree tree, List<Integer> valueIndexes) {
        this.valueIndexes = valueIndexes;
        boolean hasOr = tree.stream().count() > 1;
        for (Part part : tree.getParts()) {
            String path = part.getProperty().toDotPath();
            boolean isOneValue = table.paths().resolve(table.entity(), path).place() instanceof SqlPath.Value;
            if (!hasOr && isOneValue && NEED_A_VALUE.contains(part.getType())) {
                paths.add(path);
            }
        }
    }

    boolean areRuledOut(Sort sort, @Nullable Object[] arguments) {
        if (sort.isUnsorted() || !paths.contains(sort.iterator().next().getProperty())) {
            return false;
        }
        return valueIndexes.stream().noneMatch(index -> asksForNull(arguments[index]));
    }

    private static boolean asksForNull(@Nullable Object argument) {
        if (argument instanceof Collection<?> values) {
            return values.stream().anyMatch(NullsInSort::asksForNull);
        }
        if (argument instanceof Object[] values) {
            return Arrays.stream(values).anyMatch(NullsInSort::asksForNull);
        }
        return argument == null || argument.equals(Optional.empty());
    }
}
