package io.modelstore.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.ColumnInfo;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.FileFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The preview, its corrections, and what an import then writes. */
class UploadTest extends UploadFixture {

    @Test
    void thePreviewTellsWhatWasDetectedAndWritesNothing() {
        String text = "Preisliste\n\nName;Preis;PLZ\nSchaufel für Kinder;12,40;01067\nRechen;8,00;80331\n";
        upload("Preise 2024.csv", text.getBytes(Charset.forName("windows-1252")));

        assertThat(shown())
                .contains("Format CSV", "Encoding windows-1252", "Delimiter semicolon", "Header line 3")
                .contains("Name TEXT Preis REAL PLZ TEXT", "Schaufel für Kinder 12.4 01067", "set the lines to skip")
                .doesNotContain("--skip-lines");
        assertThat(database.table("Preise 2024").exists()).isFalse();

        submit("import");

        assertThat(page.uri().getPath()).endsWith("/table");
        assertThat(shown()).contains("Imported 2 rows from Preise 2024.csv.", "read as Windows-1252");
        assertThat(rowsOf("Preise 2024")).containsExactly("'Schaufel für Kinder'|12.4|'01067'", "'Rechen'|8.0|'80331'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "rows.csv#n,junk,code\\n7,x,10\\n8,y,20",
                "rows.jsonl#{\"n\":7,\"junk\":[1],\"code\":10}\\n{\"code\":20,\"N\":8}"
            })
    void columnsAreRenamedRetypedLeftOutAndMadeTheKey(String name, String content) {
        upload(name, content.replace("\\n", "\n"));
        submit("import", "name0=id", "key=0", "leaveOut=1", "type2=TEXT", "newTable=codes");

        assertThat(rowsOf("codes")).containsExactly("7|'10'", "8|'20'");
        assertThat(database.table("codes").columns())
                .extracting(ColumnInfo::name)
                .containsExactly("id", "code");
        assertThat(database.table("codes").primaryKey()).containsExactly("id");
    }

    @Test
    void twoColumnsCanSwapTheirNames() {
        upload("t.csv", "a,b\n1,x\n");
        submit("preview", "name0=b", "name1=a");
        submit("import", "name0=b", "name1=a");

        assertThat(database.query("select a || b as both from t").get(0)).containsEntry("both", "x1");
    }

    @Test
    void aRefusedFileShowsItsReasonWithTheOptionThatSettlesIt() {
        upload(
                "t.csv",
                "miasto,n\nŁódź żółć gęślą jaźń,1\nŚwiętochłowice,2\n".getBytes(Charset.forName("windows-1250")));
        assertThat(shown()).containsIgnoringCase("set the encoding");
        assertThat(page.body()).contains("name=\"encoding\"").doesNotContain("value=\"import\"");

        submit("preview", "encoding=klingon");
        assertThat(shown()).contains("'klingon' is no known encoding");
        submit("preview", "encoding=windows-1250");
        submit("import", "encoding=windows-1250");

        assertThat(rowsOf("t")).containsExactly("'Łódź żółć gęślą jaźń'|1", "'Świętochłowice'|2");
    }

    @Test
    void changedOptionsArePreviewedBeforeAnythingIsImported() {
        String[] options = {"delimiter=:", "skipLines=1", "noHeader=on", "decimalMark=,", "limit=2"};
        upload("t.txt", "heading\na:1.234\nb:2.000\nsum:3.234\n");

        submit("import", options);
        assertThat(shown()).contains("Nothing was imported yet", "Delimiter colon", "Header none");
        assertThat(database.table("t").exists()).isFalse();

        submit("import", options);
        assertThat(rowsOf("t")).containsExactly("'a'|1234", "'b'|2000");
    }

    @Test
    void theFormOfAnOlderPreviewIsNotTaken() {
        upload("t.csv", "a,b\n1,2\n");
        submit("preview", "noHeader=on");
        submit("import", "revision=1", "noHeader=on", "leaveOut=0");

        assertThat(shown()).contains("older preview");
        assertThat(database.table("t").exists()).isFalse();
    }

    @Test
    void anEntryOfAZipAndASheetOfItsWorkbookAreChosenFromLists() throws IOException {
        ByteArrayOutputStream book = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(book, "test", "1.0")) {
            for (String name : new String[] {"First", "<b>Second"}) {
                Worksheet sheet = workbook.newWorksheet(name);
                sheet.value(0, 0, "sheet");
                sheet.value(1, 0, name);
            }
        }
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            out.putNextEntry(new ZipEntry("a.csv"));
            out.write("a\n1\n".getBytes(UTF_8));
            out.putNextEntry(new ZipEntry("b.xlsx"));
            out.write(book.toByteArray());
        }

        upload("both.zip", zip.toByteArray());
        assertThat(shown()).contains("holds several files", "Entry of the zip Detect a.csv b.xlsx");
        submit("preview", "entry=b.xlsx");
        assertThat(shown()).contains("Format Excel", "Header line 1", "The first with rows First <b>Second");
        submit("preview", "entry=b.xlsx", "sheet=<b>Second");
        submit("import", "entry=b.xlsx", "sheet=<b>Second");

        assertThat(rowsOf("both")).containsExactly("'<b>Second'");
    }

    @Test
    void aParquetFileKeepsItsTypes() {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        String rows = """
                select 1 as id, '007' as code, 1.5 as depth, x'00ff' as mark
                union all select 2, '<b>', null, null""";
        Exporter.to(file, FileFormat.PARQUET).rows(database.query(rows).stream());

        upload("ponds.parquet", file.toByteArray());
        assertThat(shown()).contains("Format Parquet", "007", "<b>").doesNotContain("Encoding", "Delimiter");
        submit("import", "key=0");

        assertThat(rowsOf("ponds")).containsExactly("1|'007'|1.5|X'00ff'", "2|'<b>'|NULL|NULL");
        assertThat(database.table("ponds").primaryKey()).containsExactly("id");
    }

    @Test
    void packedJsonIsFlattenedUnderItsKey() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write("{\"x\":[{\"a\":1}],\"y\":[{\"b\":{\"c\":2}}]}".getBytes(UTF_8));
        }
        upload("answer.json.gz", packed.toByteArray());
        submit("preview", "rowsAt=y", "flatten=on");
        submit("import", "rowsAt=y", "flatten=on");

        assertThat(database.query("select * from answer").get(0)).containsOnlyKeys("b_c");
    }

    @Test
    void aMissingLibraryIsNamed() {
        upload("t.csv.xz", new byte[] {(byte) 0xFD, '7', 'z', 'X', 'Z', 0, 0, 4});

        assertThat(shown()).contains("Add the dependency org.tukaani:xz");
    }

    @Test
    void markupInNamesAndValuesStaysText() {
        upload("<img src=x>\"ü.csv", "\"<i>a\"\"\nb\",n\n" + SCRIPT + ",1\n");
        assertThat(page.body()).doesNotContain("<img", "<i>", "<script");
        assertThat(shown()).contains("Import <img src=x>\"ü.csv", SCRIPT);

        // A browser sends the name back without its line end.
        submit("import", "name0=<i>a\"b");

        assertThat(page.body()).doesNotContain("<img", "<i>", "<script");
        assertThat(database.table("<img src=x>\"ü").columns().get(0).name()).isEqualTo("<i>a\"\nb");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '"',
            value = {
                "newTable=ARTIST#The name 'ARTIST' is taken",
                "newTable=titles#The name 'titles' is taken",
                "newTable=_modelstore_x#are reserved",
                "newTable=#has no name",
                "name1=A#Two columns are named 'A'",
                "leaveOut=0 leaveOut=1#Every column is left out",
                "leaveOut=0 key=0#cannot be left out",
                "key=1#Line 3",
            })
    void aFailedImportLeavesNothingAndLeadsBackToThePreview(String fields, String reason) {
        String schema = database.schema();
        upload("t.csv", "a,b\n1,x\n2,x\n");
        submit("import", fields.split(" "));

        assertThat(shown()).contains("Nothing was imported.", reason, "Leave out");
        assertThat(database.schema()).isEqualTo(schema);
    }

    @Test
    void aFileWithoutColumnsIsRefused() {
        upload("empty.csv", "");

        assertThat(shown()).contains("nothing to import");
    }

    @Test
    void aNewTableIsNotNamedLikeAnOldOne() {
        upload("artist.csv", "name\nNew\n");
        submit("import");

        assertThat(rowsOf("artist_2")).containsExactly("'New'");
    }

    @Test
    void anExistingTableKeepsItsTypesGetsNewColumnsAndCanBeRestored() {
        uploadInto("artist", "I D,Band,born\n3,1.50,1990\n");
        assertThat(page.body()).contains("name=\"name0\" value=\"id\"");
        submit("import", "existingTable=artist", "name1=name");

        assertThat(rowsOf("artist")).hasSize(3).contains("3|'1.50'|1990");
        assertThat(shown()).contains("Imported 1 row", "The table got new columns: born.");
        assertThat(page.body()).contains("name=\"step\" value=\"1\"");

        open(console.url().resolve("undo"));
        submit("", "step=1");
        assertThat(rowsOf("artist")).containsExactly("1|'Åse Trio'", "2|'=Quartet'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {"ADD#1 a,2 b", "IGNORE#1 a,2 b,3 new", "UPSERT#1 a,2 changed,3 new", "TRUNCATE#2 changed,3 new"})
    void theModeSaysWhatBecomesOfTheTablesRows(String mode, String expected) {
        database.executeScript(
                "create table t (id integer primary key, v text); insert into t values (1,'a'), (2,'b')");
        uploadInto("t", "id,v\n3,new\n2,changed\n");
        submit("import", "existingTable=t", "mode=" + mode);

        assertThat(database.query("select group_concat(id || ' ' || v) as rows from t")
                        .get(0))
                .containsEntry("rows", expected);
    }

    @Test
    void aFileWithoutRowsEmptiesNoTable() {
        uploadInto("album", "id,title\n");
        submit("import", "existingTable=album", "mode=TRUNCATE");

        assertThat(shown()).contains("was not truncated");
        assertThat(database.table("album").count()).isEqualTo(120);
    }

    record Task(long id, LocalDate due, BigDecimal cost) {}

    private SqliteModelStore storeWithOneTask() {
        SqliteModelStore store = new SqliteModelStore(database);
        store.save(new Task(1, LocalDate.of(2024, 3, 1), BigDecimal.ONE));
        return store;
    }

    @Test
    void aModelsTableTakesRowsThatItsClassCanRead() {
        SqliteModelStore store = storeWithOneTask();
        uploadInto("Task", "ID,Due,Cost\n2,2024-04-01,1.250\n");
        submit("preview", "existingTable=Task", "decimalMark=.");
        submit("import", "existingTable=Task", "decimalMark=.");

        assertThat(store.findAll(Task.class)).contains(new Task(2, LocalDate.of(2024, 4, 1), new BigDecimal("1.250")));
    }

    @ParameterizedTest
    @CsvSource({
        "id;due, 3;soon, ADD, Row 1",
        "id;cost, 3;1.250, ADD, may stand for thousands",
        "id;other, 3;x, ADD, has no column",
        "id;due, 1;2024-04-01, UPSERT, can only add rows"
    })
    void aModelsTableRefusesTheRest(String header, String row, String mode, String reason) {
        SqliteModelStore store = storeWithOneTask();
        List<Task> before = store.findAll(Task.class);
        uploadInto("Task", header + "\n" + row + "\n");
        submit("import", "existingTable=Task", "mode=" + mode);

        assertThat(shown()).contains("Nothing was imported.", reason);
        assertThat(store.findAll(Task.class)).isEqualTo(before);
    }

    @Test
    void aViewTakesNoRows() {
        uploadInto("titles", "title\nx\n");
        submit("import", "existingTable=titles");

        assertThat(shown()).contains("There is no table 'titles' that takes rows");
    }

    @Test
    void aSecondClickImportsNothingMore() {
        uploadInto("artist", "name\nTwice\n");
        var preview = page;
        URI address = page.uri();
        submit("import", "existingTable=artist");
        page = preview;
        submit("import", "existingTable=artist");
        open(address);

        assertThat(shown()).contains("Imported 1 row");
        assertThat(database.table("artist").count()).isEqualTo(3);
    }
}
