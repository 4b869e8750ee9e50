package io.modelstore.kotlin

import io.modelstore.Model
import java.time.LocalDate
import java.time.Year
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.springframework.dao.DataAccessException

/** Rows that an older class wrote, read by one with more properties. */
open class KotlinDefaultsTest : KotlinFixture() {

    data class OldAddress(val town: String)

    @Model(table = "Person")
    data class Old(val id: Long, val name: String, val address: OldAddress)

    @BeforeEach
    fun saveOldRow() {
        store.save(Old(1, "Ann Lee", OldAddress("Oslo")))
        reopen()
    }

    data class Address(val town: String, val country: String = "NO", val floor: Int? = 1, val size: Int = town.length)

    @Model(table = "Person")
    data class Constant(
        val id: Long,
        val name: String,
        val address: Address,
        val level: Level = Level.HIGH,
        val nickname: String? = "none",
        val isActive: Boolean = true,
        val email: Email = Email("no@mail"),
        val roles: List<String> = listOf("user", "guest"),
        val note: String? = null,
    ) {
        var score = 10
    }

    @Test
    fun `old rows get constant defaults, also for queries`() {
        val expected = Constant(1, "Ann Lee", Address("Oslo"))

        val found = store.table(Constant::class.java).where("level = 'HIGH' and active and score = 10").list()

        assertThat(found).containsExactly(expected)
        roundTrip(expected.copy(nickname = null, address = Address("Oslo", floor = null, size = 0)))
    }

    @Model(table = "Person")
    data class Computed(
        val id: Long,
        val name: String,
        val address: OldAddress,
        val slug: String = name.lowercase(),
        val length: Int = name.length,
        val isLong: Boolean = name.length > 5,
        val since: Year = Year.now(),
    ) {
        var initial = name.take(1)
        var letters = name.length
        var words = name.split(" ").size
    }

    @Test
    fun `a default that depends on other values or the clock is worked out for each row`() {
        val loaded = all<Computed>().single()

        assertThat(loaded).isEqualTo(Computed(1, "Ann Lee", OldAddress("Oslo")))
        assertThat(listOf(loaded.initial, loaded.letters, loaded.words)).containsExactly("A", 7, 2)
        assertThat(row("Person")).contains("slug=null length=null long=null since=null")
    }

    @Model(table = "Person")
    data class Checked(
        val id: Long,
        val name: String,
        val address: OldAddress,
        val level: Level = Level.HIGH,
        val limit: Long? = 500,
        val isActive: Boolean = true,
        val born: LocalDate = LocalDate.of(2000, 1, 1),
    ) {
        init {
            require(" " in name)
        }
    }

    @Test
    fun `a class that checks its arguments gets its defaults too`() {
        val found = store.table(Checked::class.java).where("level = 'HIGH' and \"limit\" = 500 and active").list()

        assertThat(found).containsExactly(Checked(1, "Ann Lee", OldAddress("Oslo")))
    }

    @Model(table = "Person")
    data class Required(val id: Long, val name: String, val address: OldAddress, val phone: String)

    @Model(table = "Person")
    data class Mended(val id: Long, val name: String, val address: OldAddress, val phone: String = "unknown")

    @Test
    fun `a new property without a default is an error until it gets one`() {
        assertThatThrownBy { all<Required>() }
            .isInstanceOf(DataAccessException::class.java)
            .hasMessageContaining("Required.phone may not be null")
            .hasMessageContaining("Give it a default value")
        reopen()

        assertThat(all<Mended>()).containsExactly(Mended(1, "Ann Lee", OldAddress("Oslo")))
    }
}
