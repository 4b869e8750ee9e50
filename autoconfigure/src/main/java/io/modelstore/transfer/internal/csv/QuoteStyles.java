package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.csv.CsvDialect.Quoting;
import io.modelstore.transfer.internal.source.BadFileException;
import java.util.function.Function;

/**
 * Settles how a file writes quotes. The first odd one may stand anywhere, so it takes the whole file to tell. The
 * standard's way is tried first, and a file is read again only if that fails or meets a sign of another way.
 */
final class QuoteStyles {

    private static final String STANDARD = "set the quote (quote, --quotechar)";

    private QuoteStyles() {}

    /** The survey of the way that fits. A quote that the user has set stands for the standard where two fit. */
    static CsvSurvey settle(CsvDialect dialect, boolean quoteIsSet, Function<CsvDialect, CsvSurvey> survey) {
        CsvSurvey standard = survey.apply(dialect);
        if (dialect.quoting() != Quoting.DOUBLED || (quoteIsSet && standard.isWhole())) {
            return whole(standard);
        }
        if (!standard.isWhole() || standard.backslashLine() > 0) {
            CsvSurvey escaped = survey.apply(dialect.with(Quoting.BACKSLASH));
            if (fitsBetter(escaped, standard)) {
                escaped.notices.add("A backslash before a quote or a backslash was read as an escape, since the rows"
                        + " do not line up otherwise.");
                return escaped;
            }
            if (escaped.isWhole() && escaped.unevenRows == standard.unevenRows) {
                standard.notices.add("The backslash before a quote on line " + standard.backslashLine()
                        + " was kept as text; if it is an escape, say so (backslashEscapes, --backslash-escapes).");
            }
        }
        boolean tabsMayBeSwallowed = !standard.isWhole() || standard.quotedTabLine() > 0;
        if (dialect.delimiter() == '\t' && tabsMayBeSwallowed && !standard.quotesNames) {
            return withStrayQuotes(standard, survey.apply(dialect.with(Quoting.NONE)));
        }
        return whole(standard);
    }

    private static CsvSurvey withStrayQuotes(CsvSurvey standard, CsvSurvey literal) {
        if (!literal.isWhole() || literal.unevenRows > 0) {
            if (standard.isWhole() && literal.isWhole() && literal.unevenRows <= standard.unevenRows) {
                standard.notices.add("The quotes on line " + standard.quotedTabLine()
                        + " were taken to enclose one cell with tabs in it; if they are text, say so (noQuotes,"
                        + " --no-quotes).");
            }
            return whole(standard);
        }
        if (fitsBetter(literal, standard)) {
            literal.notices.add("Quotes were kept as text, since the rows do not line up if they enclose cells.");
            return literal;
        }
        throw new BadFileException(
                standard.quotedTabLine(),
                "",
                "a quote opens here that joins several lines into one row, though each is a whole row without it."
                        + " If quotes are text, say so (noQuotes, --no-quotes); if they enclose cells, " + STANDARD
                        + ".");
    }

    private static boolean fitsBetter(CsvSurvey other, CsvSurvey standard) {
        return other.isWhole() && (!standard.isWhole() || other.unevenRows < standard.unevenRows);
    }

    private static CsvSurvey whole(CsvSurvey survey) {
        if (survey.failure != null) {
            throw survey.failure;
        }
        return survey;
    }
}
