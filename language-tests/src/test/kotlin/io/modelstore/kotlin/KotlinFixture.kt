package io.modelstore.kotlin

import io.modelstore.ModelStore
import io.modelstore.database.Database
import io.modelstore.store.SqliteModelStore
import io.modelstore.store.StoreSettings
import java.nio.file.Path
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.io.TempDir

/** A strict store on a file, so that a warning of loss fails the test. */
abstract class KotlinFixture {

    @TempDir
    lateinit var folder: Path
    lateinit var database: Database
    lateinit var store: ModelStore

    open fun settings(): StoreSettings = StoreSettings.defaults().strict(true)

    @BeforeEach
    fun open() {
        database = Database.open(folder.resolve("store.db"))
        store = SqliteModelStore(database, settings())
    }

    @AfterEach
    fun close() = database.close()

    fun reopen() {
        close()
        open()
    }

    inline fun <reified T : Any> all(): List<T> = store.findAll(T::class.java)

    inline fun <reified T : Any> roundTrip(model: T): T {
        val saved = store.save(model)
        reopen()
        assertThat(all<T>()).contains(saved)
        return all<T>().first { it == saved }
    }

    /** The first row, as `column=value` pairs. */
    fun row(table: String): String = database.query("select * from $table").first().entries.joinToString(" ")
}
