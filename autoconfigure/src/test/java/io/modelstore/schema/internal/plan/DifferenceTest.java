package io.modelstore.schema.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.schema.internal.StoredField;
import java.lang.reflect.RecordComponent;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class DifferenceTest {

    private static final JsonMapper JSON = JsonMapper.shared();

    private static final JsonNode RECORDED = JSON.readTree("""
            {"name": "seat", "role": "ONE", "path": ["seat"], "columns": ["seat_row", "seat_col"], "json": false,
             "shape": {"kind": "any"}, "target": "Seat", "loaded": true, "retired": false, "formerly": []}""");

    private static final JsonNode OTHER_VALUES = JSON.readTree("""
            {"name": "spot", "role": "LIST", "path": ["trip", "seat"], "columns": ["seat_line", "seat_col"],
             "json": true, "shape": {"kind": "text"}, "target": "Berth", "loaded": false, "retired": true,
             "owned": true, "version": true, "mappedAs": "tickets", "subtypes": {"Return": ["seat"]},
             "constants": {"A": []}, "namedTable": true, "order": ["B", "A"]}""");

    @Test
    void everyPartOfARecordIsComparedExceptItsHistory() {
        StoredField before = JSON.treeToValue(RECORDED, StoredField.class);
        assertThat(Difference.between(before, before)).isEmpty();

        for (RecordComponent part : StoredField.class.getRecordComponents()) {
            String name = part.getName();
            if (!name.equals("formerly")) {
                ObjectNode changed = RECORDED.deepCopy().asObject().set(name, OTHER_VALUES.required(name));

                assertThat(Difference.between(before, JSON.treeToValue(changed, StoredField.class)))
                        .as(name)
                        .isNotEmpty();
            }
        }
    }
}
