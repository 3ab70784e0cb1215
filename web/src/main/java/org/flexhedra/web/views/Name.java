package org.flexhedra.web.views;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import jakarta.validation.ReportAsSingleViolation;
import jakarta.validation.constraints.Pattern;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The name of a tenant or a fleet: not blank, and with no control character. The pattern is copied
 * into the OpenAPI, so it must mean the same in ECMA-262, with or without its flag for Unicode.
 * That is why it has anchors and no named classes, and spells out the pairs of surrogates.
 */
@Pattern(
    regexp =
        "^(?=.*[^ \\u1680\\u2000-\\u2006\\u2008-\\u200A\\u2028\\u2029\\u205F\\u3000])"
            + "(?:[^\\x00-\\x1F\\x7F-\\x9F\\uD800-\\uDFFF]|[\\uD800-\\uDBFF][\\uDC00-\\uDFFF]){1,200}$")
@Constraint(validatedBy = {})
@ReportAsSingleViolation
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Name {
  String message() default "must be 1 to 200 characters on one line";

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};
}
