//! Programs of several related rules, for passes that look across rules.
//!
//! A family starts with the rule for a helper, and grows by *relatives*: a rule or a directive that uses a predicate, another
//! rule for it, the same name at another arity or sign, or a rule that repeats one with a small change. Its rules are plain
//! and alike, since that is what such passes look for. Those that are unsafe are dropped when they are read.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::relatives::{Author, INPUTS, OUTPUT, Predicate, Statement};
use super::tokens::{is_variable, predicates, tokens, with_other_token};
use crate::analysis::derivers;
use crate::ir::{Context, Form, Program};

/// What the programs must be like for a pass.
#[derive(Clone, Copy)]
pub(in crate::verify) struct Needs {
    pub(in crate::verify) form: Form,
    pub(in crate::verify) has_variables: bool,
    /// Whether the judge adds facts. If not, a program without its own shows nothing.
    pub(in crate::verify) is_open: bool,
}

#[derive(Clone)]
pub(in crate::verify) struct Family {
    needs: Needs,
    lines: Vec<String>,
    /// What the next relative is a relative of.
    predicates: Vec<Predicate>,
    statements: Vec<Statement>,
    /// Which facts each input gets, if any do.
    instance: Option<usize>,
    hides_helpers: bool,
}

impl Family {
    /// The rule for a helper, and one to three relatives.
    pub(in crate::verify) fn new(rng: &mut Rng, needs: Needs) -> Self {
        let helper = Predicate::new("h", [0, 1, 1, 1, 2, 2][rng.usize(..6)]);
        let mut family = Self {
            needs,
            lines: Vec::new(),
            predicates: vec![helper.clone()],
            statements: Vec::new(),
            instance: (!needs.is_open || rng.u8(..5) == 0).then(|| rng.usize(..1000)),
            hides_helpers: rng.u8(..4) > 0,
        };
        let first = Author { rng, form: needs.form, focus: helper }.definition();
        family.add(first);
        (0..[1, 1, 1, 2, 2, 3][rng.usize(..6)]).for_each(|_| family.add_relative(rng));
        family
    }

    /// A program from elsewhere, one statement a line.
    pub(in crate::verify) fn adopting(text: &str, needs: Needs) -> Self {
        Self {
            needs,
            lines: text.lines().map(str::to_owned).collect(),
            predicates: Vec::new(),
            statements: Vec::new(),
            instance: None,
            hides_helpers: text.contains("#show.")
                || (text.contains("#show") && text.contains('/')),
        }
    }

    /// Makes the next relatives refer to the rules of `program`, which is this family, that `output` lacks.
    pub(in crate::verify) fn focus_on_change(
        &mut self,
        cx: &Context,
        program: &Program,
        output: &Program,
    ) {
        let mut changed = Program::new(cx);
        changed.extend(program.iter().filter(|&rule| !output.contains(rule)));
        let changed = if changed.is_empty() { program } else { &changed };
        self.statements = changed.iter().map(|rule| Statement::of(cx, rule)).collect();
        let mut predicates: Vec<_> =
            changed.signatures(cx).into_iter().map(Predicate::of).collect();
        // What a changed rule derives is the likeliest to be what the pass looked at.
        let derived = derivers(cx, changed).into_keys().filter_map(|it| cx.signature(it));
        let derived: Vec<_> = derived.map(Predicate::of).collect();
        predicates.extend(derived.iter().cycle().take(2 * predicates.len()).cloned());
        if !predicates.is_empty() {
            self.predicates = predicates;
        }
    }

    /// This family with a relative more, or now and then with another small change.
    pub(in crate::verify) fn grown(&self, rng: &mut Rng) -> Self {
        let mut family = self.clone();
        family.instance = family.instance.map(|_| rng.usize(..1000));
        for _ in 0..[1, 1, 1, 2][rng.usize(..4)] {
            let (lines, at) = (&mut family.lines, rng.usize(..self.lines.len().max(1)));
            match rng.u8(..16) {
                _ if at >= lines.len() => family.add_relative(rng),
                0..3 => lines[at] = with_other_token(rng, &lines[at]),
                3 if lines.len() > 2 => _ = lines.remove(at),
                4 if self.needs.has_variables => {
                    lines.insert(at, ["#program step(t).", "#program more."][at % 2].to_owned())
                }
                5 | 6 => {
                    // A relative in the place of a line keeps the program small.
                    lines.remove(at);
                    family.add_relative(rng);
                }
                _ => family.add_relative(rng),
            }
        }
        family
    }

    fn add_relative(&mut self, rng: &mut Rng) {
        let focus = rng.choice(&self.predicates).cloned().unwrap_or(Predicate::new("h", 1));
        let mut author = Author { rng, form: self.needs.form, focus };
        let model = author.rng.choice(&self.statements);
        let relative = match (author.rng.u8(..20), model) {
            (0..3, _) => author.definition(),
            (3..6, _) => author.directive(),
            (6..8, _) => author.namesake(),
            (8..14, Some(model)) => author.twin(model.clone()),
            _ => author.using_rule(),
        };
        self.add(relative);
    }

    fn add(&mut self, statement: Statement) {
        self.lines.push(statement.text());
        self.statements.push(statement);
    }

    pub(in crate::verify) fn len(&self) -> usize {
        self.lines.len()
    }

    /// The program, with its facts and its `#show` lines.
    pub(in crate::verify) fn text(&self) -> String {
        let mut rules = self.lines.join("\n").replace("not not not ", "not ");
        if !self.needs.has_variables {
            let value = |token| match token {
                "Y" | "_" => "2",
                _ if is_variable(token) => "1",
                _ => token,
            };
            rules = tokens(&rules).into_iter().map(value).collect();
        }
        let (mut text, words) = (String::new(), tokens(&rules));
        for (name, _, facts) in INPUTS.iter().filter(|input| words.contains(&input.0)) {
            if let Some(choice) = self.instance {
                let facts = facts[(choice / usize::from(name.as_bytes()[0] % 7 + 1)) % facts.len()];
                text += &facts.replace("1..2", if self.needs.has_variables { "1..2" } else { "1" });
                text += "\n";
            }
        }
        if self.hides_helpers {
            let outputs = predicates(&words).into_iter();
            let outputs = outputs.filter(|it| it.split('(').next() == Some(OUTPUT));
            let arities: BTreeSet<_> = outputs.map(|it| it.matches('?').count()).collect();
            text.extend(arities.iter().map(|arity| format!("#show {OUTPUT}/{arity}.\n")));
            text.extend(arities.is_empty().then_some("#show.\n"));
        }
        text + &rules
    }
}
