package io.modelstore.mapping.internal.json;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.springframework.util.ReflectionUtils;
import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.json.JsonMapper;

/**
 * Jackson's Kotlin module, if a customizer adds it, with only its serializers for Kotlin's own types such as ranges. The
 * store names and builds Kotlin classes itself, so that the module makes no difference to their columns.
 */
final class TamedKotlinModule extends JacksonModule {

    private static final String MODULE_CLASS = "tools.jackson.module.kotlin.KotlinModule";
    private static final Set<String> LEFT_OUT = Set.of(
            "insertAnnotationIntrospector",
            "appendAnnotationIntrospector",
            "addValueInstantiators",
            "addDeserializerModifier");

    private final JacksonModule module;

    private TamedKotlinModule(JacksonModule module) {
        this.module = module;
    }

    /** Takes the module's place among the builder's modules, if it is there. */
    static void replaceIn(JsonMapper.Builder builder) {
        List<JacksonModule> modules = new ArrayList<>();
        builder.withModules(modules::add);
        if (modules.stream().noneMatch(TamedKotlinModule::isKotlinModule)) {
            return;
        }
        builder.removeAllModules();
        modules.forEach(module -> builder.addModule(isKotlinModule(module) ? new TamedKotlinModule(module) : module));
    }

    private static boolean isKotlinModule(JacksonModule module) {
        return module.getClass().getName().equals(MODULE_CLASS);
    }

    @Override
    public String getModuleName() {
        return module.getModuleName();
    }

    @Override
    public Version version() {
        return module.version();
    }

    @Override
    public void setupModule(SetupContext context) {
        InvocationHandler filter = (proxy, method, arguments) ->
                LEFT_OUT.contains(method.getName()) ? proxy : ReflectionUtils.invokeMethod(method, context, arguments);
        Class<?>[] types = {SetupContext.class};
        module.setupModule((SetupContext) Proxy.newProxyInstance(SetupContext.class.getClassLoader(), types, filter));
    }
}
