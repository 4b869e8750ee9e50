package io.modelstore.console.internal.api;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.console.internal.http.Handler;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Origins;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.SnapshotPages;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;

/** Answers every address under {@code api}, and gives each error as problem JSON. */
public final class Api implements Handler {

    /** Null for a store on PostgreSQL, of which only the snapshots can be read. */
    private final @Nullable Database live;

    private final Snapshots snapshots;
    private final boolean writable;

    public Api(@Nullable Database live, Snapshots snapshots, boolean writable) {
        this.live = live;
        this.snapshots = snapshots;
        this.writable = writable;
    }

    public static boolean owns(Link link) {
        return link.page().equals("api") || link.page().startsWith("api/");
    }

    @Override
    public Response respond(Request request) {
        try {
            Address address = Address.parse(request.link().page());
            if (!address.methods().contains(request.method())) {
                String allowed = String.join(", ", address.methods());
                return Json.problem(new Refusal(405, "This address takes " + allowed + "."))
                        .withHeader("Allow", allowed);
            }
            return request.isWrite() ? write(request, address) : read(request, address);
        } catch (Refusal e) {
            return Json.problem(e);
        } catch (DataAccessException e) {
            return Json.problem(new Refusal(statusOf(e), String.valueOf(e.getMessage())));
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
            return Json.problem(Refusal.unexpected(e));
        }
    }

    private static int statusOf(DataAccessException failure) {
        if (failure instanceof CannotAcquireLockException) {
            return 503;
        }
        return failure instanceof DataAccessResourceFailureException ? 500 : 400;
    }

    private Response read(Request request, Address address) {
        Link link = request.link();
        if (link.all("snapshot").isEmpty()) {
            return new Reads(liveDatabase(), request, writable).respond(address);
        }
        Snapshot snapshot = SnapshotPages.named(snapshots, link.get("snapshot"));
        try (Database copy =
                Database.open(snapshot.file(), ConnectionSettings.defaults().readOnly(true))) {
            return new Reads(copy, request, false).respond(address);
        }
    }

    private Response write(Request request, Address address) {
        Origins.requireOwn(request);
        if (!request.link().all("snapshot").isEmpty()) {
            throw new Refusal(403, "A snapshot is never changed. Leave out 'snapshot' to write to the live database.");
        }
        if (!writable) {
            throw new Refusal(
                    403,
                    "This console only reads. Start it with 'serve --writable' or modelstore.console.writable=true.");
        }
        Parameters.allowOnly(request.link(), List.of());
        return new Writes(liveDatabase(), request, address).respond();
    }

    private Database liveDatabase() {
        if (live == null) {
            throw new Refusal(404, "Of a store on PostgreSQL, only snapshots can be read. Name one with 'snapshot'.");
        }
        return live;
    }
}
