//! `#const`, `#defined` and `#project p/n` as data.

use hashbrown::{HashMap, HashSet};

use crate::ir::{Context, Directive, Expr, ExprId, IrError, Program, Rule, Term, TermId};

/// What a [`Directive::Declaration`] or a [`Directive::ShowSignature`] says.
///
/// A signature is the atom with `_` for each argument, so `p/2` is `p(_,_)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Declaration {
    /// `#const name = value.`
    Const {
        /// A constant.
        name: TermId,
        /// What it stands for.
        value: TermId,
        /// `Some(true)` for `[override]`, and `Some(false)` for `[default]`.
        overrides: Option<bool>,
    },
    /// `#defined p/n.`
    Defined(TermId),
    /// `#project p/n.`
    Project(TermId),
    /// `#show p/n.`
    Show(TermId),
}

/// A signature with more arguments stays as it was written, since no atom is so wide.
const MOST_ARGUMENTS: i32 = 1 << 16;

impl Declaration {
    /// The atom that stands for its signature.
    pub(crate) const fn atom(self) -> Option<TermId> {
        match self {
            Self::Const { .. } => None,
            Self::Defined(atom) | Self::Project(atom) | Self::Show(atom) => Some(atom),
        }
    }

    /// The same kind of declaration, over the images of its terms.
    pub(in crate::ir) fn try_map<E>(
        self,
        mut image: impl FnMut(TermId) -> Result<TermId, E>,
    ) -> Result<Self, E> {
        Ok(match self {
            Self::Const { name, value, overrides } => {
                Self::Const { name: image(name)?, value: image(value)?, overrides }
            }
            Self::Defined(atom) => Self::Defined(image(atom)?),
            Self::Project(atom) => Self::Project(image(atom)?),
            Self::Show(atom) => Self::Show(image(atom)?),
        })
    }
}

impl Context {
    /// Builds the head of the statement that makes `declaration`.
    ///
    /// ```
    /// use denest::{Context, Declaration, Term};
    ///
    /// let mut cx = Context::new();
    /// let (name, value) = (cx.term(Term::constant("n"))?, cx.term(Term::Number(3))?);
    /// let declaration = Declaration::Const { name, value, overrides: None };
    /// let head = cx.declare(declaration)?;
    /// assert_eq!(cx.declaration(head), Some(declaration));
    /// let rule = cx.rule(&[head], &[]);
    /// assert_eq!(cx.display(rule).to_string(), "#const n = 3.");
    /// # Ok::<(), denest::IrError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`IrError::Malformed`] if the name is no constant or the atom no function, or a [`Limit`](crate::Limit).
    pub fn declare(&mut self, declaration: Declaration) -> Result<ExprId, IrError> {
        const MALFORMED: IrError = IrError::Malformed("a declaration names a constant or an atom");
        let signature = declaration.atom().and_then(|atom| self.signature_of(atom));
        let text = match (declaration, signature) {
            (Declaration::Const { name, value, overrides }, _) => {
                let name = self.get(name).as_constant().ok_or(MALFORMED)?;
                let mut text = format!("#const {name} = ");
                self.spell_term(value, &mut text);
                text + overrides.map_or(".", |it| if it { ". [override]" } else { ". [default]" })
            }
            (_, None) => return Err(MALFORMED),
            (Declaration::Defined(_), Some(signature)) => format!("#defined {signature}."),
            (Declaration::Project(_), Some(signature)) => format!("#project {signature}."),
            (Declaration::Show(atom), Some(signature)) => {
                let arity = Term::Number(signature.arity() as i32);
                let terms = [self.intern_term(self.functor(atom), &[])?, self.term(arity)?];
                return self.expr(Expr::Directive(Directive::ShowSignature, &terms));
            }
        };
        let text = self.term(Term::String(&text))?;
        let head = self.expr(Expr::Directive(Directive::Declaration, &[text]))?;
        self.open.declarations.insert(head, declaration);
        Ok(head)
    }

    /// What the statement with this `head` declares, if it was read or built by [`Self::declare`].
    pub fn declaration(&self, head: ExprId) -> Option<Declaration> {
        self.open.declarations.get(&head).copied()
    }

    /// `p(_,_)` for the constant `p` and the number 2.
    pub(crate) fn atom_of_signature(
        &mut self,
        name: TermId,
        arity: TermId,
    ) -> Result<Option<TermId>, IrError> {
        let arity = self.get(arity).as_number().filter(|arity| (0..MOST_ARGUMENTS).contains(arity));
        let Some(arity) = arity else { return Ok(None) };
        let arguments = vec![self.term(Term::Anonymous)?; arity as usize];
        self.intern_term(self.functor(name), &arguments).map(Some)
    }
}

impl Program {
    /// The `#const`, `#defined`, `#project p/n` and `#show p/n` statements among the rules.
    pub fn declarations(&self, cx: &Context) -> impl Iterator<Item = Declaration> {
        let heads = self.rules_with_variables().flat_map(|rule| cx.get(rule).head());
        heads.filter_map(|&head| cx.declaration(head))
    }

    /// The terms that look like values, and yet may have none.
    ///
    /// These are the names that a `#const` computes, as in `#const k = n+1.`, and each `-k` in the rules where `k`
    /// may stand for a string, `#inf` or `#sup`: by a `#const`, or as the parameter of a part.
    pub fn computed_constants(&self, cx: &Context) -> Vec<TermId> {
        let (mut users, mut computed, mut unsigned) = (Users::new(), Vec::new(), Vec::new());
        for declaration in self.declarations(cx) {
            let Declaration::Const { name, value, .. } = declaration else { continue };
            if cx.is_value(value) {
                cx.subterms(value).for_each(|used| users.entry(used).or_default().push(name));
            } else {
                computed.push(name);
            }
            if matches!(cx.get(value), Term::String(_) | Term::Infimum | Term::Supremum) {
                unsigned.push(name);
            }
        }
        unsigned.extend(self.sections.parts().flat_map(|part| cx.get(part).arguments()));
        computed.extend(self.negations_of(cx, &with_users(unsigned, &users)));
        with_users(computed, &users)
    }

    /// Each `-k` in the rules, for a `k` among `names`.
    fn negations_of(&self, cx: &Context, names: &[TermId]) -> Vec<TermId> {
        let names: HashSet<_> =
            names.iter().filter_map(|&it| cx.get(it).as_function()).map(|it| it.0).collect();
        if names.is_empty() {
            return Vec::new();
        }
        // A fact means the same whether or not its terms have values.
        let is_fact = |rule: &Rule<'_>| matches!((rule.head(), rule.body()), ([fact], []) if fact.as_atom().is_some());
        let rules = self.iter().map(|rule| cx.get(rule)).filter(|rule| !is_fact(rule));
        let terms = cx.subexpressions(rules.flat_map(Rule::exprs)).into_iter().flat_map(|expr| {
            cx.atoms_of(expr).flat_map(|atom| atom.arguments).copied().chain(cx.get(expr).terms())
        });
        let is_negation = |&term: &TermId| matches!(cx.get(term), Term::NegatedFunction(name, []) if names.contains(name));
        let values = self.declarations(cx).filter_map(|declaration| match declaration {
            Declaration::Const { value, .. } => Some(value),
            _ => None,
        });
        terms.chain(values).flat_map(|term| cx.subterms(term)).filter(is_negation).collect()
    }
}

/// For each term, the constants whose value has it.
type Users = HashMap<TermId, Vec<TermId>>;

/// `terms` and the constants that use them, directly or not, each once.
fn with_users(mut terms: Vec<TermId>, users: &Users) -> Vec<TermId> {
    let (mut seen, mut next) = (HashSet::new(), 0);
    terms.retain(|&term| seen.insert(term));
    while let Some(term) = terms.get(next) {
        terms.extend(users.get(term).into_iter().flatten().filter(|&&user| seen.insert(user)));
        next += 1;
    }
    terms
}
