package io.modelstore.console.internal.chart;

import java.math.BigDecimal;
import java.util.List;

/** Finds the round values along numbers or times, and names them. */
interface Scale {

    /**
     * Names for marks, short enough for an axis.
     *
     * @param base what the names leave out because they share it, such as the day; often empty
     */
    record Names(List<String> names, String base) {}

    /** Round values at even steps, about so many at most, from one at or below the least to one above the greatest. */
    List<BigDecimal> marks(BigDecimal least, BigDecimal greatest, int most);

    Names shortNames(List<BigDecimal> marks);

    String fullName(BigDecimal place);
}
