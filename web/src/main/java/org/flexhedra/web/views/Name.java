package org.flexhedra.web.views;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import jakarta.validation.ReportAsSingleViolation;
import jakarta.validation.constraints.Pattern;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The name of a tenant or a fleet. */
@Pattern(regexp = "(?=.*\\P{javaWhitespace})[^\\p{Cc}\\p{Cs}]{1,200}")
@Constraint(validatedBy = {})
@ReportAsSingleViolation
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Name {
  String message() default "must be 1 to 200 characters on one line";

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};
}
