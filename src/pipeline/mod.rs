//! The `Pass` trait, and the manager that orders, validates and observes passes.

mod closure;
mod error;
mod guarantees;
mod manager;
mod pass;
mod registry;
mod stage;
mod step;

pub use closure::FnPass;
pub use error::{PassError, PipelineError, Refusal};
pub use guarantees::Guarantees;
pub use manager::Pipeline;
pub use pass::Pass;
pub use registry::Registry;
pub use stage::Stage;

#[cfg(feature = "solver")]
pub(crate) use step::run_validated;
