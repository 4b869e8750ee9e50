package io.modelstore.kotlin

import com.fasterxml.jackson.annotation.JsonIgnore
import com.fasterxml.jackson.annotation.JsonProperty
import io.modelstore.GeneratedId
import io.modelstore.MappedBy
import java.math.BigDecimal
import java.util.UUID
import kotlin.properties.Delegates
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.springframework.dao.DataRetrievalFailureException
import org.springframework.dao.InvalidDataAccessApiUsageException
import org.springframework.dao.OptimisticLockingFailureException
import org.springframework.data.annotation.PersistenceCreator
import org.springframework.data.annotation.Version

enum class Level { LOW, HIGH }

@JvmInline value class UserId(val value: Long)
@JvmInline value class Email(val text: String)
@JvmInline value class Token(val id: UUID)
@JvmInline value class Price(val amount: BigDecimal)
@JvmInline value class Tags(val all: List<String>)
@JvmInline value class Note(val text: String?)

data class User(
    @GeneratedId val id: UserId,
    val email: Email,
    val boss: UserId? = null,
    val backup: Email? = null,
    val isActive: Boolean = true,
    val friends: List<UserId> = emptyList(),
)

open class KotlinTypesTest : KotlinFixture() {

    data class Point(val xCoordinate: Int, val isVisible: Boolean, val isKnown: Boolean?, val isNamed: String)
    data class Chart(val id: Long, val isActive: Boolean, var isOpen: Boolean, val xAxis: String, val points: List<Point>)

    @Test
    fun `a data class has the columns and JSON that Jackson gives it`() {
        roundTrip(Chart(1, isActive = true, isOpen = false, "time", listOf(Point(3, true, null, "a"))))

        assertThat(row("Chart")).isEqualTo(
            """id=1 active=1 open=0 xAxis=time points=[{"xCoordinate":3,"visible":true,"known":null,"isNamed":"a"}]""")
    }

    data class Author(val id: Long? = null, val name: String = "")
    data class Book(val id: UUID? = null, @Version val version: Long = 0, val authors: Set<Author>, val title: String) {
        val key by lazy { "book-$id" }
    }

    @Test
    fun `ids and versions go into a copy, whose lazy values are its own`() {
        val draft = Book(authors = setOf(Author(name = "Ann")), title = "One")
        assertThat(draft.key).isEqualTo("book-null")
        val first = store.save(draft)
        assertThat(first.key).isEqualTo("book-${first.id}")

        val second = roundTrip(first.copy(title = "Two"))

        assertThat(second.authors).containsExactly(Author(1, "Ann"))
        assertThatThrownBy { store.save(first) }.isInstanceOf(OptimisticLockingFailureException::class.java)
        assertThat(all<Book>()).containsExactly(second)
    }

    @Test
    fun `a value class is stored as the value that it wraps`() {
        val ann = roundTrip(User(UserId(0), Email("a@b"), UserId(7), Email("c@d"), friends = listOf(UserId(8))))

        assertThat(row("User")).isEqualTo("id=1 email=a@b boss=7 backup=c@d active=1 friends=[8]")
        assertThat(store.findById(User::class.java, UserId(1))).contains(ann)
        assertThat(store.table(User::class.java).where("boss = ? and email = ?", UserId(7), Email("a@b")).list())
            .containsExactly(ann)
        roundTrip(User(UserId(0), Email("e@f")))
    }

    data class Wrapped(val token: Token, val price: Price?, val tags: Tags, val note: Note, val wait: Duration, val count: UInt)
    data class Shelf(
        val id: Token,
        val one: Wrapped,
        val byUser: Map<UserId, Set<Price>>,
        val byEmail: Map<Email, Tags>,
        val byPair: Map<Pair<Int, String>, Duration?>,
        @JsonProperty("total") val sum: Price,
    )

    @Test
    fun `value classes come back from JSON and as keys`() {
        val token = Token(UUID.randomUUID())
        val price = Price(BigDecimal("1.50"))
        val tags = Tags(listOf("a"))

        roundTrip(Shelf(
            token,
            Wrapped(token, null, tags, Note(null), 90.seconds, UInt.MAX_VALUE),
            mapOf(UserId(1) to setOf(price)),
            mapOf(Email("a@b") to tags),
            mapOf((1 to "a") to 1.seconds),
            price))

        assertThat(row("Shelf")).contains("""byUser={"1":[1.50]} byEmail={"a@b":["a"]}""", "total=1.50")
    }

    data class Ticket(val id: UserId? = null, val title: String)
    data class Pass(val id: Token? = null, val ticket: Ticket)

    @Test
    fun `a nullable value class is generated as an id`() {
        val pass = roundTrip(Pass(ticket = Ticket(title = "a")))

        assertThat(pass.ticket.id).isEqualTo(UserId(1))
        assertThat(store.findById(Ticket::class.java, UserId(1))).contains(pass.ticket)
        assertThat(store.findById(Pass::class.java, pass.id!!)).contains(pass)
    }

    data class Tuples(val id: Long, val pair: Pair<Level, Long?>, val triples: List<Triple<UserId, String, Pair<Int, Int>>>)

    @Test
    fun `pairs and triples keep the types of their parts`() {
        roundTrip(Tuples(1, Level.HIGH to null, listOf(Triple(UserId(2), "b", 3 to 4))))

        assertThat(row("Tuples")).contains("""pair={"first":"HIGH","second":null}""")
    }

    sealed class State(val code: Int) {
        object Open : State(1)
        data object Closed : State(2)
        data class Held(val reason: String) : State(3)
    }
    data class Case(val id: Long, val state: State, val history: List<State>)

    @Test
    fun `an object comes back as itself, and a load does not change it`() {
        val case = roundTrip(Case(1, State.Open, listOf(State.Closed, State.Held("late"))))
        assertThat(case.history[0]).isSameAs(State.Closed)
        assertThat(row("\"Case\"")).contains("""state={"_type":"Open","code":1}""")

        database.execute("""update "Case" set state = '{"_type":"Open","code":9}'""")

        assertThat(all<Case>()[0].state).isSameAs(State.Open)
        assertThat(State.Open.code).isEqualTo(1)
    }

    sealed class Plan(val id: String)
    object Free : Plan("free")
    class Paid(id: String, val cents: Int) : Plan(id)

    @Test
    fun `an object can be a row in the table of its sealed class`() {
        store.saveAll(listOf(Free, Paid("pro", 900)))
        reopen()

        assertThat(store.findById(Plan::class.java, "free")).containsSame(Free)
        assertThat(all<Paid>().single().cents).isEqualTo(900)
    }

    sealed class Event(open val id: Long, open val note: String)
    data class Opened(override val id: Long, override val note: String) : Event(id, note)

    sealed interface Limit {
        data class Upto(val most: Int) : Limit
        companion object None : Limit
    }
    data class Quota(val id: Long, val limits: List<Limit>)

    @Test
    fun `an overridden property is stored once, and a companion is an object too`() {
        roundTrip(Opened(1, "a"))
        roundTrip(Quota(1, listOf(Limit.None, Limit.Upto(3))))

        assertThat(row("Event")).isEqualTo("id=1 _type=Opened note=a")
    }

    data class Team(val id: Long? = null, val name: String) {
        @MappedBy("team")
        val members: MutableList<Member> = mutableListOf()
    }
    class Member(var id: Long? = null, val name: String) {
        lateinit var team: Team
    }

    @Test
    fun `a two-way relation closes through body properties`() {
        val team = store.save(Team(name = "Reds"))
        store.save(Member(name = "Ann").also { it.team = team })
        reopen()

        val loaded = all<Team>().single()

        assertThat(loaded.members.single().team).isSameAs(loaded)
    }

    object Counter {
        var count = 0
    }
    data class Meter(val id: Long, val counter: Counter)

    @Test
    fun `the variables of an object are named as lost`() {
        assertThatThrownBy { store.save(Meter(1, Counter)) }
            .isInstanceOf(InvalidDataAccessApiUsageException::class.java)
            .hasMessageContaining("will not come back: count")
        assertThat(database.table("Meter").exists()).isFalse()
    }

    class Body(private val secret: String, internal val rank: Int, @Transient val cache: String = "empty") {
        var score = 10
        var contact = Email("none")
        var watched by Delegates.observable("a") { _, _, _ -> }
        lateinit var nickname: String
        lateinit var motto: String
            private set
        val shout by lazy { secret.uppercase() }

        @get:JsonIgnore
        val isNamed get() = this::nickname.isInitialized

        fun swear(text: String) {
            motto = text
        }
    }
    class Holder(val id: Long, val body: Body) {
        lateinit var label: String
        var visits = 1

        fun hasLabel() = this::label.isInitialized
    }

    @Test
    fun `body properties come back, and a lateinit that was never set stays so`() {
        val full = Body("s", 2, "full").apply { score = 0; contact = Email("a@b"); watched = "b"; nickname = "n"; swear("m") }
        store.saveAll(listOf(Holder(1, full).apply { label = "l"; visits = 0 }, Holder(2, Body("t", 3))))
        reopen()

        val (set, unset) = all<Holder>()
        with(set.body) {
            assertThat(listOf(shout, rank, cache, score, contact, watched, nickname, motto))
                .containsExactly("S", 2, "empty", 0, Email("a@b"), "b", "n", "m")
        }
        assertThat(listOf(set.label, set.visits)).containsExactly("l", 0)
        assertThat(listOf(unset.hasLabel(), unset.body.isNamed)).containsExactly(false, false)
    }

    data class Strict(val id: Long, val email: Email, val names: List<String>, val point: Point)

    @Test
    fun `a stored null where Kotlin allows none is an error that names the property`() {
        val model = Strict(1, Email("a@b"), listOf("a"), Point(1, true, true, "p"))
        val damages = mapOf(
            "email = null" to "Strict.email may not be null",
            "names = '[null]'" to "the elements of Strict.names may not be null",
            "point = json_remove(point, '$.isNamed')" to "Point.isNamed may not be null")
        for ((damage, message) in damages) {
            store.save(model)
            database.execute("update Strict set $damage")
            val before = row("Strict")

            assertThatThrownBy { all<Strict>() }
                .isInstanceOf(DataRetrievalFailureException::class.java)
                .hasMessageContaining(message)
            assertThat(row("Strict")).isEqualTo(before)
        }
    }

    class Stamp private constructor(val id: Long, val text: String, @Transient val loaded: Boolean) {
        constructor(id: Long) : this(id, "new", false)

        @PersistenceCreator
        constructor(text: String, id: Long) : this(id, text, true)
    }

    @Test
    fun `a PersistenceCreator comes before the primary constructor`() {
        store.save(Stamp(1))
        reopen()

        with(all<Stamp>().single()) { assertThat(listOf(text, loaded)).containsExactly("new", true) }
    }
}
