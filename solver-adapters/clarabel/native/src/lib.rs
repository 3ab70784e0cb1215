//! The native side of `org.flexhedra.solver.clarabel.Binding`. It keeps no state between calls.

mod problem;

use clarabel::algebra::CscMatrix;
use jni::objects::{JClass, JDoubleArray, JIntArray, JObject};
use jni::sys::{jdouble, jint};
use jni::{JNIEnv, JavaVM};
use problem::{sparse_matrix, Problem};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Instant;

/// Why a call ends in a Java exception.
#[derive(Debug, PartialEq)]
enum Failure {
    BadInput(String),
    Fault(String),
}

impl From<jni::errors::Error> for Failure {
    fn from(error: jni::errors::Error) -> Self {
        Failure::BadInput(error.to_string())
    }
}

/// Solves a program into `values` and `duals`, and returns the index of its outcome.
#[no_mangle]
pub extern "system" fn Java_org_flexhedra_solver_clarabel_Binding_solve(
    mut env: JNIEnv,
    _class: JClass,
    quadratic: JObject,
    costs: JDoubleArray,
    constraints: JObject,
    bounds: JDoubleArray,
    equalities: jint,
    seconds: jdouble,
    values: JDoubleArray,
    duals: JDoubleArray,
) -> jint {
    let start = Instant::now();
    let outcome = without_panic(|| {
        let costs = doubles(&env, &costs)?;
        let bounds = doubles(&env, &bounds)?;
        require_length(&env, &values, costs.len())?;
        require_length(&env, &duals, bounds.len())?;
        let problem = Problem {
            quadratic: matrix(&mut env, &quadratic, costs.len(), costs.len())?,
            constraints: matrix(&mut env, &constraints, bounds.len(), costs.len())?,
            costs,
            bounds,
            equalities,
        };
        let vm = env.get_java_vm()?;
        let answer = problem.solve(move || {
            start.elapsed().as_secs_f64() >= seconds || is_interrupted(&vm).unwrap_or(true)
        })?;
        env.set_double_array_region(&values, 0, &answer.values)?;
        env.set_double_array_region(&duals, 0, &answer.duals)?;
        Ok(answer.outcome as jint)
    });
    outcome.unwrap_or_else(|failure| {
        throw(&mut env, failure);
        -1
    })
}

/// A panic must neither print nor unwind into the JVM.
fn without_panic<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| panic::set_hook(Box::new(|_| {})));
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Failure::Fault(format!(
            "Clarabel panicked: {}",
            text.unwrap_or("no reason given")
        )))
    })
}

fn throw(env: &mut JNIEnv, failure: Failure) {
    let exception = match failure {
        Failure::BadInput(text) => ("java/lang/IllegalArgumentException", text),
        Failure::Fault(text) => ("java/lang/IllegalStateException", text),
    };
    if !env.exception_check().unwrap_or(true) {
        // If even this fails, the JVM has an error of its own pending.
        let _ = env.throw_new(exception.0, exception.1);
    }
}

fn is_interrupted(vm: &JavaVM) -> jni::errors::Result<bool> {
    vm.get_env()?.with_local_frame(4, |env| {
        let current = env.call_static_method(
            "java/lang/Thread",
            "currentThread",
            "()Ljava/lang/Thread;",
            &[],
        )?;
        env.call_method(current.l()?, "isInterrupted", "()Z", &[])?
            .z()
    })
}

fn require_length(env: &JNIEnv, array: &JDoubleArray, wanted: usize) -> Result<(), Failure> {
    match env.get_array_length(array)? as usize {
        length if length == wanted => Ok(()),
        length => Err(Failure::BadInput(format!(
            "An answer's array has {length} entries, not {wanted}."
        ))),
    }
}

fn doubles(env: &JNIEnv, array: &JDoubleArray) -> Result<Vec<f64>, Failure> {
    let mut values = vec![0.0; env.get_array_length(array)? as usize];
    env.get_double_array_region(array, 0, &mut values)?;
    Ok(values)
}

fn int_field(env: &mut JNIEnv, owner: &JObject, name: &str) -> Result<Vec<i32>, Failure> {
    let array = JIntArray::from(env.get_field(owner, name, "[I")?.l()?);
    let mut values = vec![0; env.get_array_length(&array)? as usize];
    env.get_int_array_region(&array, 0, &mut values)?;
    Ok(values)
}

fn matrix(
    env: &mut JNIEnv,
    entries: &JObject,
    rows: usize,
    columns: usize,
) -> Result<CscMatrix, Failure> {
    let values = JDoubleArray::from(env.get_field(entries, "values", "[D")?.l()?);
    sparse_matrix(
        (rows, columns),
        &int_field(env, entries, "rows")?,
        &int_field(env, entries, "columns")?,
        doubles(env, &values)?,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panic_becomes_a_fault_with_its_text() {
        let outcome: Result<(), _> = without_panic(|| panic!("index {}", 7));
        assert_eq!(
            outcome,
            Err(Failure::Fault("Clarabel panicked: index 7".into()))
        );
    }
}
