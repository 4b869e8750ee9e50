package io.modelstore.demo;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.springframework.core.io.InputStreamSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A JSON object of tables, each an array of rows. A row of table X has its id in XId. */
final class CatalogFile {

    private final JsonNode tables;

    CatalogFile(InputStreamSource source) {
        try (InputStream in = source.getInputStream()) {
            tables = JsonMapper.shared()
                    .reader(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                    .readTree(in);
        } catch (IOException | JacksonException e) {
            throw new IllegalArgumentException(
                    "The catalog, " + source + ", cannot be read. Set demo.catalog to a JSON file in UTF-8 or UTF-16.",
                    e);
        }
    }

    <T> Map<Long, T> byId(String table, Function<Row, T> model) {
        Map<Long, T> models = new LinkedHashMap<>();
        for (Row row : rows(table)) {
            if (models.put(row.id(), model.apply(row)) != null) {
                throw row.invalid(table + "Id", "an id that no other row has");
            }
        }
        return models;
    }

    /** The rows of a table under the id of the parent that each names. Every parent has a list. */
    <T> Map<Long, List<T>> grouped(String table, String parent, Function<Row, T> model) {
        Map<Long, List<T>> groups = byId(parent, row -> new ArrayList<>());
        rows(table).forEach(row -> row.pick(parent + "Id", groups).add(model.apply(row)));
        return groups;
    }

    private List<Row> rows(String table) {
        if (!tables.path(table).isArray()) {
            throw new IllegalArgumentException("The catalog has no array named " + table + ". Add one, even if empty.");
        }
        return IntStream.range(0, tables.path(table).size())
                .mapToObj(index -> new Row(table, index + 1, tables.path(table).path(index)))
                .toList();
    }

    record Row(String table, int position, JsonNode values) {

        long id() {
            return number(table + "Id");
        }

        boolean has(String field) {
            return values.hasNonNull(field);
        }

        String text(String field) {
            return read(field, "text", JsonNode::stringValue);
        }

        long number(String field) {
            return read(field, "a whole number", JsonNode::longValue);
        }

        BigDecimal money(String field) {
            return read(
                    field,
                    "an amount such as 0.99",
                    value -> value.decimalValue().setScale(2, RoundingMode.UNNECESSARY));
        }

        LocalDateTime time(String field) {
            return read(field, "a time such as 2026-03-01T10:30:00", value -> LocalDateTime.parse(value.stringValue()));
        }

        <T> T pick(String field, Map<Long, T> known) {
            return read(field, "an id that the catalog has", value -> known.get(value.longValue()));
        }

        private <T> T read(String field, String expected, Function<JsonNode, T> convert) {
            try {
                return Optional.ofNullable(convert.apply(values.path(field))).orElseThrow();
            } catch (RuntimeException e) {
                throw invalid(field, expected);
            }
        }

        IllegalArgumentException invalid(String field, String expected) {
            return new IllegalArgumentException(
                    "In the catalog's " + table + " row " + position + ", " + field + " must be " + expected + ".");
        }
    }
}
