package io.modelstore.connection.internal.postgres;

import static java.util.Objects.requireNonNullElse;

import io.modelstore.connection.internal.ErrorTranslator;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.QueryTimeoutException;

/** Turns PostgreSQL's SQLSTATEs into Spring's exceptions. The server's details quote stored values, and are left out. */
public final class PostgresErrors implements ErrorTranslator {

    private static final Set<String> CONFLICTS = Set.of("40P01", "40001");
    private static final Pattern QUOTED_NAME = Pattern.compile("\"(.*?)\"(?: |$)");
    private static final Pattern QUALIFIED_NAME = Pattern.compile(" (\\S+\\.\\S+)(?: |$)");

    /** A connection that worked has ended, so that another may work. */
    static final class ConnectionLost extends DataAccessResourceFailureException {

        private static final long serialVersionUID = 1L;

        ConnectionLost(String message, SQLException cause) {
            super(message, cause);
        }
    }

    PostgresErrors() {}

    @Override
    public DataAccessException translate(SQLException failure) {
        String reason = reason(failure);
        return switch (stateOf(failure)) {
            case "23505", "23P01" ->
                new DuplicateKeyException(
                        reason + ". Another row has this value: use a different one, or update that row.", failure);
            case "23503" ->
                new DataIntegrityViolationException(
                        reason + ". A reference would point to a missing row: save the target first, or remove the"
                                + " references to a row before deleting it.",
                        failure);
            case "54000" ->
                new DataIntegrityViolationException(
                        reason + ". Give a smaller value; an id or an indexed one holds about 2,700 bytes.", failure);
            case "55P03" ->
                new CannotAcquireLockException(
                        "What this call needs is locked by another transaction (" + reason
                                + "). Try again, or raise modelstore.busy-timeout.",
                        failure);
            case "40P01", "40001" ->
                new CannotAcquireLockException(
                        "This transaction conflicted with another (" + reason + "), and was rolled back as a whole."
                                + " Run it again. To avoid that, read models in the same order everywhere, or set"
                                + " modelstore.writes=serial.",
                        failure);
            case "57014" -> new QueryTimeoutException("The statement was stopped before it ended.", failure);
            case "25P02" -> aborted(failure);
            default -> byClass(reason, failure);
        };
    }

    private static DataAccessException byClass(String reason, SQLException failure) {
        String state = stateOf(failure);
        if (endsConnection(failure)) {
            return new ConnectionLost(
                    "The connection to PostgreSQL was lost: " + reason + ". Try again once the server is back.",
                    failure);
        }
        if (state.startsWith("53") || state.startsWith("58") || state.startsWith("XX")) {
            return new DataAccessResourceFailureException(
                    "PostgreSQL could not run the statement: " + reason + ". Check the server's log.", failure);
        }
        // The driver uses class 22 too, for a statement with too few or too many arguments.
        if (state.startsWith("23") || (state.startsWith("22") && !state.equals("22023"))) {
            return new DataIntegrityViolationException(reason + ". Give a value that the table allows.", failure);
        }
        return new InvalidDataAccessResourceUsageException("PostgreSQL refused the statement: " + reason, failure);
    }

    static DataAccessException aborted(@Nullable SQLException failure) {
        return new DataAccessResourceFailureException(
                "PostgreSQL aborted this whole transaction when an earlier statement failed, so nothing of it is saved."
                        + " Start it again, and run SQL whose failure you catch in a nested transaction.",
                failure);
    }

    static DataAccessException noConnection(SQLException failure) {
        SQLException harmless = Secrets.without(failure);
        return new DataAccessResourceFailureException(
                "There is no connection to PostgreSQL: " + reason(harmless)
                        + ". Check the server, the address and the login, and that the pool is large enough.",
                harmless);
    }

    static DataAccessException unknownOutcome(DataAccessException failure) {
        return new DataAccessResourceFailureException(
                "The connection to PostgreSQL was lost during the commit, so the transaction was either saved whole or"
                        + " not at all. Look which, before you run it again.",
                failure.getCause());
    }

    /** Whether the server gave up this transaction in favour of another. */
    static boolean isConflict(@Nullable Throwable failure) {
        return CONFLICTS.contains(stateOf(failure));
    }

    static boolean isRefusedValue(SQLException failure) {
        String state = stateOf(failure);
        return state.startsWith("22") || state.startsWith("23") || state.startsWith("54");
    }

    static boolean endsConnection(@Nullable Throwable failure) {
        String state = stateOf(failure);
        return (state.startsWith("08") && !state.equals("08P01")) || state.startsWith("57P") || state.equals("25P03");
    }

    /** Whether a statement that the driver keeps prepared no longer fits its table. The driver then prepares it anew. */
    static boolean isStalePlan(@Nullable Throwable failure) {
        ServerErrorMessage message = serverMessage(failure);
        return message != null && "RevalidateCachedQuery".equals(message.getRoutine());
    }

    /** Empty if the failure has none. */
    public static String stateOf(@Nullable Throwable failure) {
        if (failure instanceof SQLException sql) {
            return requireNonNullElse(sql.getSQLState(), "");
        }
        return "";
    }

    @Override
    public Optional<MissingName> missingName(DataAccessException failure) {
        return switch (stateOf(failure.getCause())) {
            case "42P01" -> nameIn(failure).map(name -> new MissingName(MissingName.Kind.TABLE, name));
            case "42703" -> nameIn(failure).map(name -> new MissingName(MissingName.Kind.COLUMN, name));
            default -> Optional.empty();
        };
    }

    /** The words around the name depend on the server's language. */
    private Optional<String> nameIn(DataAccessException failure) {
        String reason = reasonFor(failure);
        Matcher quoted = QUOTED_NAME.matcher(reason);
        if (quoted.find()) {
            return Optional.of(quoted.group(1));
        }
        Matcher qualified = QUALIFIED_NAME.matcher(reason);
        return Optional.of(qualified.find() ? qualified.group(1) : reason);
    }

    @Override
    public String reasonFor(DataAccessException failure) {
        return reason(requireNonNullElse(failure.getCause(), failure));
    }

    private static String reason(Throwable failure) {
        ServerErrorMessage message = serverMessage(failure);
        String reason = String.valueOf(message == null ? failure.getMessage() : message.getMessage());
        return reason.endsWith(".") ? reason.substring(0, reason.length() - 1) : reason;
    }

    private static @Nullable ServerErrorMessage serverMessage(@Nullable Throwable failure) {
        return failure instanceof PSQLException driver ? driver.getServerErrorMessage() : null;
    }
}
