package org.mfg.core;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Describes a component of a {@link Plugin}'s options record. Its key is its name in kebab case. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Option {
    /** One line for {@code mfg plugins} and the JSON Schema. */
    String help();

    /** The default, as YAML; if empty, the option is required. */
    String byDefault() default "";
}
