package io.modelstore.mapping.internal;

import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.ForeignTable;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.TableMapping;
import io.modelstore.mapping.internal.bean.Property;
import java.util.stream.Stream;
import org.springframework.data.annotation.Reference;

/** The ways in which a property says that what it holds has a table. They outweigh the rule for id types. */
final class TableRequests {

    private TableRequests() {}

    static boolean isMadeBy(Property property) {
        return Stream.of(ForeignTable.class, Owned.class, Reference.class, MappedBy.class, JsonManagedReference.class)
                .anyMatch(property::has);
    }

    static boolean isMadeBy(TableMapping.Nested settings) {
        return settings.target() != null || settings.owned() || settings.insertOnly();
    }
}
