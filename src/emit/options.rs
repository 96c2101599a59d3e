//! The choices that all writers share.

/// How labels are named in output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Labels {
    /// `aux_` and a hash of the formula. Outputs of separate runs can be joined.
    #[default]
    Hash,
    /// `aux_1`, `aux_2`, …, skipping the user's names. For reading only: never join such outputs.
    Short,
}

/// Options for the writers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) labels: Labels,
    pub(super) show: bool,
    pub(super) explain: bool,
}

impl Options {
    /// Hashed labels, `#show` lines, and no comments.
    pub const fn new() -> Self {
        Self { labels: Labels::Hash, show: true, explain: false }
    }

    /// Sets how labels are named.
    #[must_use]
    pub const fn labels(mut self, labels: Labels) -> Self {
        self.labels = labels;
        self
    }

    /// Sets whether [`gringo`](super::gringo) writes the `#show` lines that hide the labels.
    #[must_use]
    pub const fn show(mut self, show: bool) -> Self {
        self.show = show;
        self
    }

    /// Sets whether comments after the rules give each label's formula.
    ///
    /// A large subformula is written once, as `@1 = …`, so the comments take linear space.
    #[must_use]
    pub const fn explain(mut self, explain: bool) -> Self {
        self.explain = explain;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
