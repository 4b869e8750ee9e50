package io.modelstore.transfer.internal.destination;

import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.text.DateText;
import io.modelstore.transfer.internal.xlsx.Cells;
import io.modelstore.transfer.internal.xlsx.SpecialCell;
import io.modelstore.transfer.internal.xlsx.SpecialCell.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Turns a sheet's cell into the JSON of one property. Text is read as it is in a CSV file. */
record SheetCellParser(CellParser parser, ImportSettings settings) {

    JsonNode parse(@Nullable Object cell) {
        if (cell == null || (settings.emptyAsNull && cell.equals(""))) {
            return parser.fromJson(null);
        }
        Class<?> type = parser.type();
        if (cell instanceof SpecialCell special && type != String.class) {
            if (special.kind() == Kind.JSON) {
                return parser.nested(special.text());
            }
            if (special.kind() == Kind.DURATION && type == Duration.class) {
                String iso = special.text().replaceFirst("(\\d+):(\\d+):(.+)", "PT$1H$2M$3S");
                return JsonNodeFactory.instance.stringNode(iso);
            }
        }
        if (cell instanceof Number number && !wantsText(type)) {
            return number(number, type);
        }
        if (cell instanceof Boolean && !wantsText(type)) {
            return parser.fromJson(cell);
        }
        return parser.fromText(Cells.text(cell), text -> Cells.numberIn(text, settings.decimalMark));
    }

    /** A number for one of these is read by its digits, as 1 for true and 20240325 for a date. */
    private static boolean wantsText(Class<?> type) {
        return type == String.class || type == Character.class || type == Boolean.class || DateText.reads(type);
    }

    private JsonNode number(Number number, Class<?> type) {
        if (type == BigDecimal.class) {
            return JsonNodeFactory.instance.stringNode(Cells.decimal(number).toString());
        }
        return parser.fromJson(number instanceof Long ? number : Cells.decimal(number));
    }
}
