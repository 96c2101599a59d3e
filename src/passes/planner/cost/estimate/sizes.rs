//! The tables of a whole program: counted for its facts, and estimated for its rules.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::Estimate;
use super::table::{Column, Table};
use super::worlds::Figure;
use crate::analysis::Dependencies;
use crate::passes::variables::Items;
use crate::passes::variables::formulas::derives_no_atom;
use crate::small_map::SmallSet;
use crate::{
    AtomView, Context, Declaration, Directive, Expr, ExprId, IdMap, IrError, Predicate, Program,
    RuleId, TermId,
};

/// A larger rule is not estimated, since that recurses.
const LARGEST_RULE: u32 = 200;
/// A recursion is followed for this many rounds, and taken to grow by this factor after each. How fast is a guess, and so varies.
const ROUNDS: usize = 5;
const GROWTH: Figure = Figure::varying(4.0, 2.0, 1.0);

/// What is known of the predicates.
#[derive(Default)]
pub(super) struct Sizes {
    pub(super) tables: HashMap<Predicate, Table>,
    /// The value of each `#const`.
    pub(super) constants: HashMap<TermId, TermId>,
    /// Whether a predicate without a table is an input, and so has only facts.
    pub(super) is_whole: bool,
    /// The number of the positive cycle that a predicate is on.
    cycles: HashMap<Predicate, usize>,
}

impl Sizes {
    /// The predicates of `rule` that are known to be on a positive cycle with its head.
    pub(super) fn recursive_in(&self, cx: &Context, rule: RuleId) -> SmallSet<Predicate> {
        if derives_no_atom(cx, cx.get(rule).head()) {
            return SmallSet::default();
        }
        if !self.is_whole {
            return cx
                .get(rule)
                .head()
                .iter()
                .flat_map(|&it| cx.atoms_of(it))
                .map(|it| it.predicate)
                .collect();
        }
        let derived = Dependencies::derived_by(cx, cx.get(rule));
        let cycles: SmallSet<_> =
            derived.iter().filter_map(|it| self.cycles.get(it).copied()).collect();
        let body = cx.get(rule).body().iter().copied().filter(|_| !cycles.entries().is_empty());
        let read = cx
            .subexpressions(body)
            .into_iter()
            .flat_map(|it| cx.atoms_of(it))
            .map(|it| it.predicate);
        read.filter(|it| self.cycles.get(it).is_some_and(|&it| cycles.contains(it))).collect()
    }

    /// The tables of the predicates that the rules `planned` use, directly or not.
    pub(super) fn of(
        cx: &mut Context,
        program: &Program,
        planned: &[RuleId],
    ) -> Result<Self, IrError> {
        let graph = Dependencies::of(cx, program);
        let roots = cx.subexpressions(planned.iter().flat_map(|&rule| cx.get(rule).exprs()));
        let mut pending: Vec<_> =
            roots.into_iter().flat_map(|it| cx.atoms_of(it)).map(|atom| atom.predicate).collect();
        let mut sources = HashMap::<Predicate, Sources>::new();
        while let Some(predicate) = pending.pop() {
            if sources.insert(predicate, Sources::default()).is_none() {
                pending.extend(
                    graph.uses(predicate).map(|it| it.0).filter(|it| !sources.contains_key(it)),
                );
            }
        }
        for rule in program.iter().map(|rule| cx.get(rule)) {
            match (rule.head(), rule.body()) {
                (&[fact], []) if fact.as_atom().is_some() => cx.atoms_of(fact).for_each(|atom| {
                    sources
                        .get_mut(&atom.predicate)
                        .into_iter()
                        .for_each(|found| found.add_fact(atom));
                }),
                _ => {
                    for predicate in Dependencies::derived_by(cx, rule) {
                        sources
                            .get_mut(&predicate)
                            .into_iter()
                            .for_each(|found| found.rules.push(rule.id()));
                    }
                }
            }
        }
        let constants = program.declarations(cx).filter_map(|declaration| match declaration {
            Declaration::Const { name, value, .. } => Some((name, value)),
            _ => None,
        });
        let mut model = Estimate::with(Self {
            tables: HashMap::new(),
            constants: constants.collect(),
            is_whole: true,
            cycles: sources.keys().filter_map(|&it| Some((it, graph.cycle(it)?))).collect(),
        });
        let mut counts = IdMap::new();
        for component in graph.components() {
            let members = component.iter().filter_map(|predicate| sources.remove_entry(predicate));
            let members = members.map(|(predicate, found)| {
                let skimmed = program.fact_counts(predicate).map(Table::of_counts);
                (predicate, skimmed.or_else(|| found.count(cx, &mut counts)), found.rules)
            });
            let is_cyclic =
                component.len() > 1 || graph.uses(component[0]).any(|used| used.0 == component[0]);
            let inside: HashSet<_> = component.iter().collect();
            let is_unstratified = component
                .iter()
                .flat_map(|&it| graph.uses(it))
                .any(|it| !it.1 && inside.contains(&it.0));
            model.derive(cx, &members.collect::<Vec<_>>(), is_cyclic, is_unstratified)?;
        }
        Ok(model.sizes)
    }
}

/// Where the atoms of one predicate come from.
#[derive(Default)]
struct Sources {
    facts: usize,
    /// The arguments of the facts, one after another.
    arguments: Vec<TermId>,
    rules: Vec<RuleId>,
}

impl Sources {
    fn add_fact(&mut self, atom: AtomView<'_>) {
        self.facts += 1;
        self.arguments.extend_from_slice(atom.arguments);
    }

    /// The table of the facts. `counts` is all zeros before and after.
    fn count(&self, cx: &Context, counts: &mut IdMap<TermId, u32>) -> Option<Table> {
        let (arity, rows) = (self.arguments.len().checked_div(self.facts)?, self.facts as f32);
        let column = |position: usize| {
            let (mut values, mut pairs) = (Vec::new(), 0_u64);
            for &value in self.arguments.iter().skip(position).step_by(arity) {
                let count = counts.get_or_insert_with(value, || 0);
                values.extend((*count == 0).then_some(value));
                pairs += u64::from(*count);
                *count += 1;
            }
            values.iter().for_each(|&value| _ = counts.insert(value, 0));
            let numbers = values
                .iter()
                .map(|&value| cx.get(value).as_number().map(|it| (it as f32, it as f32)));
            let range = numbers
                .reduce(|a, b| a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))))
                .flatten();
            Column::of_facts(rows, values.len(), pairs, range)
        };
        Some(Table {
            rows: Figure::all(rows),
            columns: (0..arity).map(column).collect(),
            guessed: Figure::ZERO,
        })
    }
}

/// The union of what several rules derive. Their rows add up. Their values overlap, but for constants.
#[derive(Default)]
struct Union {
    table: Option<Table>,
    constants: SmallVec<[HashSet<TermId>; 3]>,
    /// The most values that each column could have.
    room: SmallVec<[Figure; 3]>,
}

impl Union {
    fn add(
        &mut self,
        part: Table,
        room: &[Figure],
        constants: impl Iterator<Item = Option<TermId>>,
    ) {
        self.constants.resize_with(part.columns.len(), HashSet::new);
        self.room.resize(part.columns.len(), Figure::ONE);
        self.room.iter_mut().zip(room).for_each(|(all, &own)| *all = all.max(own));
        self.constants.iter_mut().zip(constants).for_each(|(all, own)| all.extend(own));
        let all = self.table.get_or_insert_with(|| Table { rows: Figure::ZERO, ..part.clone() });
        (all.rows, all.guessed) = (all.rows + part.rows, all.guessed.max(part.guessed));
        for ((all, own), constants) in all.columns.iter_mut().zip(part.columns).zip(&self.constants)
        {
            let range = all.range.zip(own.range).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1)));
            let distinct = all.distinct.max(own.distinct).max(Figure::all(constants.len() as f32));
            *all = Column { distinct, range, skew: all.skew.max(own.skew) };
        }
    }

    fn finish(self, growth: Figure) -> Option<Table> {
        let (mut table, mut cells) = (self.table?, Figure::ONE);
        for (column, &room) in table.columns.iter_mut().zip(&self.room) {
            column.distinct = (column.distinct * growth).min(room.max(column.distinct));
            cells = (cells * column.distinct).min(Figure::all(1e18));
        }
        Some(Table { rows: (table.rows * growth).min(cells), ..table })
    }
}

impl Estimate {
    /// Gives tables to predicates that depend on each other. Each comes with its facts and its rules.
    fn derive(
        &mut self,
        cx: &mut Context,
        members: &[(Predicate, Option<Table>, Vec<RuleId>)],
        is_cyclic: bool,
        is_unstratified: bool,
    ) -> Result<(), IrError> {
        for (predicate, facts, _) in members.iter().filter(|_| is_cyclic) {
            let arity = cx.signature(*predicate).map_or(0, |signature| signature.arity() as usize);
            let none = || Table {
                rows: Figure::ONE,
                columns: SmallVec::from_elem(Column::ONE, arity),
                guessed: Figure::ZERO,
            };
            self.sizes.tables.insert(*predicate, facts.clone().unwrap_or_else(none));
        }
        for rounds_left in (0..if is_cyclic { ROUNDS } else { 1 }).rev() {
            for (predicate, facts, rules) in members {
                let mut union = Union::default();
                facts.iter().for_each(|facts| union.add(facts.clone(), &[], std::iter::empty()));
                for &rule in rules {
                    self.add_derived(cx, rule, *predicate, is_unstratified, &mut union)?;
                }
                let table = union.finish(if rounds_left > 0 { GROWTH } else { Figure::ONE });
                self.sizes.tables.extend(table.map(|table| (*predicate, table)));
            }
        }
        Ok(())
    }

    fn add_derived(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        predicate: Predicate,
        is_unstratified: bool,
        union: &mut Union,
    ) -> Result<(), IrError> {
        let (head, body) =
            (Items::from_slice(cx.get(rule).head()), Items::from_slice(cx.get(rule).body()));
        if head.iter().chain(&body).fold(0_u32, |size, &it| size.saturating_add(cx.tree_size(it)))
            > LARGEST_RULE
        {
            return Ok(());
        }
        let is_guessed = is_unstratified || head.len() > 1 || !cx.is_literal(head[0]);
        let elements: Items = match cx.get(head[0]) {
            Expr::Aggregate { elements, .. } => elements.into(),
            _ => head,
        };
        for element in elements {
            let mut operands: Items = cx.get(element).operands().collect();
            let leaf = match cx.get(element) {
                Expr::Element { .. } | Expr::Conditional(..) if !operands.is_empty() => {
                    operands.remove(0)
                }
                Expr::Atom(_) | Expr::Pattern(_) | Expr::Directive(Directive::External, _) => {
                    element
                }
                _ => continue,
            };
            operands.extend_from_slice(&body);
            self.clear();
            self.learn(cx, operands.iter().copied());
            let atoms = cx.atoms_of(leaf).filter(|atom| atom.predicate == predicate);
            for arguments in atoms.map(|atom| atom.arguments.to_vec()).collect::<Vec<_>>() {
                let (mut table, room) = self.table(cx, &arguments, &operands)?;
                table.guessed = if is_guessed {
                    Figure::ONE
                } else {
                    table.guessed.map(|it| f32::from(it > 0.0))
                };
                union.add(table, &room, arguments.iter().map(|&it| cx.is_value(it).then_some(it)));
            }
        }
        Ok(())
    }

    /// What a rule with `body` derives for an atom over `arguments`, and the most values that each column could have.
    fn table(
        &mut self,
        cx: &mut Context,
        arguments: &[TermId],
        body: &[ExprId],
    ) -> Result<(Table, Vec<Figure>), IrError> {
        let kept = self.mask(cx.variables_in(arguments.iter().copied()));
        let factors = self.factors(cx, body, kept)?;
        let count = |this: &Self, mask| {
            (this.assignments(mask) * this.projection(&factors, mask)).min(Figure::all(1e18))
        };
        let (mut rows, mut columns, mut room) = (count(self, kept), SmallVec::new(), Vec::new());
        for &argument in arguments {
            let (mask, column) =
                (self.mask(cx.variables_in([argument])), self.column(cx, argument));
            let several = self.multiplicity(cx, argument);
            rows = (rows * several).min(Figure::all(1e18));
            columns.push(Column {
                distinct: column.distinct.min(count(self, mask) * several).max(Figure::ONE),
                ..column
            });
            room.push(column.distinct);
        }
        let guessed =
            factors.iter().fold(Figure::ZERO, |most, &it| most.max(self.pool[it].guessed));
        Ok((Table { rows, columns, guessed }, room))
    }
}
