//! A program in Clarabel's form, checked and solved.

use crate::Failure;
use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus,
    ZeroConeT,
};
use std::sync::Arc;

/// Clarabel aims at the first, and an answer that stalls within the second still counts.
const WANTED_ACCURACY: f64 = 1e-12;
const LEAST_ACCURACY: f64 = 1e-8;

/// Minimise x'Px / 2 + q'x. The first rows of Ax equal their bounds, and the others are at most theirs.
pub struct Problem {
    pub quadratic: CscMatrix,
    pub costs: Vec<f64>,
    pub constraints: CscMatrix,
    pub bounds: Vec<f64>,
    pub equalities: i32,
}

/// In the order of `Binding.OUTCOMES`.
pub enum Outcome {
    Optimal,
    Infeasible,
    Unbounded,
    Stopped,
    Trouble,
}

pub struct Answer {
    pub outcome: Outcome,
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
}

impl Problem {
    /// Asks `must_stop` once an iteration.
    pub fn solve(
        &self,
        must_stop: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Result<Answer, Failure> {
        let must_stop = Arc::new(must_stop);
        let answer = self.attempt(settings(), must_stop.clone())?;
        if !matches!(answer.outcome, Outcome::Trouble) {
            return Ok(answer);
        }
        // Badly scaled programs need wider scaling and less damping, which unsettle degenerate ones.
        let wider = DefaultSettings {
            equilibrate_min_scaling: 1e-7,
            equilibrate_max_scaling: 1e7,
            static_regularization_constant: 1e-10,
            ..settings()
        };
        self.attempt(wider, must_stop)
    }

    fn attempt(
        &self,
        settings: DefaultSettings<f64>,
        must_stop: Arc<dyn Fn() -> bool + Send + Sync>,
    ) -> Result<Answer, Failure> {
        let rows = self.bounds.len();
        let equalities = index_below(self.equalities, rows + 1)?;
        require_finite(&self.costs)?;
        require_finite(&self.bounds)?;
        let cones = [ZeroConeT(equalities), NonnegativeConeT(rows - equalities)];
        let mut solver = DefaultSolver::new(
            &self.quadratic,
            &self.costs,
            &self.constraints,
            &self.bounds,
            &cones,
            settings,
        )
        .map_err(|error| Failure::BadInput(error.to_string()))?;
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| must_stop());
        solver.solve();
        Ok(Answer {
            outcome: outcome(solver.solution.status),
            values: solver.solution.x,
            duals: solver.solution.z,
        })
    }
}

fn settings() -> DefaultSettings<f64> {
    DefaultSettings {
        verbose: false,
        tol_gap_abs: WANTED_ACCURACY,
        tol_gap_rel: WANTED_ACCURACY,
        tol_feas: WANTED_ACCURACY,
        reduced_tol_gap_abs: LEAST_ACCURACY,
        reduced_tol_gap_rel: LEAST_ACCURACY,
        reduced_tol_feas: LEAST_ACCURACY,
        ..DefaultSettings::default()
    }
}

fn outcome(status: SolverStatus) -> Outcome {
    match status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => Outcome::Optimal,
        SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => {
            Outcome::Infeasible
        }
        SolverStatus::DualInfeasible | SolverStatus::AlmostDualInfeasible => Outcome::Unbounded,
        SolverStatus::CallbackTerminated | SolverStatus::MaxTime => Outcome::Stopped,
        _ => Outcome::Trouble,
    }
}

/// The matrix with these entries. Entries for one place are added.
pub fn sparse_matrix(
    size: (usize, usize),
    rows: &[i32],
    columns: &[i32],
    values: Vec<f64>,
) -> Result<CscMatrix, Failure> {
    if rows.len() != values.len() || columns.len() != values.len() {
        return Err(Failure::BadInput(format!(
            "A matrix has {} rows and {} columns for {} values.",
            rows.len(),
            columns.len(),
            values.len()
        )));
    }
    require_finite(&values)?;
    if values.is_empty() {
        return Ok(CscMatrix::zeros(size));
    }
    let indices = |given: &[i32], end| -> Result<Vec<usize>, Failure> {
        given.iter().map(|&index| index_below(index, end)).collect()
    };
    Ok(CscMatrix::new_from_triplets(
        size.0,
        size.1,
        indices(rows, size.0)?,
        indices(columns, size.1)?,
        values,
    ))
}

fn index_below(index: i32, end: usize) -> Result<usize, Failure> {
    usize::try_from(index)
        .ok()
        .filter(|&index| index < end)
        .ok_or_else(|| {
            Failure::BadInput(format!("The index {index} is not from 0 to below {end}."))
        })
}

fn require_finite(values: &[f64]) -> Result<(), Failure> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(value) => Err(Failure::BadInput(format!("{value} is no finite number."))),
        None => Ok(()),
    }
}
