package io.modelstore.kotlin

import io.modelstore.repository.ModelRepository
import io.modelstore.repository.ModelRepositoryFactory
import io.modelstore.repository.Query
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Tag
import org.junit.jupiter.api.Test
import org.springframework.data.domain.Sort
import org.springframework.data.repository.findByIdOrNull

/** Spring Data's own repository support needs kotlin-reflect. */
@Tag("needs-reflection")
class KotlinRepositoryTest : KotlinFixture() {

    data class Contact(val email: Email, val boss: UserId?, val isActive: Boolean)

    interface Users : ModelRepository<User, UserId> {
        fun findByEmail(email: Email): User?
        fun findByBoss(boss: UserId): List<User>
        fun findByBossIn(bosses: Collection<UserId>): List<User>
        fun findByIdIn(ids: Collection<UserId>): List<User>
        fun findByEmailIn(emails: Set<Email>): List<User>
        fun findByIdGreaterThan(id: UserId?): List<User>
        fun findByFriendsContaining(friend: UserId): List<User>
        fun findByIsActiveFalse(): List<User>
        fun findContactByBackup(backup: Email?): List<Contact>

        @Query("select email, boss, active as isActive from User where id = :id")
        fun contactOf(id: UserId): Contact
    }

    private lateinit var users: Users
    private val ann = User(UserId(1), Email("ann@x"))
    private val bob = User(UserId(2), Email("bob@x"), UserId(1), Email("b@y"), false, listOf(UserId(1)))

    @BeforeEach
    fun saveUsers() {
        users = ModelRepositoryFactory(store).getRepository(Users::class.java)
        users.saveAll(listOf(ann.copy(id = UserId(0)), bob.copy(id = UserId(0))))
    }

    @Test
    fun `a value class is the id of a repository`() {
        assertThat(users.findByIdOrNull(UserId(2))).isEqualTo(bob)
        assertThat(users.findAllById(listOf(UserId(1)))).containsExactly(ann)

        users.deleteById(UserId(1))

        assertThat(users.findAll(Sort.by("isActive"))).containsExactly(bob)
    }

    @Test
    fun `finders take value classes, boxed or not`() {
        assertThat(users.findByEmail(Email("bob@x"))).isEqualTo(bob)
        assertThat(users.findByEmail(Email("nobody"))).isNull()
        assertThat(users.findByIsActiveFalse()).containsExactly(bob)
        assertThat(users.findByBoss(UserId(1))).containsExactly(bob)
        assertThat(users.findByBossIn(listOf(UserId(1)))).containsExactly(bob)
        assertThat(users.findByIdIn(listOf(UserId(2)))).containsExactly(bob)
        assertThat(users.findByEmailIn(setOf(Email("bob@x")))).containsExactly(bob)
        assertThat(users.findByIdGreaterThan(UserId(1))).containsExactly(bob)
        assertThat(users.findByFriendsContaining(UserId(1))).containsExactly(bob)
    }

    @Test
    fun `a data class is a projection`() {
        val contact = Contact(Email("bob@x"), UserId(1), false)

        assertThat(users.findContactByBackup(Email("b@y"))).containsExactly(contact)
        assertThat(users.contactOf(UserId(2))).isEqualTo(contact)
    }
}
