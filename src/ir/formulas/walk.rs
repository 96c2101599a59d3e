//! Rewriting every atom or every term, wherever it stands.

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use crate::ir::{Context, Declaration, Directive, Expr, ExprId, IrError, Program, Term, TermId};

type Terms = SmallVec<[TermId; 8]>;

impl Context {
    /// The term that is spelled like the atom `leaf`. A label without arguments is none.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn term_of_atom(&mut self, leaf: ExprId) -> Result<Option<TermId>, IrError> {
        match self.get(leaf) {
            Expr::Pattern(term) => Ok(Some(term)),
            Expr::Atom(atom) => {
                let Some(symbol) = self.get(atom).as_symbol() else { return Ok(None) };
                let (functor, arguments) = (symbol.functor(), Terms::from(symbol.arguments()));
                self.intern_term(functor, &arguments).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The function `term` under another `name`, with the same sign and arguments.
    ///
    /// # Errors
    ///
    /// If `term` is no function, or as [`Self::term`].
    pub fn with_name(&mut self, term: TermId, name: &str) -> Result<TermId, IrError> {
        let arguments = Terms::from(self.get(term).arguments());
        match self.get(term) {
            Term::Function(..) => self.term(Term::Function(name, &arguments)),
            Term::NegatedFunction(..) => self.term(Term::NegatedFunction(name, &arguments)),
            _ => Err(IrError::Malformed("only a function has a name")),
        }
    }

    /// The function `term` over any number of `arguments`, with the same sign and name.
    ///
    /// With [`Program::map_atoms`], this changes the arity of a predicate everywhere:
    ///
    /// ```
    /// use denest::syntax::{Source, read};
    ///
    /// let mut cx = denest::Context::new();
    /// let program = read(&mut cx, [Source::new("", "-p(X,0) :- q(X,1). #show q/2.")], None)?.program;
    /// let narrower = program.map_atoms(&mut cx, |cx, atom| {
    ///     let first = cx.get(atom).arguments()[0];
    ///     cx.applied_to(atom, &[first])
    /// })?;
    /// assert_eq!(cx.display(&narrower).to_string(), "-p(X) :- q(X).\n#show q/1.\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::with_name`].
    pub fn applied_to(&mut self, term: TermId, arguments: &[TermId]) -> Result<TermId, IrError> {
        match self.signature_of(term) {
            Some(_) => self.intern_term(self.functor(term), arguments),
            None => Err(IrError::Malformed("only a function can change its arity")),
        }
    }

    /// `root` with each of its subterms replaced by its `image`, innermost first.
    ///
    /// # Errors
    ///
    /// The first error of `image`, or a [`Limit`](crate::Limit).
    pub fn map_term<E: From<IrError>>(
        &mut self,
        root: TermId,
        image: impl FnMut(&mut Self, TermId) -> Result<TermId, E>,
    ) -> Result<TermId, E> {
        self.walk_term(root, |_, _| Ok(None), image)
    }

    /// `root` with each outermost subterm that has an `image` replaced by it.
    ///
    /// # Errors
    ///
    /// The first error of `image`, or a [`Limit`](crate::Limit).
    pub fn replace_subterms(
        &mut self,
        root: TermId,
        image: impl FnMut(&mut Self, TermId) -> Result<Option<TermId>, IrError>,
    ) -> Result<TermId, IrError> {
        self.walk_term(root, image, |_, term| Ok(term))
    }

    /// What `enter` replaces is left as it is. `leave` gets each other subterm, over the images of its arguments.
    fn walk_term<E: From<IrError>>(
        &mut self,
        root: TermId,
        mut enter: impl FnMut(&mut Self, TermId) -> Result<Option<TermId>, E>,
        mut leave: impl FnMut(&mut Self, TermId) -> Result<TermId, E>,
    ) -> Result<TermId, E> {
        let mut pending: SmallVec<[(TermId, bool); 8]> = smallvec![(root, false)];
        let mut done = Terms::new();
        while let Some((term, has_arguments)) = pending.pop() {
            if has_arguments {
                let first = done.len() - self.arguments_of(term).len();
                let rebuilt = self.with_arguments(term, &done[first..])?;
                done.truncate(first);
                done.push(leave(self, rebuilt)?);
            } else if let Some(image) = enter(self, term)? {
                done.push(image);
            } else {
                pending.push((term, true));
                pending.extend(
                    self.arguments_of(term).iter().rev().map(|&argument| (argument, false)),
                );
            }
        }
        Ok(done[0])
    }

    /// `formula` with [`Self::map_term`] applied to the arguments of its atoms, and to all its other terms.
    ///
    /// That takes in tuples, bounds, the variables of quantifiers and the value of a `#const`.
    ///
    /// # Errors
    ///
    /// The first error of `image`, or a [`Limit`](crate::Limit).
    pub fn map_terms<E: From<IrError>>(
        &mut self,
        formula: ExprId,
        mut image: impl FnMut(&mut Self, TermId) -> Result<TermId, E>,
    ) -> Result<ExprId, E> {
        self.map_nodes(formula, &mut HashMap::new(), |cx, node| cx.map_own_terms(node, &mut image))
    }

    /// Rebuilds `root` bottom-up. `done` remembers the images of compound formulas.
    fn map_nodes<E: From<IrError>>(
        &mut self,
        root: ExprId,
        done: &mut HashMap<ExprId, ExprId>,
        mut image: impl FnMut(&mut Self, ExprId) -> Result<ExprId, E>,
    ) -> Result<ExprId, E> {
        let mut pending: SmallVec<[(ExprId, bool); 8]> = smallvec![(root, false)];
        let mut images = SmallVec::<[ExprId; 8]>::new();
        while let Some((expr, has_operands)) = pending.pop() {
            if self.tree_size(expr) == 1 {
                images.push(image(self, expr)?);
            } else if has_operands {
                let first = images.len() - self.get(expr).operands().count();
                let rebuilt = self.with_operands(expr, &images[first..]);
                images.truncate(first);
                images.push(image(self, rebuilt)?);
                if !self.is_literal(expr) {
                    done.insert(expr, images[first]);
                }
                self.check_limits()?;
            } else if let Some(&known) = done.get(&expr) {
                images.push(known);
            } else {
                pending.push((expr, true));
                pending.extend(self.get(expr).operands().rev().map(|operand| (operand, false)));
            }
        }
        Ok(images[0])
    }

    fn map_own_terms<E: From<IrError>>(
        &mut self,
        node: ExprId,
        image: &mut impl FnMut(&mut Self, TermId) -> Result<TermId, E>,
    ) -> Result<ExprId, E> {
        let mut over_arguments = |cx: &mut Self, function: TermId| -> Result<TermId, E> {
            let mut arguments = Terms::from(cx.arguments_of(function));
            for argument in &mut arguments {
                *argument = cx.map_term(*argument, &mut *image)?;
            }
            Ok(cx.with_arguments(function, &arguments)?)
        };
        let mut terms: Terms = self.get(node).terms().collect();
        let named = match self.get(node) {
            Expr::Atom(_) | Expr::Pattern(_) => {
                return self.map_own_atom(node, &mut over_arguments);
            }
            Expr::Directive(directive, _) if !directive.has_body() => {
                let Some(Declaration::Const { name, value, overrides }) = self.declaration(node)
                else {
                    return Ok(node);
                };
                let value = self.map_term(value, image)?;
                return Ok(self.declare(Declaration::Const { name, value, overrides })?);
            }
            Expr::Directive(directive, _) => usize::from(directive.has_atom()),
            Expr::TheoryAtom { .. } => 1,
            _ => 0,
        };
        for term in &mut terms[..named] {
            *term = self.map_alternatives(*term, &mut over_arguments)?;
        }
        for term in &mut terms[named..] {
            *term = self.map_term(*term, &mut *image)?;
        }
        Ok(self.with_terms(node, &terms)?)
    }

    fn map_own_atom<E: From<IrError>>(
        &mut self,
        node: ExprId,
        image: &mut impl FnMut(&mut Self, TermId) -> Result<TermId, E>,
    ) -> Result<ExprId, E> {
        if let Some(atom) = self.term_of_atom(node)? {
            let atom = self.map_alternatives(atom, image)?;
            return Ok(self.pattern(atom)?);
        }
        match (self.get(node), self.declaration(node)) {
            (Expr::Directive(directive, terms), _) if directive.has_atom() => {
                let mut terms = Terms::from(terms);
                terms[0] = self.map_alternatives(terms[0], image)?;
                Ok(self.with_terms(node, &terms)?)
            }
            (_, Some(declaration)) if declaration.atom().is_some() => {
                let declaration = declaration.try_map(|atom| image(self, atom))?;
                Ok(self.declare(declaration)?)
            }
            _ => Ok(node),
        }
    }

    fn map_alternatives<E: From<IrError>>(
        &mut self,
        atom: TermId,
        image: &mut impl FnMut(&mut Self, TermId) -> Result<TermId, E>,
    ) -> Result<TermId, E> {
        let Term::Pool(alternatives) = self.get(atom) else { return image(self, atom) };
        let mut alternatives = Terms::from(alternatives);
        for alternative in &mut alternatives {
            *alternative = image(self, *alternative)?;
        }
        Ok(self.with_arguments(atom, &alternatives)?)
    }
}

impl Program {
    /// [`Context::map_terms`] on every statement.
    ///
    /// # Errors
    ///
    /// As [`Self::rewrite`].
    pub fn map_terms<E: From<IrError>>(
        &self,
        cx: &mut Context,
        mut image: impl FnMut(&mut Context, TermId) -> Result<TermId, E>,
    ) -> Result<Self, E> {
        let mut done = HashMap::new();
        self.map_items(cx, |cx, item| {
            cx.map_nodes(item, &mut done, |cx, node| cx.map_own_terms(node, &mut image))
        })
    }

    /// Replaces each atom by its `image`: in rules, aggregates, pools and directives.
    ///
    /// An atom comes as the term that is spelled like it. The signature in `#show p/2.`, `#defined` or
    /// `#project` comes as `p(_,_)`.
    ///
    /// # Errors
    ///
    /// As [`Self::rewrite`]; or if an image is no atom, or the images of one pool differ in their name.
    pub fn map_atoms<E: From<IrError>>(
        &self,
        cx: &mut Context,
        mut image: impl FnMut(&mut Context, TermId) -> Result<TermId, E>,
    ) -> Result<Self, E> {
        let mut done = HashMap::new();
        let mut output = self.map_items(cx, |cx, item| {
            cx.map_nodes(item, &mut done, |cx, node| cx.map_own_atom(node, &mut image))
        })?;
        // A ground program has no statements for what it shows.
        let Some(shown) = self.shown(cx) else { return Ok(output) };
        let shown: Vec<_> = (shown.into_iter())
            .map(|it| (it.predicate().to_owned(), it.arity(), it.is_negated()))
            .collect();
        output.show_all();
        output.hide_by_default();
        for (name, arity, is_negated) in shown {
            let signed = if is_negated { Term::NegatedFunction } else { Term::Function };
            let terms = [cx.term(signed(&name, &[]))?, cx.term(Term::Number(arity as i32))?];
            let head = cx.expr(Expr::Directive(Directive::ShowSignature, &terms))?;
            let head = cx.map_own_atom(head, &mut image)?;
            output.show_stated(cx, head);
        }
        Ok(output)
    }
}
