package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.net.http.HttpResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Users' links and scripts name these pages and parameters. New ones need no line here. */
class ReleasedRoutesTest extends ConsoleFixture {

    /** Leaves a snapshot that alone holds the third artist. */
    @BeforeEach
    void failOnce() {
        assertThatIllegalStateException()
                .isThrownBy(() -> database.inTransaction(() -> snapshots.guard("signing", () -> {
                    database.execute("insert into artist values (3, 'Unsigned')");
                    throw new IllegalStateException("no contract");
                })));
    }

    /** An unknown parameter is ignored, so each expected text is one that shows only if the parameters took effect. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ./                                                           | text/html        | titles
            ./?format=csv                                                | text/csv         | titles
            ./?format=json                                               | application/json | "titles"
            style.css                                                    | text/css         | body
            table?name=artist                                            | text/html        | Åse Trio
            table?name=artist&format=csv                                 | text/csv         | 1,Åse Trio
            table?name=artist&format=json                                | application/json | "Åse Trio"
            table?name=artist&snapshot=modelstore_snapshot.db            | text/html        | Unsigned
            table?name=album&page=3                                      | text/html        | Album 120
            table?name=album&sort=id&down=1                              | text/html        | Album 120
            table?name=album&search=119                                  | text/html        | Album 119
            table?name=album&count=artist                                | text/html        | Quartet
            table?name=album&values=artist&format=csv                    | text/csv         | 2,20
            row?name=album&column=id&is=EQUAL&value=77                   | text/html        | Album 77
            row?name=artist&column=id&is=EQUAL&value=1&format=csv        | text/csv         | 1,Åse Trio
            row?name=artist&column=id&is=EQUAL&value=1&format=json       | application/json | "Åse Trio"
            sql?sql=select+name+from+artist                              | text/html        | Åse Trio
            sql?sql=select+name+from+artist&format=csv                   | text/csv         | Åse Trio
            sql?sql=select+name+from+artist&format=json                  | application/json | "Åse Trio"
            snapshots                                                    | text/html        | signing
            snapshots?format=csv                                         | text/csv         | signing
            snapshots?format=json                                        | application/json | "signing"
            failure?snapshot=modelstore_snapshot.db                      | text/html        | no contract
            failure?snapshot=modelstore_snapshot.db&format=csv           | text/csv         | Unsigned
            failure?snapshot=modelstore_snapshot.db&format=json          | application/json | Unsigned
            """)
    void eachAddressStillAnswers(String address, String contentType, String expected) {
        HttpResponse<String> response = get(address);

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith(contentType);
        assertThat(response.body()).contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            EQUAL    | 2  | 2
            OTHER    | 2  | 1 3 4
            CONTAINS | 0  | 3
            ABOVE    | 2  | 3
            FROM     | 2  | 2 3
            BELOW    | 2  | 1
            UP_TO    | 2  | 1 2
            NULL     | '' | 4
            SET      | '' | 1 2 3
            BYTES    | 02 | 2
            """)
    void eachComparisonStillFilters(String comparison, String value, String expectedIds) {
        database.executeScript("""
                create table sample (id integer primary key, number integer, bytes blob);
                insert into sample values (1, 1, x'01'), (2, 2, x'02'), (3, 30, x'03'), (4, null, null);
                """);
        String column = comparison.equals("BYTES") ? "bytes" : "number";

        String csv = get("table?name=sample&format=csv&column=" + column + "&is=" + comparison + "&value=" + value)
                .body();

        assertThat(csv.lines().skip(1).map(line -> line.split(",")[0])).containsExactly(expectedIds.split(" "));
    }
}
