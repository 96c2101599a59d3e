//! Where each rule of a program belongs: its `#program` part, and the statement that it came from.

use hashbrown::HashSet;

use crate::ir::{RuleId, TermId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Section {
    /// `None` is `base`.
    pub(crate) part: Option<TermId>,
    /// The number of a statement among those that were read.
    pub(crate) origin: Option<u32>,
}

/// Runs of rules with one section. A ground program has none, and pays for none.
#[derive(Clone, Default)]
pub(in crate::ir) struct Sections {
    /// Where a run starts, ascending. Rules before the first have the default section.
    runs: Vec<(u32, Section)>,
    pub(in crate::ir) current: Section,
    pub(in crate::ir) outside_base: HashSet<(TermId, RuleId)>,
}

impl Sections {
    #[inline]
    pub(in crate::ir) fn is_default(&self) -> bool {
        self.runs.is_empty()
    }

    /// Makes `section` that of the rules from `position` on.
    pub(in crate::ir) fn enter(&mut self, position: usize, section: Section) {
        if std::mem::replace(&mut self.current, section) != section {
            self.runs.pop_if(|run| run.0 as usize == position);
            self.runs.push((position as u32, section));
        }
    }

    /// The part of each run outside `base`.
    pub(super) fn parts(&self) -> impl Iterator<Item = TermId> {
        self.runs.iter().filter_map(|run| run.1.part)
    }

    /// The section of each position, without end.
    pub(in crate::ir) fn iter(&self) -> impl Iterator<Item = Section> {
        let (mut runs, mut section) = (self.runs.iter().peekable(), Section::default());
        (0..).map(move |position| {
            section = runs.next_if(|run| run.0 == position).map_or(section, |run| run.1);
            section
        })
    }
}
