//! A translation as stages that clingo grounds one after another, so that each can be measured.
//!
//! A stage is one rule, or the rules of one recursion, and comes after all that derives what it reads. So the ground program
//! is the one that a single call would give. Each statement of the user has an *account*. Where a stage has rules of several,
//! each rule calls `@denest_account(N)`, which gringo evaluates whenever it turns to that rule.

use hashbrown::HashMap;

use super::projections::Projections;
use crate::analysis::Dependencies;
use crate::graph::strongly_connected;
use crate::ir::{
    Context, Expr, ExprId, Features, IrError, Predicate, Program, Relation, RuleId, Term,
};

/// Each call of the grounder takes time for every rule of the program. So neighbours share a stage where the stages times the
/// rules would be more than this.
const MOST_VISITS: usize = 50_000;

/// A rule and its account.
type Charged = (RuleId, usize);

pub(super) struct Stage {
    /// Single rules and recursions.
    pub(super) components: Vec<Vec<Charged>>,
    /// The account for what gringo writes once it has grounded all rules of the stage: disjunctions, aggregates in heads, and
    /// recursive aggregates. There is none if all rules have one account.
    pub(super) remainder: Option<usize>,
}

/// The stages of `rules`. Their own accounts get the numbers from `accounts` on.
pub(super) fn stages(
    cx: &mut Context,
    rules: &[Charged],
    accounts: &mut usize,
) -> Result<Vec<Stage>, IrError> {
    let (mut projections, mut all) = (Projections::default(), Vec::new());
    for &(rule, account) in rules {
        let mut written = Vec::new();
        let rule = projections.written_out(cx, rule, &mut written)?;
        all.extend(written.into_iter().chain([rule]).map(|rule| (rule, account)));
    }
    let components = components(cx, &all);
    let stage = |neighbours: &[Vec<Charged>]| {
        let is_shared = neighbours.iter().flatten().any(|it| it.1 != neighbours[0][0].1);
        let remainder = is_shared.then_some(*accounts);
        *accounts += usize::from(is_shared);
        Stage { components: neighbours.to_vec(), remainder }
    };
    let most = MOST_VISITS.div_ceil(all.len().max(1));
    Ok(components.chunks(components.len().div_ceil(most).max(1)).map(stage).collect())
}

/// The sets of rules that depend on each other, each after those that it depends on.
fn components(cx: &Context, rules: &[Charged]) -> Vec<Vec<Charged>> {
    // A predicate stands between the rules that read it and those that derive it, which keeps the graph linear.
    let (mut edges, mut nodes) =
        (vec![Vec::new(); rules.len()], HashMap::<Predicate, usize>::new());
    let mut node = |edges: &mut Vec<Vec<usize>>, predicate| {
        *nodes.entry(predicate).or_insert_with(|| {
            edges.push(Vec::new());
            edges.len() - 1
        })
    };
    for (number, rule) in rules.iter().map(|it| cx.get(it.0)).enumerate() {
        for read in Dependencies::read_by(cx, rule) {
            let read = node(&mut edges, read);
            edges[number].push(read);
        }
        for derived in Dependencies::derived_by(cx, rule) {
            let derived = node(&mut edges, derived);
            edges[derived].push(number);
        }
    }
    let members = |mut component: Vec<usize>| {
        component.sort_unstable();
        component.iter().filter_map(|&it| rules.get(it).copied()).collect::<Vec<_>>()
    };
    strongly_connected(&edges).into_iter().map(members).filter(|it| !it.is_empty()).collect()
}

impl Stage {
    pub(super) fn rules(&self) -> impl Iterator<Item = Charged> {
        self.components.iter().flatten().copied()
    }

    pub(super) fn first_account(&self) -> usize {
        self.components[0][0].1
    }

    /// Adds the rules to the part of the stage with this `number`.
    pub(super) fn add_to(
        &self,
        cx: &mut Context,
        program: &mut Program,
        number: usize,
    ) -> Result<(), IrError> {
        program.enter(Some(cx.term(Term::constant(&format!("denest_stage_{number}")))?));
        let Some(remainder) = self.remainder else {
            program.extend(self.rules().map(|it| it.0));
            return Ok(());
        };
        let (mut last, mut seen) =
            (vec![switch(cx, remainder, Relation::NotEqual)?], hashbrown::HashSet::new());
        for (rule, account) in self.rules() {
            let first = switch(cx, account, Relation::Equal)?;
            let (head, body) =
                (cx.get(rule).head().to_vec(), [&[first], cx.get(rule).body()].concat());
            program.insert(cx.rule(&head, &body));
            for derived in
                Dependencies::derived_by(cx, cx.get(rule)).into_iter().filter(|&it| seen.insert(it))
            {
                last.extend(some_atom(cx, derived)?.map(|atom| cx.negate(atom)));
            }
        }
        // This constraint has no instance. It names all that the stage derives, so gringo comes to it last.
        program.insert(cx.rule(&[], &last));
        Ok(())
    }

    /// The accounts of the rules that gringo may write late.
    pub(super) fn late_accounts(&self, cx: &Context) -> Vec<usize> {
        let is_late = |rule: RuleId| {
            let rule = cx.get(rule);
            rule.head().len() > 1
                || rule.exprs().any(|it| cx.features(it).has_any(Features::CONDITION))
        };
        let mut accounts: Vec<_> = self.rules().filter(|it| is_late(it.0)).map(|it| it.1).collect();
        accounts.sort_unstable();
        accounts.dedup();
        accounts
    }
}

/// `0 = @denest_account(account)`, which holds, or the same with another relation.
fn switch(cx: &mut Context, account: usize, relation: Relation) -> Result<ExprId, IrError> {
    let (zero, account) = (cx.number(0)?, cx.number(account as i32)?);
    let call = cx.term(Term::Call("denest_account", &[account]))?;
    cx.expr(Expr::Comparison(zero, &[(relation, call)]))
}

/// An atom of `predicate` that no rule derives, if it has arguments.
fn some_atom(cx: &mut Context, predicate: Predicate) -> Result<Option<ExprId>, IrError> {
    let Some(signature) = cx.signature(predicate).filter(|it| it.arity() > 0) else {
        return Ok(None);
    };
    let (name, arity, is_negated) =
        (signature.predicate().to_owned(), signature.arity(), signature.is_negated());
    let arguments = vec![cx.term(Term::constant("__denest_none"))?; arity as usize];
    let atom = cx
        .term(if is_negated { Term::NegatedFunction } else { Term::Function }(&name, &arguments))?;
    cx.expr(Expr::Pattern(atom)).map(Some)
}
