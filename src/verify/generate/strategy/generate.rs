//! Random ground programs: mostly small or repetitive, and now and then wide, deep or long.

use fastrand::Rng;

use super::shape::Shape;
use super::tree::{Connective, Draft, Rule, Tree};
use super::{alphabet, similar, variables};
use crate::ir::Form;

pub(in crate::verify) struct Generator {
    shape: Shape,
    rng: Rng,
    atoms: Vec<String>,
    /// Where the atoms are taken in turn, the next one.
    turn: Option<usize>,
    /// Formulas that may come again.
    shared: Vec<Tree>,
}

impl Generator {
    pub(in crate::verify) fn new(shape: Shape, seed: u64) -> Self {
        let atoms = alphabet::plain(shape.atoms.map_or(5, usize::from));
        Self { shape, rng: Rng::with_seed(seed), atoms, turn: None, shared: Vec::new() }
    }

    pub(super) fn expr(mut self) -> Draft {
        let head = vec![self.item(self.shape.form)];
        Draft { rules: vec![[head, Vec::new()]], shown: None, is_single: true }
    }

    pub(super) fn one_rule(mut self) -> Draft {
        Draft { rules: vec![self.rule()], ..Draft::default() }
    }

    pub(in crate::verify) fn program(mut self) -> Draft {
        let Shape { form, rules, is_varied, has_variables, .. } = self.shape;
        if has_variables && self.chance(33) {
            return variables::program(
                &mut self.rng,
                form == Form::Theory,
                rules.unwrap_or(2).min(2),
            );
        }
        let drawn = match if is_varied { self.rng.u8(..100) } else { 0 } {
            0..30 => self.small(),
            30..50 if form >= Form::HtNnf && self.shape.depth.is_none_or(|depth| depth > 1) => {
                self.echoing()
            }
            30..62 => self.similar(),
            62..82 => self.around(Self::wide),
            82..95 if form >= Form::HtNnf => self.around(Self::deep),
            82..95 => self.small(),
            _ => self.long(),
        };
        let mut draft = Draft { rules: drawn, ..Draft::default() };
        if is_varied && self.chance(4) {
            draft.rules.insert(self.rng.usize(..=draft.rules.len()), Rule::default());
        }
        if is_varied && self.chance(15) {
            draft.shown =
                Some(self.atoms.iter().take(5).filter(|_| self.rng.bool()).cloned().collect());
        }
        draft.rules.truncate(rules.unwrap_or(usize::MAX));
        draft
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn choose_atoms(&mut self, size: usize) {
        if self.shape.is_varied && self.shape.atoms.is_none() {
            self.atoms = alphabet::confusable(&mut self.rng, size);
        }
    }

    /// From 3 on, and mostly small.
    fn size(&mut self, most: usize) -> usize {
        let most = [4, 5, 5, 6, 8, 10, 18, most][self.rng.usize(..8)];
        self.rng.usize(3.max(most - 3)..=most)
    }

    fn small(&mut self) -> Vec<Rule> {
        let size = self.rng.usize(2..=4);
        self.choose_atoms(size);
        (0..self.rng.usize(1..=self.shape.rules.unwrap_or(4))).map(|_| self.rule()).collect()
    }

    /// A rule whose atoms differ, and one or two that are nearly the same.
    fn similar(&mut self) -> Vec<Rule> {
        self.choose_atoms(6);
        self.turn = Some(0);
        let form = self.shape.form.min(Form::HtLiteral);
        let rule = [form, body_form(form)].map(|form| {
            let count = [1, 1, 2][self.rng.usize(..3)];
            (0..count).map(|_| self.varying_literal(form)).collect()
        });
        let mut rules = vec![rule];
        for _ in 0..self.rng.usize(1..=2) {
            let new = self.atom();
            rules.push(similar::rule(&mut self.rng, rules[0].clone(), new, form));
        }
        let width = self.shape.width.unwrap_or(usize::MAX);
        rules.iter_mut().flatten().for_each(|side: &mut Vec<_>| side.truncate(width));
        self.rng.shuffle(&mut rules);
        rules
    }

    /// Formulas as in the laws of logic, each with an atom of its own, so that none hides another.
    fn echoing(&mut self) -> Vec<Rule> {
        self.choose_atoms(6);
        self.turn = Some(0);
        let parts = [(); 3].map(|()| self.atom());
        let rule = |_| {
            let formula = similar::formula(&mut self.rng, &parts, self.shape.form);
            let (formula, own) = (vec![self.maybe_negated(formula)], vec![self.atom()]);
            if self.chance(30) { [formula, own] } else { [own, formula] }
        };
        (0..3).map(rule).collect()
    }

    fn long(&mut self) -> Vec<Rule> {
        let count = self.size(40);
        self.choose_atoms(count);
        self.shape.depth.get_or_insert(0);
        (0..count).map(|_| self.rule()).collect()
    }

    /// One large rule whose atoms differ, so that each matters; and at times facts, so that it fires.
    fn around(&mut self, large: fn(&mut Self) -> Rule) -> Vec<Rule> {
        self.choose_atoms(80);
        self.turn = Some(0);
        let mut rules = vec![large(self)];
        self.atoms.truncate(self.turn.take().unwrap_or(0).max(1));
        let share = [0, 0, 50, 85][self.rng.usize(..4)];
        for atom in self.atoms.clone() {
            // A fact would satisfy a head.
            if self.chance(share) && !rules[0][0].iter().any(|item| item.has_leaf(&atom)) {
                rules.push([vec![Tree::Leaf(atom)], Vec::new()]);
            }
        }
        rules
    }

    fn wide(&mut self) -> Rule {
        let (form, side) = (self.shape.form, self.rng.usize(..2));
        let width = self.size(70).min(self.shape.width.unwrap_or(usize::MAX));
        let (form, is_positive) = (if side == 0 { form } else { body_form(form) }, self.rng.bool());
        let item = |_| if is_positive { self.atom() } else { self.varying_literal(form) };
        let mut items: Vec<_> = (0..width).map(item).collect();
        if form >= Form::HtNnf && self.shape.depth != Some(0) && self.chance(60) {
            let connective = if self.rng.bool() { Connective::And } else { Connective::Or };
            items = vec![self.maybe_negated(Tree::Node(connective, items))];
        }
        self.rule_with(side, items)
    }

    fn deep(&mut self) -> Rule {
        let depth = self.size(36).min(self.shape.depth.map_or(usize::MAX, |depth| depth as usize));
        let mut tree = self.varying_literal(self.shape.form);
        // Each arrow may double what a pass writes.
        let mut arrows = if self.shape.form >= Form::Theory { 3 } else { 0 };
        for _ in 0..depth {
            let mut pair = vec![tree, self.varying_literal(self.shape.form)];
            self.rng.shuffle(&mut pair);
            let connective = self.connective(arrows > 0);
            arrows -= u8::from(!matches!(connective, Connective::And | Connective::Or));
            tree = self.maybe_negated(Tree::Node(connective, pair));
        }
        let side = self.rng.usize(..2);
        self.rule_with(side, vec![tree])
    }

    fn rule_with(&mut self, side: usize, items: Vec<Tree>) -> Rule {
        let other = if self.chance(75) { vec![self.atom()] } else { Vec::new() };
        if side == 0 { [items, other] } else { [other, items] }
    }

    fn rule(&mut self) -> Rule {
        let form = self.shape.form;
        let (head, body) = match self.rng.u8(..14) {
            // Without plain guesses, few random programs would have several answer sets.
            0..3 => {
                let (atom, is_choice) = (self.atom(), form > Form::Disjunctive && self.rng.bool());
                let other = if is_choice { atom.clone().negated(1) } else { self.atom() };
                return [vec![atom, other], Vec::new()];
            }
            3 => (0, self.width(1)),
            _ => (self.width(1), self.width(0)),
        };
        [(head, form), (body, body_form(form))]
            .map(|(count, form)| (0..count).map(|_| self.item(form)).collect())
    }

    fn width(&mut self, least: usize) -> usize {
        let most = self.shape.width.unwrap_or(4);
        let most = if self.chance(15) { most } else { 2 };
        self.rng.usize(least..=most)
    }

    fn item(&mut self, form: Form) -> Tree {
        let depth = if form < Form::HtNnf { 0 } else { self.shape.depth.unwrap_or(2) };
        self.tree(form, depth)
    }

    fn tree(&mut self, form: Form, depth: u32) -> Tree {
        if depth == 0 || self.chance(45) {
            return self.literal(form);
        }
        if !self.shared.is_empty() && self.chance(15) {
            return self.shared[self.rng.usize(..self.shared.len())].clone();
        }
        let connective = self.connective(form >= Form::Theory);
        let is_list = matches!(connective, Connective::And | Connective::Or);
        let count = if is_list { self.width(2) } else { 2 };
        let tree = Tree::Node(connective, (0..count).map(|_| self.tree(form, depth - 1)).collect());
        self.shared.extend((depth == 1).then(|| tree.clone()));
        self.maybe_negated(tree)
    }

    fn connective(&mut self, has_arrows: bool) -> Connective {
        match self.rng.u8(..if has_arrows { 12 } else { 8 }) {
            0..4 => Connective::And,
            4..8 => Connective::Or,
            8..11 => Connective::Implies,
            _ => Connective::Iff,
        }
    }

    fn atom(&mut self) -> Tree {
        let position = self.turn.unwrap_or_else(|| self.rng.usize(..self.atoms.len()));
        self.turn = self.turn.map(|turn| turn + 1);
        Tree::Leaf(self.atoms[position % self.atoms.len()].clone())
    }

    fn literal(&mut self, form: Form) -> Tree {
        if form >= Form::HtLiteral && self.chance(7) {
            let constant = if self.rng.bool() { "#true" } else { "#false" };
            return Tree::Leaf(constant.to_owned()).negated(self.negations(2));
        }
        self.varying_literal(form)
    }

    fn varying_literal(&mut self, form: Form) -> Tree {
        let most = match form {
            Form::Disjunctive => 0,
            Form::GeneralisedDisjunctive => 1,
            _ if form < Form::Nested => 2,
            _ => 5,
        };
        self.atom().negated(self.negations(most))
    }

    fn maybe_negated(&mut self, tree: Tree) -> Tree {
        tree.negated(self.negations(if self.shape.form >= Form::Nested { 3 } else { 0 }))
    }

    /// Up to `most`, and mostly none.
    fn negations(&mut self, most: usize) -> usize {
        const WEIGHT_UP_TO: [u8; 6] = [30, 40, 45, 46, 47, 48];
        let drawn = self.rng.u8(..WEIGHT_UP_TO[most]);
        WEIGHT_UP_TO.iter().filter(|&&weight| weight <= drawn).count()
    }
}

/// Even a disjunctive rule has `not` in its body.
fn body_form(form: Form) -> Form {
    form.max(Form::GeneralisedDisjunctive)
}
