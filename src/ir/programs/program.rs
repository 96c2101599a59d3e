//! Programs: ordered sets of rules.

use std::fmt;

use super::fact_counts::Counted;
use super::sections::{Section, Sections};
use super::shown::Shown;
use crate::ir::storage::Class;
use crate::ir::{
    AtomId, Context, Directive, Expr, ExprId, Form, IdMap, IrError, Rule, RuleId, TermId,
};

/// An ordered set of rules of one [`Context`], and the choice of atoms to show.
///
/// A rule belongs to the part `base`, unless it is added after [`enter`](Self::enter). Directives are
/// rules too, with an [`Expr::Directive`] for their head.
///
/// Two programs are `==` when they hold the same rules in any order, and show the same. In a test,
/// compare their [`sorted_lines`](Self::sorted_lines), which a failure prints as text.
///
/// ```
/// use denest::{Context, Form, Program};
///
/// let mut cx = Context::new();
/// let (p, q) = (cx.proposition("p")?.into(), cx.proposition("q")?);
/// let not_q = cx.not(q);
/// let mut program = Program::new(&cx);
/// program.insert(cx.rule(&[p], &[not_q]));
/// assert_eq!(cx.display(&program).to_string(), "p :- not q.\n");
/// assert_eq!(program.form(), Form::Disjunctive);
/// # Ok::<(), denest::IrError>(())
/// ```
#[derive(Clone)]
pub struct Program {
    pub(in crate::ir) context: u64,
    rules: Vec<RuleId>,
    /// Whether each rule is in the part `base`.
    members: IdMap<RuleId, bool>,
    pub(super) sections: Sections,
    /// A bit for each [`Class`] that a rule has.
    classes: u8,
    /// The lowest and the highest id, which show whether any rule is foreign.
    extremes: Option<(RuleId, RuleId)>,
    pub(in crate::ir) shown: Shown,
    /// Whether it counts as not [ground](Self::is_ground), whatever its rules are.
    pub(crate) is_for_grounder: bool,
    pub(super) counted: Counted,
}

impl Program {
    /// An empty program for the rules of `cx`.
    pub fn new(cx: &Context) -> Self {
        Self::empty(cx.identity, Shown::default())
    }

    fn empty(context: u64, shown: Shown) -> Self {
        let (rules, members) = (Vec::new(), IdMap::new());
        Self {
            context,
            rules,
            members,
            sections: Sections::default(),
            classes: 0,
            extremes: None,
            shown,
            is_for_grounder: false,
            counted: None,
        }
    }

    /// Adds `rule` at the end, unless it is in the current part already. Returns whether it was added.
    #[inline(always)]
    pub fn insert(&mut self, rule: RuleId) -> bool {
        let is_new = match self.sections.current.part {
            None => self.members.insert(rule, true) != Some(true),
            Some(part) => self.admit_to(part, rule),
        };
        if is_new {
            self.rules.push(rule);
            self.classes |= 1 << rule.class() as u8;
            let (lowest, highest) = self.extremes.unwrap_or((rule, rule));
            self.extremes = Some((lowest.min(rule), highest.max(rule)));
        }
        is_new
    }

    #[cold]
    fn admit_to(&mut self, part: TermId, rule: RuleId) -> bool {
        self.members.get_or_insert_with(rule, || false);
        self.sections.outside_base.insert((part, rule))
    }

    /// Adds the rules and the shown signatures of `other`, as joining the two files would.
    ///
    /// # Errors
    ///
    /// [`IrError::ForeignProgram`] if the two belong to different contexts.
    pub fn merge(&mut self, other: &Self) -> Result<(), IrError> {
        if self.context != other.context {
            return Err(IrError::ForeignProgram);
        }
        let current = self.sections.current;
        for (rule, Section { part, .. }) in other.sections() {
            // The numbers of another program's statements mean nothing here.
            self.enter_section(Section { part, origin: None });
            self.insert(rule);
        }
        self.enter_section(current);
        self.show_as(other);
        self.is_for_grounder |= other.is_for_grounder;
        Ok(())
    }

    /// The rules, in the order in which they were first added to a part.
    pub fn rules(&self) -> &[RuleId] {
        &self.rules
    }

    /// An iterator over [`Self::rules`].
    pub fn iter(&self) -> std::iter::Copied<std::slice::Iter<'_, RuleId>> {
        self.rules.iter().copied()
    }

    /// Whether the program holds `rule`.
    pub fn contains(&self, rule: RuleId) -> bool {
        self.members.contains(rule)
    }

    /// The number of rules.
    pub fn len(&self) -> usize {
        self.rules.len()
    }

    /// Whether there are no rules.
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// A program with no rules that shows what this one shows: the start of a pass's output.
    #[must_use]
    pub fn without_rules(&self) -> Self {
        let empty = Self::empty(self.context, self.shown.clone());
        Self { is_for_grounder: self.is_for_grounder, counted: self.counted.clone(), ..empty }
    }

    /// Builds a new program rule by rule: `step` adds to the output what stands for each rule.
    /// What it adds goes to the part of that rule, and keeps its place in the text. If it changes the
    /// `#show p/n` statements, what is [shown](Self::shown) follows.
    ///
    /// # Errors
    ///
    /// The first error of `step`, a foreign program, or a [`Limit`](crate::Limit).
    pub fn rewrite<E: From<IrError>>(
        &self,
        cx: &mut Context,
        mut step: impl FnMut(&mut Context, Rule<'_>, &mut Self) -> Result<(), E>,
    ) -> Result<Self, E> {
        self.check_context(cx)?;
        let mut output = self.without_rules();
        let mut buffer = Vec::new();
        let mut sections = (!self.sections.is_default()).then(|| self.sections.iter());
        for rule in self {
            if let Some(section) = sections.as_mut().and_then(Iterator::next) {
                output.enter_section(section);
            }
            let rule = cx.get(rule).copied_to(&mut buffer);
            step(cx, rule, &mut output)?;
            cx.check_limits()?;
        }
        output.enter_section(Section::default());
        output.follow_show_statements(cx, self);
        Ok(output)
    }

    /// Builds a new program in which each item of each head and body is replaced by its image.
    ///
    /// If `image` has errors other than those of the IR, use [`Self::try_map_exprs`].
    ///
    /// # Errors
    ///
    /// As [`Self::rewrite`].
    pub fn map_exprs(
        &self,
        cx: &mut Context,
        image: impl FnMut(&mut Context, ExprId) -> Result<ExprId, IrError>,
    ) -> Result<Self, IrError> {
        self.map_items(cx, image)
    }

    pub(crate) fn map_items<E: From<IrError>>(
        &self,
        cx: &mut Context,
        mut image: impl FnMut(&mut Context, ExprId) -> Result<ExprId, E>,
    ) -> Result<Self, E> {
        let mut images = Vec::new();
        self.rewrite(cx, |cx, rule, output| {
            images.clear();
            for expr in rule.exprs() {
                images.push(image(cx, expr)?);
            }
            let (head, body) = images.split_at(rule.head().len());
            output.insert(cx.rule(head, body));
            Ok(())
        })
    }

    /// The narrowest form that every rule has.
    pub fn form(&self) -> Form {
        self.classes().map(Class::form).max().unwrap_or(Form::Disjunctive)
    }

    fn classes(&self) -> impl Iterator<Item = Class> {
        Class::BY_TAG.into_iter().filter(|&class| self.classes >> class as u8 & 1 == 1)
    }

    /// Checks that the program belongs to `cx`, is ground, and lies within `required`.
    ///
    /// # Errors
    ///
    /// [`IrError::ForeignProgram`], [`IrError::NeedsGrounding`] or [`IrError::WrongForm`].
    pub fn check(&self, cx: &Context, required: Form) -> Result<(), IrError> {
        self.check_context(cx)?;
        match self.form() {
            _ if !self.is_ground() => Err(IrError::NeedsGrounding),
            found if found > required => Err(IrError::WrongForm { required, found }),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_context(&self, cx: &Context) -> Result<(), IrError> {
        let is_known = |rule| cx.base.index(rule) < cx.rules.len();
        if self.context == cx.identity
            && self.extremes.is_none_or(|(lowest, highest)| is_known(lowest) && is_known(highest))
        {
            Ok(())
        } else {
            Err(IrError::ForeignProgram)
        }
    }

    /// Every distinct subexpression, each after its operands.
    pub fn subexpressions(&self, cx: &Context) -> Vec<ExprId> {
        cx.subexpressions(self.iter().flat_map(|rule| cx.get(rule).exprs()))
    }

    /// The paper's `var(Π)`: every ground atom, labels too, in the order of first occurrence.
    ///
    /// [`Self::signatures`] takes in the atoms with variables.
    pub fn atoms(&self, cx: &Context) -> Vec<AtomId> {
        self.subexpressions(cx).into_iter().filter_map(ExprId::as_atom).collect()
    }
}

/// Programs that need a grounder.
impl Program {
    /// Whether every rule is [ground](Rule::is_ground) and in the part `base`.
    ///
    /// What a [`TranslationBuilder`](crate::TranslationBuilder) reads is never ground: it is one of several texts that a
    /// grounder will get.
    pub fn is_ground(&self) -> bool {
        self.classes().all(|class| class < Class::OpenPlain)
            && self.sections.outside_base.is_empty()
            && !self.is_for_grounder
    }

    /// Whether the program has `#external`, a script, or a part other than `base`.
    ///
    /// It then matters which atoms a rule defines, even where the answer sets would stay the same.
    pub fn is_multi_shot(&self, cx: &Context) -> bool {
        let heads = self.rules_with_variables().filter_map(|rule| cx.get(rule).head().first());
        !self.sections.outside_base.is_empty()
            || heads.map(|&head| cx.get(head)).any(|head| {
                matches!(head, Expr::Directive(Directive::External | Directive::Script, _))
            })
    }

    /// The rules that are not [ground](Rule::is_ground), directives among them.
    pub(crate) fn rules_with_variables(&self) -> impl Iterator<Item = RuleId> {
        let rules = if self.is_ground() { &[][..] } else { &self.rules };
        rules.iter().copied().filter(|rule| !rule.is_ground())
    }

    /// `#program part.`: rules that are added from now on belong to `part`.
    ///
    /// A part is a function over constants, such as `step(t)`. `None` is `base`.
    pub fn enter(&mut self, part: Option<TermId>) {
        self.enter_section(Section { part, ..self.sections.current });
    }

    /// The part that rules are added to.
    pub fn current_part(&self) -> Option<TermId> {
        self.sections.current.part
    }

    /// The part of each of [`Self::rules`].
    pub fn parts(&self) -> impl Iterator<Item = Option<TermId>> {
        self.sections().map(|(_, section)| section.part)
    }

    pub(crate) fn sections(&self) -> impl Iterator<Item = (RuleId, Section)> {
        self.iter().zip(self.sections.iter())
    }

    pub(crate) fn enter_section(&mut self, section: Section) {
        self.sections.enter(self.rules.len(), section);
    }

    /// Adds each rule to the section beside it.
    pub(crate) fn extend_sections(&mut self, rules: impl IntoIterator<Item = (RuleId, Section)>) {
        for (rule, section) in rules {
            self.enter_section(section);
            self.insert(rule);
        }
        self.enter_section(Section::default());
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.context == other.context
            && self.shown.signatures == other.shown.signatures
            && self.len() == other.len()
            && self.sections.outside_base == other.sections.outside_base
            && self.iter().all(|rule| self.members.get(rule) == other.members.get(rule))
    }
}

impl Eq for Program {}

impl Extend<RuleId> for Program {
    fn extend<I: IntoIterator<Item = RuleId>>(&mut self, rules: I) {
        for rule in rules {
            self.insert(rule);
        }
    }
}

impl<'a> IntoIterator for &'a Program {
    type Item = RuleId;
    type IntoIter = std::iter::Copied<std::slice::Iter<'a, RuleId>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("rules", &self.rules)
            .field("shown", &self.shown.signatures)
            .finish()
    }
}
