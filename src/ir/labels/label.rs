//! Labels: the paper's `L_φ` and `p̄`, named by what they stand for.

use std::fmt;

use smallvec::SmallVec;

use crate::ir::arena::{AtomEntry, AtomKind, Digest, Functor, NAME_LEN, Tag};
use crate::ir::storage::Index;
use crate::ir::{AtomId, Context, Expr, ExprId, IrError, TermId};

/// A hidden atom that stands for a formula.
///
/// It displays as `aux_` and 32 hexadecimal digits: a hash of the formula that is the same on every
/// run, platform and release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub(in crate::ir) name: Digest,
    pub(in crate::ir) formula: Option<ExprId>,
    pub(in crate::ir) is_complement: bool,
}

impl Label {
    /// The formula that the label stands for: `φ` for `L_φ`, and `¬p` for `p̄`.
    ///
    /// A label that was only read from text has none, since a hash cannot be undone.
    pub fn formula(self) -> Option<ExprId> {
        self.formula
    }

    /// Whether the label was made by [`Context::complement`].
    pub fn is_complement(self) -> bool {
        self.is_complement
    }

    /// Whether `name` has the reserved shape: `aux_` and 32 lower-case hexadecimal digits.
    ///
    /// Use it to drop the labels from a solver's output.
    pub fn is_name(name: &str) -> bool {
        name.len() == NAME_LEN
            && name.strip_prefix("aux_").is_some_and(|digits| {
                digits
                    .bytes()
                    .fold(true, |all, digit| all & matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
            })
    }

    /// The label of `⊥`, without building it.
    pub(crate) fn of_bottom() -> Self {
        let name = Digest::of_node(Tag::False, std::iter::empty(), &mut Vec::new());
        Self { name, formula: None, is_complement: false }
    }

    #[inline]
    pub(crate) fn name(self) -> [u8; NAME_LEN] {
        self.name.name()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.name()))
    }
}

impl Context {
    /// The label `L_φ` of `formula`. This only names the atom: a pass adds the rules that define it.
    ///
    /// Outputs can be joined because every pass gives a label the same meaning. Keep to it: define
    /// the label so that it holds exactly when `formula` does.
    ///
    /// ```
    /// # let mut cx = denest::Context::new();
    /// let p = cx.proposition("p")?;
    /// let not_p = cx.not(p);
    /// let label = cx.label(not_p);
    /// assert_eq!(cx.get(label).as_label().unwrap().formula(), Some(not_p));
    /// # Ok::<(), denest::IrError>(())
    /// ```
    #[inline]
    pub fn label(&mut self, formula: impl Into<ExprId>) -> AtomId {
        let formula = formula.into();
        if let Some(&label) = self.labels.by_formula.get(formula) {
            return label;
        }
        let kind = AtomKind::Label { formula: Some(formula), is_complement: false };
        let name = match self.is_ground(formula) {
            true => self.digest(formula),
            // Past a limit any name will do, since every later check fails.
            false => {
                let name =
                    self.open_label_name(formula, &[], None).unwrap_or(Label::of_bottom().name);
                self.label_named(name);
                name
            }
        };
        let label = self.intern_label(name, kind);
        self.labels.by_formula.insert(formula, label);
        label
    }

    /// The label `L(arguments)` of a formula with variables, for rules in `part` of a program.
    ///
    /// Define it to hold of those values of `arguments` for which some values of the other free
    /// variables make `formula` true. The parameters of the part follow as further arguments. Renaming
    /// variables keeps the name, and a ground formula in the part `base` gets its [`Self::label`].
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn label_over(
        &mut self,
        formula: ExprId,
        arguments: &[TermId],
        part: Option<TermId>,
    ) -> Result<ExprId, IrError> {
        if self.is_ground(formula) && arguments.is_empty() && part.is_none() {
            return Ok(self.label(formula).into());
        }
        let name = self.open_label_name(formula, arguments, part)?;
        let label = self.label_named(name);
        let parameters = part.map_or(&[][..], |part| self.get(part).arguments());
        let arguments: SmallVec<[TermId; 8]> =
            arguments.iter().chain(parameters).copied().collect();
        let predicate = self.names.intern(str::from_utf8(&name.name()).unwrap_or_default());
        let term =
            self.intern_term(Functor::Function { name: predicate, negated: false }, &arguments)?;
        let applied = self.pattern(term)?;
        if !self.labels.first_uses.contains(label) {
            self.labels.first_uses.insert(label, applied);
            self.atoms.entries[self.base.index(label)].kind =
                AtomKind::Label { formula: Some(formula), is_complement: false };
        }
        Ok(applied)
    }

    /// The label that `expr` applies, and its arguments, if this context has made or read that label.
    pub(crate) fn applied_label(&self, expr: ExprId) -> Option<(AtomId, &[TermId])> {
        let (name, arguments) = match self.get(expr) {
            Expr::Atom(atom) => match self.get(atom).as_symbol() {
                Some(symbol) => (symbol.predicate(), symbol.arguments()),
                None => return Some((atom, &[])),
            },
            Expr::Pattern(term) => self.get(term).as_function()?,
            _ => return None,
        };
        Some((self.find_label(name)?, arguments))
    }

    /// The label called `name`, once any label has been read from text or given arguments.
    pub(crate) fn find_label(&self, name: &str) -> Option<AtomId> {
        let (name, index) = (Digest::from_name(name)?, self.labels.by_name.as_ref()?);
        let position =
            index.find(index.hash(name), |position| self.atoms.entries[position].digest == name)?;
        Some(self.base.atom(position))
    }

    /// `label` over the variables of its [formula](Label::formula).
    pub(crate) fn first_use(&self, label: AtomId) -> ExprId {
        self.labels.first_uses.get(label).copied().unwrap_or(label.into())
    }

    /// The atom `p̄` that σ4 puts in place of `¬p`. It differs from the label of `¬p`.
    pub fn complement(&mut self, atom: AtomId) -> AtomId {
        if let Some(&label) = self.labels.by_complemented_atom.get(atom) {
            return label;
        }
        let kind = AtomKind::Label { formula: Some(self.negate(atom)), is_complement: true };
        let name = self.digest(atom.into()).under(Tag::Complement);
        let label = self.intern_label(name, kind);
        self.labels.by_complemented_atom.insert(atom, label);
        label
    }

    /// The label whose name was read from text.
    pub(in crate::ir) fn label_named(&mut self, name: Digest) -> AtomId {
        self.labels.by_name.get_or_insert_with(|| {
            let mut index = Index::default();
            for (position, entry) in self.atoms.entries.iter().enumerate() {
                if let AtomKind::Label { .. } = entry.kind {
                    index.insert(index.hash(entry.digest), position);
                }
            }
            index
        });
        self.intern_label(name, AtomKind::Label { formula: None, is_complement: false })
    }

    fn intern_label(&mut self, name: Digest, kind: AtomKind) -> AtomId {
        let entries = &mut self.atoms.entries;
        if let Some(index) = &mut self.labels.by_name {
            let hash = index.hash(name);
            if let Some(position) = index.find(hash, |position| entries[position].digest == name) {
                if let AtomKind::Label { formula: Some(_), .. } = kind {
                    entries[position].kind = kind;
                }
                return self.base.atom(position);
            }
            index.insert(hash, entries.len());
        }
        entries.push(AtomEntry { digest: name, kind });
        self.base.atom(entries.len() - 1)
    }

    /// Whether a predicate, a function or a string of this context is called `name`.
    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }
}
