//! Making a failing sample smaller, one change at a time.

use std::marker::PhantomData;

use proptest::strategy::ValueTree;

use super::sample::Sample;
use super::tree::{Connective, Draft, Tree};

/// Goes round the changes to the smallest failure so far, until a whole round finds no smaller one.
pub(in crate::verify) struct Shrinker<T> {
    smallest: Draft,
    candidates: Vec<Draft>,
    position: usize,
    untried: usize,
    trying: Option<Draft>,
    builds: PhantomData<T>,
}

impl<T> Shrinker<T> {
    pub(in crate::verify) fn new(smallest: Draft) -> Self {
        Self {
            smallest,
            candidates: Vec::new(),
            position: 0,
            untried: 0,
            trying: None,
            builds: PhantomData,
        }
    }

    fn advance(&mut self) -> bool {
        self.trying = None;
        while self.trying.is_none() && self.untried > 0 {
            self.untried -= 1;
            self.position %= self.candidates.len();
            self.trying =
                Some(&self.candidates[self.position]).filter(|draft| draft.is_safe()).cloned();
            self.position += 1;
        }
        self.trying.is_some()
    }
}

impl<T> ValueTree for Shrinker<T> {
    type Value = Sample<T>;

    fn current(&self) -> Sample<T> {
        Sample {
            draft: self.trying.as_ref().unwrap_or(&self.smallest).clone(),
            builds: PhantomData,
        }
    }

    fn simplify(&mut self) -> bool {
        match self.trying.take() {
            Some(smaller) => self.smallest = smaller,
            None if self.position > 0 => return false,
            None => {}
        }
        self.candidates = smaller_drafts(&self.smallest);
        (self.position, self.untried) = (self.position.saturating_sub(1), self.candidates.len());
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        self.advance()
    }
}

fn smaller_drafts(draft: &Draft) -> Vec<Draft> {
    let with_rules = |rules| Draft { rules, ..draft.clone() };
    let mut drafts: Vec<_> = shorter(&draft.rules, 1).into_iter().map(with_rules).collect();
    if let Some(shown) = &draft.shown {
        let fewer = shorter(shown, 0).into_iter().map(Some).chain([None]);
        drafts.extend(fewer.map(|shown| Draft { shown, ..draft.clone() }));
    }
    for (number, rule) in draft.rules.iter().enumerate() {
        for (side, items) in rule.iter().enumerate() {
            for items in smaller_lists(items, usize::from(draft.is_single && side == 0)) {
                let mut changed = draft.clone();
                changed.rules[number][side] = items;
                drafts.push(changed);
            }
        }
    }
    drafts.extend(renamings(draft));
    drafts
}

/// `items` without its first or second half, and without each one.
fn shorter<T: Clone>(items: &[T], least: usize) -> Vec<Vec<T>> {
    let halves = (items.len() > 3)
        .then(|| <[_; 2]>::from(items.split_at(items.len() / 2)).map(<[T]>::to_vec));
    let each = (0..items.len()).map(|gap| [&items[..gap], &items[gap + 1..]].concat());
    halves.into_iter().flatten().chain(each).filter(|rest| rest.len() >= least).collect()
}

fn smaller_lists(items: &[Tree], least: usize) -> Vec<Vec<Tree>> {
    let mut lists = shorter(items, least);
    for (position, item) in items.iter().enumerate() {
        let around = |tree| [&items[..position], &[tree], &items[position + 1..]].concat();
        lists.extend(smaller_trees(item).into_iter().map(around));
    }
    lists
}

fn smaller_trees(tree: &Tree) -> Vec<Tree> {
    let Tree::Node(connective, operands) = tree else {
        return Some(first_atom()).filter(|atom| atom != tree).into_iter().collect();
    };
    if let (Connective::Exists(_) | Connective::Forall(_), [Tree::Node(link, pair)]) =
        (connective, &operands[..])
    {
        // The first of the pair is what makes the variable safe.
        let around = |smaller| {
            Tree::Node(*connective, vec![Tree::Node(*link, vec![pair[0].clone(), smaller])])
        };
        return pair
            .iter()
            .cloned()
            .chain(smaller_trees(&pair[1]).into_iter().map(around))
            .collect();
    }
    if *connective == Connective::Choice {
        let conditions = smaller_lists(&operands[1..], 0).into_iter();
        let around =
            |condition: Vec<_>| Tree::Node(*connective, [&operands[..1], &condition].concat());
        return conditions.map(around).chain([operands[0].clone()]).collect();
    }
    let least = if let Connective::Not | Connective::Aggregate(..) = connective { 1 } else { 2 };
    let mut trees = operands.clone();
    trees.extend(
        (*connective == Connective::Iff).then(|| Tree::Node(Connective::Implies, operands.clone())),
    );
    trees.extend(
        smaller_lists(operands, least).into_iter().map(|list| Tree::Node(*connective, list)),
    );
    trees
}

fn first_atom() -> Tree {
    Tree::Leaf("a".to_owned())
}

/// Each leaf replaced, wherever it occurs, by one of the two that come first in the alphabet.
fn renamings(draft: &Draft) -> Vec<Draft> {
    let mut names = Vec::new();
    for_leaves(&mut draft.clone(), &mut |name| names.push(name.clone()));
    names.retain(|name| !name.starts_with('#'));
    names.sort();
    names.dedup();
    let pairs = names.iter().flat_map(|old| names.iter().take(2).map(move |new| (old, new)));
    let rename = |(old, new): (&String, &String)| {
        let mut renamed = draft.clone();
        for_leaves(&mut renamed, &mut |name| {
            if name == old {
                name.clone_from(new);
            }
        });
        renamed
    };
    let is_plain = |name: &str| !name.contains(['-', ' ', '_']) && name >= "a";
    pairs.filter(|(old, new)| new < old && is_plain(new)).map(rename).collect()
}

fn for_leaves(draft: &mut Draft, visit: &mut dyn FnMut(&mut String)) {
    let mut pending: Vec<&mut Tree> = draft.rules.iter_mut().flatten().flatten().collect();
    while let Some(tree) = pending.pop() {
        match tree {
            Tree::Leaf(name) => visit(name),
            Tree::Node(_, operands) => pending.extend(operands),
        }
    }
}
