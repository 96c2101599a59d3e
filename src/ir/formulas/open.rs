//! Building and reading the expressions that need a grounder.

use smallvec::SmallVec;

use crate::ir::arena::{Features, Node, OpenEntry, OpenKind, Tag};
use crate::ir::storage::{Class, Span};
use crate::ir::{Context, Declaration, Directive, Expr, ExprId, IrError, Relation, Term, TermId};

type Bound = (Relation, TermId);

impl Context {
    /// Builds any expression. It is the inverse of [`Self::get`].
    ///
    /// A [pattern](Expr::Pattern) whose arguments are values becomes an [`Expr::Atom`], and a
    /// quantifier over no variables becomes its operand.
    ///
    /// ```
    /// use denest::{Context, Expr, Relation, Term};
    ///
    /// let mut cx = Context::new();
    /// let (x, three) = (cx.term(Term::Variable("X"))?, cx.term(Term::Number(3))?);
    /// let small = cx.expr(Expr::Comparison(x, &[(Relation::Less, three)]))?;
    /// let some = cx.expr(Expr::Exists(&[x], small))?;
    /// assert_eq!(cx.display(some).to_string(), "exists X (X < 3)");
    /// # Ok::<(), denest::IrError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`IrError::Malformed`] if the terms do not fit the kind of expression, or a [`Limit`](crate::Limit).
    pub fn expr(&mut self, expr: Expr<'_>) -> Result<ExprId, IrError> {
        self.check_terms_of(expr)?;
        let operands: SmallVec<[ExprId; 8]> = expr.operands().collect();
        let mut open = |kind, terms: &[TermId], bounds: &[Bound]| {
            self.intern_open(kind, terms, bounds, &operands)
        };
        let built = match expr {
            Expr::Comparison(first, links) => open(OpenKind::Comparison, &[first], links),
            Expr::Aggregate { left, function, right, .. } => {
                let bounds: SmallVec<[Bound; 2]> = left.into_iter().chain(right).collect();
                open(OpenKind::Aggregate { function, has_left: left.is_some() }, &[], &bounds)
            }
            Expr::Element { tuple, literal, .. } => {
                open(OpenKind::Element { has_literal: literal.is_some() }, tuple, &[])
            }
            Expr::Conditional(..) => open(OpenKind::Conditional, &[], &[]),
            Expr::Exists([], formula) | Expr::Forall([], formula) => formula,
            Expr::Exists(variables, _) => open(OpenKind::Exists, variables, &[]),
            Expr::Forall(variables, _) => open(OpenKind::Forall, variables, &[]),
            Expr::TheoryAtom { .. } => {
                open(OpenKind::TheoryAtom, &expr.terms().collect::<SmallVec<[_; 2]>>(), &[])
            }
            Expr::Directive(directive, terms) => open(OpenKind::Directive(directive), terms, &[]),
            Expr::Pattern(term) => self.pattern(term)?,
            Expr::True => self.top(),
            Expr::False => self.bottom(),
            Expr::Atom(atom) => atom.into(),
            Expr::Not(operand) => self.not(operand),
            Expr::And(operands) => self.and_of(operands),
            Expr::Or(operands) => self.or_of(operands),
            Expr::Implies(left, right) => self.implies(left, right),
            Expr::Iff(left, right) => self.iff(left, right),
        };
        if let Expr::Directive(Directive::ShowSignature, &[name, arity]) = expr
            && let Some(atom) = self.atom_of_signature(name, arity)?
        {
            self.open.declarations.insert(built, Declaration::Show(atom));
        }
        self.check_limits().map(|()| built)
    }

    /// Builds the atom `predicate(arguments)`, whose arguments may hold variables.
    ///
    /// # Errors
    ///
    /// As [`Self::term`].
    pub fn predicate(&mut self, predicate: &str, arguments: &[TermId]) -> Result<ExprId, IrError> {
        let term = self.term(Term::Function(predicate, arguments))?;
        self.pattern(term)
    }

    /// `expr` with `terms` in the place of its own [`Expr::terms`].
    ///
    /// # Errors
    ///
    /// If their number differs, or as [`Self::expr`].
    pub fn with_terms(&mut self, expr: ExprId, terms: &[TermId]) -> Result<ExprId, IrError> {
        let view = self.get(expr);
        if view.terms().eq(terms.iter().copied()) {
            return Ok(expr);
        }
        if view.terms().count() != terms.len() {
            return Err(IrError::Malformed("the expression has another number of terms"));
        }
        let operands: SmallVec<[ExprId; 8]> = view.operands().collect();
        let (kind, own, bounds) = self.open_parts(expr);
        let (own, bounded) = terms.split_at(own.len());
        let bounds: SmallVec<[Bound; 2]> =
            bounds.iter().zip(bounded).map(|(&(relation, _), &term)| (relation, term)).collect();
        self.expr(view_of(kind, own, &bounds, &operands))
    }

    /// A node of another context, given by its parts, over terms and operands of this context.
    pub(in crate::ir) fn copy_open(
        &mut self,
        (kind, terms, bounds): (OpenKind, &[TermId], &[Bound]),
        operands: &[ExprId],
        copy: impl Fn(TermId) -> TermId,
    ) -> Result<ExprId, IrError> {
        let terms: Vec<_> = terms.iter().map(|&term| copy(term)).collect();
        let bounds: Vec<_> =
            bounds.iter().map(|&(relation, term)| (relation, copy(term))).collect();
        self.expr(view_of(kind, &terms, &bounds, operands))
    }

    pub(in crate::ir) fn open_with_operands(
        &mut self,
        expr: ExprId,
        operands: &[ExprId],
    ) -> ExprId {
        let (kind, terms, bounds) = self.open_parts(expr);
        let fits = match kind {
            OpenKind::Pattern | OpenKind::Comparison | OpenKind::Directive(_) => {
                operands.is_empty()
            }
            OpenKind::Exists | OpenKind::Forall => operands.len() == 1,
            OpenKind::Conditional | OpenKind::Element { has_literal: true } => !operands.is_empty(),
            _ => true,
        };
        if !fits {
            self.refuse_operands(expr, operands);
        }
        if self.node_parts(expr).1 == operands {
            return expr;
        }
        let (terms, bounds) = (SmallVec::<[_; 8]>::from(terms), SmallVec::<[_; 2]>::from(bounds));
        self.intern_open(kind, &terms, &bounds, operands)
    }

    pub(crate) fn pattern(&mut self, term: TermId) -> Result<ExprId, IrError> {
        if let Some(&known) = self.open.patterns.get(term) {
            return Ok(known);
        }
        if !self.is_atom_shaped(term) {
            return Err(IrError::Malformed("an atom is a function, or a pool of one function"));
        }
        let expr = match self.is_value(term) {
            true => self.atom_of_term(term)?.into(),
            false => self.push_open(OpenKind::Pattern, &[term], &[], &[]),
        };
        self.open.patterns.insert(term, expr);
        Ok(expr)
    }

    fn check_terms_of(&self, expr: Expr<'_>) -> Result<(), IrError> {
        let is_variable = |&term: &TermId| matches!(self.get(term), Term::Variable(_));
        let fault = match expr {
            Expr::Comparison(_, []) => "a comparison needs two terms",
            Expr::Exists(bound, _) | Expr::Forall(bound, _) if !bound.iter().all(is_variable) => {
                "a quantifier binds only variables"
            }
            Expr::Aggregate { elements, .. } | Expr::TheoryAtom { elements, .. }
                if !elements.iter().all(|&it| matches!(self.get(it), Expr::Element { .. })) =>
            {
                "between braces stand only elements"
            }
            Expr::TheoryAtom { name, .. } if !self.is_atom_shaped(name) => {
                "the name of a theory atom is a function"
            }
            Expr::Directive(directive, terms) if !self.fit_directive(directive, terms) => {
                "the terms are not those of the directive"
            }
            _ => {
                expr.terms().for_each(|term| _ = self.entry(&self.terms.entries, term));
                return Ok(());
            }
        };
        Err(IrError::Malformed(fault))
    }

    fn fit_directive(&self, directive: Directive, terms: &[TermId]) -> bool {
        directive.takes(terms.len())
            && match (directive, terms) {
                (Directive::Script | Directive::Declaration, &[text]) => {
                    matches!(self.get(text), Term::String(_))
                }
                (Directive::ShowSignature, &[name, arity]) => {
                    self.signature_of_terms(name, arity).is_some()
                }
                _ => !directive.has_atom() || self.is_atom_shaped(terms[0]),
            }
    }

    fn intern_open(
        &mut self,
        kind: OpenKind,
        terms: &[TermId],
        bounds: &[Bound],
        operands: &[ExprId],
    ) -> ExprId {
        let hash = self.open.index.hash((kind, terms, bounds, operands));
        let known = self.open.index.find(hash, |position| {
            let node = self.base.node(position);
            self.open_parts(node) == (kind, terms, bounds) && self.node_parts(node).1 == operands
        });
        if let Some(position) = known {
            return self.base.node(position);
        }
        self.open.index.insert(hash, self.nodes.len());
        self.push_open(kind, terms, bounds, operands)
    }

    fn push_open(
        &mut self,
        kind: OpenKind,
        terms: &[TermId],
        bounds: &[Bound],
        operands: &[ExprId],
    ) -> ExprId {
        let tree_size = operands.iter().fold(1_u32, |size, &operand| {
            self.check_expr(operand);
            size.saturating_add(self.tree_size(operand))
        });
        let (class, own) = match kind {
            OpenKind::Pattern | OpenKind::Comparison => (Class::OpenPlain, Features::NONE),
            OpenKind::Directive(_) => (Class::OpenNested, Features::NONE),
            _ => {
                let own = match kind {
                    OpenKind::Element { .. } | OpenKind::Conditional => Features::CONDITION,
                    OpenKind::TheoryAtom => Features::THEORY_ATOM,
                    _ => Features::NONE,
                };
                (Class::OpenNested, own | Features::SCOPE | self.features_of_all(operands))
            }
        };
        let all_terms = terms.iter().chain(bounds.iter().map(|bound| &bound.1));
        let features = all_terms.fold(own, |all, &term| all | self.term_features(term));
        let expr = self.base.node(self.nodes.len());
        let operands = Span::push(&mut self.nodes.operands, operands);
        let pattern = (kind == OpenKind::Pattern).then(|| terms[0]);
        self.nodes.entries.push(Node {
            operands,
            pattern,
            tree_size,
            tag: Tag::Open,
            class,
            features,
        });
        self.nodes.index.skip();
        if pattern.is_some() {
            return expr;
        }
        let terms = Span::push(&mut self.open.terms, terms);
        let bounds = Span::push(&mut self.open.bounds, bounds);
        self.open.entries.insert(expr, OpenEntry { kind, terms, bounds });
        expr
    }

    #[inline(always)]
    pub(in crate::ir) fn open_parts(&self, expr: ExprId) -> (OpenKind, &[TermId], &[Bound]) {
        if let Some(term) = &self.entry(&self.nodes.entries, expr).pattern {
            return (OpenKind::Pattern, std::slice::from_ref(term), &[]);
        }
        let OpenEntry { kind, terms, bounds } = self.open.entries[expr];
        (kind, &self.open.terms[terms.range()], &self.open.bounds[bounds.range()])
    }

    #[inline(never)]
    pub(in crate::ir) fn view_open<'a>(&'a self, expr: ExprId, operands: &'a [ExprId]) -> Expr<'a> {
        let (kind, terms, bounds) = self.open_parts(expr);
        view_of(kind, terms, bounds, operands)
    }
}

#[inline(always)]
fn view_of<'a>(
    kind: OpenKind,
    terms: &'a [TermId],
    bounds: &'a [Bound],
    operands: &'a [ExprId],
) -> Expr<'a> {
    match kind {
        OpenKind::Pattern => Expr::Pattern(terms[0]),
        OpenKind::Comparison => Expr::Comparison(terms[0], bounds),
        OpenKind::Aggregate { function, has_left } => Expr::Aggregate {
            left: has_left.then(|| bounds[0]),
            function,
            elements: operands,
            right: bounds.get(usize::from(has_left)).copied(),
        },
        OpenKind::Element { has_literal } => Expr::Element {
            tuple: terms,
            literal: has_literal.then(|| operands[0]),
            condition: &operands[usize::from(has_literal)..],
        },
        OpenKind::Conditional => Expr::Conditional(operands[0], &operands[1..]),
        OpenKind::Exists => Expr::Exists(terms, operands[0]),
        OpenKind::Forall => Expr::Forall(terms, operands[0]),
        OpenKind::TheoryAtom => {
            Expr::TheoryAtom { name: terms[0], elements: operands, guard: terms.get(1).copied() }
        }
        OpenKind::Directive(directive) => Expr::Directive(directive, terms),
    }
}
