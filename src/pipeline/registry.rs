//! Passes by name.

use std::sync::Arc;

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::{Pass, Pipeline, PipelineError};

/// Passes by name, for building pipelines from a user's configuration.
///
/// [`passes::registry`](crate::passes::registry) holds the built-in passes.
///
/// ```
/// let mut registry = denest::passes::registry();
/// registry.register(denest::Pipeline::new("nothing"))?;
/// let pipeline = registry.pipeline(["nothing", "nnf", "label"])?;
/// assert_eq!(pipeline.passes().len(), 3);
/// # Ok::<(), denest::PipelineError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Registry {
    passes: IndexMap<String, Arc<dyn Pass>>,
    /// The names that a later pass may take.
    replaceable: HashSet<String>,
}

impl Registry {
    /// An empty registry.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `pass` under its [name](Pass::name), in place of a [replaceable](Self::register_replaceable) one.
    ///
    /// # Errors
    ///
    /// [`PipelineError::DuplicateName`].
    pub fn register(&mut self, pass: impl Pass + 'static) -> Result<(), PipelineError> {
        if self.passes.contains_key(pass.name()) && !self.replaceable.remove(pass.name()) {
            return Err(PipelineError::DuplicateName(pass.name().to_owned()));
        }
        self.passes.insert(pass.name().to_owned(), Arc::new(pass));
        Ok(())
    }

    /// As [`Self::register`], but a later pass of the same name takes its place.
    ///
    /// Every built-in pass that is newer than 0.1 is replaceable, so a new one never clashes with one of yours.
    ///
    /// ```
    /// let mut registry = denest::passes::registry();
    /// registry.register(denest::Pipeline::new("classical"))?;
    /// assert!(registry.register(denest::Pipeline::new("classical")).is_err());
    /// assert!(registry.register(denest::Pipeline::new("nnf")).is_err());
    /// # Ok::<(), denest::PipelineError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`PipelineError::DuplicateName`].
    pub fn register_replaceable(&mut self, pass: impl Pass + 'static) -> Result<(), PipelineError> {
        let name = pass.name().to_owned();
        self.register(pass).map(|()| _ = self.replaceable.insert(name))
    }

    /// The pass called `name`.
    pub fn get(&self, name: &str) -> Option<Arc<dyn Pass>> {
        self.passes.get(name).cloned()
    }

    /// The passes, in the order in which they were registered.
    pub fn passes(&self) -> impl ExactSizeIterator<Item = &dyn Pass> {
        self.passes.values().map(|pass| &**pass)
    }

    /// The pipeline of the named passes. Its name is theirs, joined by commas.
    ///
    /// # Errors
    ///
    /// [`PipelineError::UnknownPass`] or [`PipelineError::WrongOrder`].
    pub fn pipeline(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Pipeline, PipelineError> {
        let find = |name: &str| {
            self.get(name).ok_or_else(|| PipelineError::UnknownPass {
                name: name.to_owned(),
                known: self.passes.keys().cloned().collect(),
            })
        };
        let passes: Vec<_> =
            names.into_iter().map(|name| find(name.as_ref())).collect::<Result<_, _>>()?;
        let name = passes.iter().map(|pass| pass.name()).collect::<Vec<_>>().join(",");
        passes.into_iter().try_fold(Pipeline::new(name), Pipeline::then)
    }
}
