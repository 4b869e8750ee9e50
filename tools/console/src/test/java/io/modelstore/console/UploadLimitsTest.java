package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** An upload's guards, its scratch file, and its work in the background. */
class UploadLimitsTest extends UploadFixture {

    private final Semaphore reached = new Semaphore(0);
    private final Semaphore goOn = new Semaphore(0);
    private List<Path> filesOfOthers;

    @BeforeEach
    void noteFilesOfOthers() {
        filesOfOthers = scratchFiles();
    }

    private List<Path> ownFiles() {
        return scratchFiles().stream()
                .filter(file -> !filesOfOthers.contains(file))
                .toList();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theScratchFileIsPrivateAndGoesWithTheImport() throws IOException {
        upload("../../t.csv", "a\n1\n");
        assertThat(ownFiles()).hasSize(1);
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(ownFiles().get(0))))
                .isEqualTo("rw-------");

        submit("import");

        assertThat(rowsOf("t")).containsExactly("1");
        assertThat(ownFiles()).isEmpty();
    }

    @Test
    void filesGoWhenDiscardedWhenThereAreTooManyAndOnClose() {
        upload("first.csv", "a\n1\n");
        URI first = page.uri();
        for (int i = 0; i < 5; i++) {
            upload("next.csv", "a\n1\n");
        }
        assertThat(ownFiles()).hasSize(5);
        submit("discard");
        assertThat(ownFiles()).hasSize(4);
        open(first);
        assertThat(page.statusCode()).isEqualTo(404);

        console.close();

        assertThat(ownFiles()).isEmpty();
    }

    @Test
    @Tag("slow")
    void aFileOverTheStatedLimitIsRefused() {
        assertThat(get("upload").body()).contains("At most 500 MB");

        send(multipart("upload", "big.csv", BodyPublishers.ofByteArrays(Collections.nCopies(520, new byte[1 << 20]))));

        assertThat(page.statusCode()).isEqualTo(413);
        assertThat(shown()).contains("larger than 500 MB");
        assertThat(ownFiles()).isEmpty();
    }

    @Test
    void whatIsNoWholeFormWithAFileIsRefused() {
        HttpRequest.Builder request = HttpRequest.newBuilder(console.url().resolve("upload"));
        send(request.POST(BodyPublishers.ofString("a,b\n")));
        assertThat(page.statusCode()).isEqualTo(415);

        String cutOff = "--x\r\nContent-Disposition: form-data; name=\"file\"; filename=\"t.csv\"\r\n\r\na,b\n1,";
        send(request.header("Content-Type", "multipart/form-data; boundary=x").POST(BodyPublishers.ofString(cutOff)));
        assertThat(shown()).contains("cut off");

        upload("", "");
        assertThat(shown()).contains("no file");
        assertThat(ownFiles()).isEmpty();
    }

    @Test
    void anotherOriginAndAConsoleThatOnlyReadsTakeNoFile() {
        send(multipart("upload", "t.csv", BodyPublishers.ofString("a\n1\n")).header("Origin", "http://other.test"));
        assertThat(page.statusCode()).isEqualTo(403);

        console.close();
        console = ModelStoreConsole.start(database, snapshots, 0);
        upload("t.csv", "a\n1\n");

        assertThat(page.statusCode()).isIn(403, 405);
        assertThat(get("").body()).doesNotContain("Upload");
        assertThat(ownFiles()).isEmpty();
    }

    /** Starts an import that waits at its 10,000th row, with the database's only connection in its hands. */
    private void startImportThatWaits() {
        database.registerFunction("pause", 0, arguments -> {
            reached.release();
            goOn.acquireUninterruptibly();
            return null;
        });
        database.executeScript("""
                create table t (v text);
                create trigger halfway after insert on t when new.rowid = 10000 begin select pause(); end;
                """);
        uploadInto("t", "v\n" + "some text\n".repeat(40_000));
        press("import", "existingTable=t");
        reached.acquireUninterruptibly();
    }

    @Test
    void theProgressPageAnswersWhileTheDatabaseIsBusy() {
        startImportThatWaits();
        open(page.uri());
        String progress = shown();
        goOn.release();
        awaitWork();

        assertThat(progress).containsPattern("Writing rows: 8,191 rows, \\d\\d%");
        assertThat(shown()).contains("Imported 40,000 rows");
    }

    @Test
    void aStoppedImportIsRolledBack() {
        startImportThatWaits();
        press("stop");
        goOn.release();
        awaitWork();

        assertThat(shown()).contains("Nothing was imported. The import was stopped.");
        assertThat(database.table("t").count()).isZero();
    }
}
