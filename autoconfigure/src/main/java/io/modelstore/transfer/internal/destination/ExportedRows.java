package io.modelstore.transfer.internal.destination;

import io.modelstore.transfer.internal.source.Format;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Turns models into the rows of an export, spelled so that an import gives each value its class again. */
public final class ExportedRows<T> {

    private static final Log LOG = LogFactory.getLog("io.modelstore");

    private final ModelJson<T> models;
    private final DeclaredType types;
    private final boolean cellsAreText;
    private final Set<String> warnedOf = new HashSet<>();

    public ExportedRows(ModelJson<T> models, Format format) {
        this.models = models;
        this.types = DeclaredType.ofRows(models);
        this.cellsAreText = format == Format.CSV || format == Format.TSV;
    }

    public Map<String, Object> of(T model) {
        Map<String, Object> row = new LinkedHashMap<>();
        models.write(model).forEachEntry((name, value) -> row.put(name, cell(name, value)));
        return row;
    }

    private JsonNode cell(String name, JsonNode value) {
        DeclaredType type = types.member(name);
        if (!type.isUntyped()) {
            return value.isPojo() ? plainNumber(value) : value;
        }
        if (!cellsAreText || value.isNull()) {
            return value;
        }
        if (type.rawClass() == Number.class) {
            // An import takes a cell such as 5.0 for a whole number.
            boolean wholeDouble = value.isFloatingPointNumber() && value.canConvertToExactIntegral();
            return wholeDouble ? ExactTrees.raw(value + "E0") : value;
        }
        boolean comesBack = type.rawClass() == Object.class ? value.isString() : value.isContainer();
        if (!comesBack && warnedOf.add(name)) {
            LOG.warn(models.name() + "." + name + " has no declared type, so an import of this file will read its"
                    + " cells as text. Export as JSON, Excel or Parquet, or declare the type.");
        }
        return value;
    }

    /** A declared type needs no telling, and a sheet should get a number. Only a zero would lose its sign. */
    private static JsonNode plainNumber(JsonNode exact) {
        String number = exact.toString();
        if (number.equals("-0.0")) {
            return exact;
        }
        return JsonNodeFactory.instance.numberNode(new BigDecimal(number));
    }
}
