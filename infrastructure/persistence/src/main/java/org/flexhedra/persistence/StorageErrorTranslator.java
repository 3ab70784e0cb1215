package org.flexhedra.persistence;

import jakarta.annotation.Priority;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.sql.SQLException;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.StorageDownException;

/** Runs outside the transaction, so that it sees a failed commit too. */
@StorageErrors
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 100)
class StorageErrorTranslator {
  @AroundInvoke
  Object translate(InvocationContext call) throws Exception {
    try {
      return call.proceed();
    } catch (Exception failure) {
      for (Throwable cause = failure;
          cause != null && !(cause instanceof InvalidInputException);
          cause = cause.getCause()) {
        if (cause instanceof org.hibernate.exception.ConstraintViolationException) {
          throw new InvalidInputException(
              ErrorKind.CONFLICT,
              "What this request needs was changed or deleted meanwhile. Try again.");
        }
        if (cause instanceof SQLException) {
          throw new StorageDownException(failure);
        }
      }
      throw failure;
    }
  }
}
