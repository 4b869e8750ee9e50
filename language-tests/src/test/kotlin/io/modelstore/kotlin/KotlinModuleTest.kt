package io.modelstore.kotlin

import io.modelstore.store.StoreSettings
import org.junit.jupiter.api.Tag
import tools.jackson.module.kotlin.KotlinModule

// The same tests with Jackson's Kotlin module not just on the class path, but added to the store's mapper.

private fun withModule(settings: StoreSettings) = settings.customizer { it.addModule(KotlinModule.Builder().build()) }

@Tag("needs-reflection")
class TypesWithModuleTest : KotlinTypesTest() {
    override fun settings(): StoreSettings = withModule(super.settings())
}

@Tag("needs-reflection")
class DefaultsWithModuleTest : KotlinDefaultsTest() {
    override fun settings(): StoreSettings = withModule(super.settings())
}
