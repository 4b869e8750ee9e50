package io.modelstore.schema.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the full name of a table or column whose name the server has in a shortened form. The records have it. */
public final class FullNames {
    private static final Pattern MAYBE_SHORTENED = Pattern.compile("(?s).*(_[0-9a-f]{8}|__)");

    private final Session session;
    private @Nullable Map<String, String> byServersName;

    public FullNames(Session session) {
        this.session = session;
    }

    public String of(String name) {
        if (!MAYBE_SHORTENED.matcher(name).matches()) {
            return name;
        }
        if (byServersName == null) {
            byServersName = readAll();
        }
        return byServersName.getOrDefault(name, name);
    }

    public List<String> of(List<String> names) {
        return names.stream().map(this::of).toList();
    }

    private Map<String, String> readAll() {
        List<String> names = new ArrayList<>();
        TableRecords.loadAll(session).forEach((table, fields) -> {
            names.add(table);
            for (StoredField field : fields) {
                names.addAll(field.columns());
                names.addAll(List.of(field.links(table), "holder_" + field.name(), "target_" + field.name()));
            }
        });
        return names.stream().collect(Collectors.toMap(PostgresNames::physical, name -> name, (first, same) -> first));
    }
}
