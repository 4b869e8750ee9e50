package io.modelstore.autoconfigure;

import static java.util.stream.Collectors.joining;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.util.function.SingletonSupplier;

/** Refuses a model that breaks its Bean Validation constraints. Loaded only where a provider is on the class path. */
final class ModelValidator implements Consumer<Object> {

    private final Supplier<Validator> validator;

    // Looked up at the first save, since the application's own validators may need the store.
    ModelValidator(BeanFactory beans) {
        this.validator = SingletonSupplier.of(() -> beans.getBeanProvider(Validator.class)
                .getIfUnique(() -> Validation.buildDefaultValidatorFactory().getValidator()));
    }

    @Override
    public void accept(Object model) {
        Set<ConstraintViolation<Object>> violations = validator.get().validate(model);
        if (!violations.isEmpty()) {
            String reasons = violations.stream()
                    .map(violation -> violation.getPropertyPath() + " " + violation.getMessage())
                    .sorted()
                    .collect(joining("; "));
            throw new DataIntegrityViolationException(
                    "Cannot save " + model.getClass().getSimpleName() + ": " + reasons + ". Correct the model.",
                    new ConstraintViolationException(violations));
        }
    }
}
