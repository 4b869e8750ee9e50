package io.modelstore.connection.internal;

import java.sql.SQLException;
import java.util.Optional;
import org.springframework.dao.DataAccessException;

/** Tells what the failures of one database mean. */
public interface ErrorTranslator {

    /** A table or column that a statement names and the database does not have. */
    record MissingName(Kind kind, String name) {

        /** What the name was taken for. */
        public enum Kind {
            TABLE,
            COLUMN
        }
    }

    /** Spring's exception for a failure, which becomes its cause. The message names the remedy. */
    DataAccessException translate(SQLException failure);

    /** The engine's own words for a translated failure, without the driver's or ours. */
    String reasonFor(DataAccessException failure);

    /** The unknown name that a translated failure is about, if it is about one. */
    Optional<MissingName> missingName(DataAccessException failure);

    default boolean isMissingTable(DataAccessException failure) {
        return missingName(failure)
                .filter(missing -> missing.kind() == MissingName.Kind.TABLE)
                .isPresent();
    }

    default Optional<String> missingColumn(DataAccessException failure) {
        return missingName(failure)
                .filter(missing -> missing.kind() == MissingName.Kind.COLUMN)
                .map(MissingName::name);
    }
}
