//! The cost of a plan, and what it used.

use std::fmt::Write;
use std::ops::AddAssign;

use super::Cost;
use crate::passes::variables::nested::Outcome;

/// Room for every rewrite.
pub(crate) const MOST_REWRITES: usize = 32;

#[derive(Clone, Copy, Default)]
pub(crate) struct Price {
    pub(crate) cost: Cost,
    /// 1 for each test that gringo may fail to evaluate because it stands in a recursion, and 2 for each where it
    /// surely would. With such a test, a stratified program no longer grounds to facts.
    pub(crate) unevaluated: u32,
    pub(crate) labels: u16,
    pub(crate) guards: u16,
    /// How often it used each rewrite, by the number of that.
    pub(crate) rewrites: [u16; MOST_REWRITES],
}

impl Price {
    /// The line of `--explain`, given what to call each rewrite.
    pub(crate) fn describe<'a>(
        &self,
        names: impl Iterator<Item = &'a str>,
        is_estimated: bool,
    ) -> String {
        let (mut text, own) = (String::new(), [(self.labels, "label"), (self.guards, "guard")]);
        for (count, what) in self.rewrites.into_iter().zip(names).chain(own).filter(|it| it.0 > 0) {
            _ = write!(text, "{count} × {what}, ");
        }
        text += if text.is_empty() { "as it stands, " } else { "" };
        match is_estimated {
            true => text + &format!("estimated size {:.0}", self.cost.size),
            false => text + "no estimate",
        }
    }
}

impl AddAssign for Price {
    fn add_assign(&mut self, other: Self) {
        self.cost = self.cost + other.cost;
        self.unevaluated = self.unevaluated.saturating_add(other.unevaluated);
        self.labels = self.labels.saturating_add(other.labels);
        self.guards = self.guards.saturating_add(other.guards);
        for (own, more) in self.rewrites.iter_mut().zip(other.rewrites) {
            *own = own.saturating_add(more);
        }
    }
}

/// A plan and its price.
#[derive(Clone, Copy, Default)]
pub(crate) struct Priced<T> {
    pub(crate) plan: T,
    pub(crate) price: Price,
}

pub(crate) type Planned<T> = Outcome<Priced<T>>;

impl<T> Priced<T> {
    pub(crate) fn free(plan: T) -> Self {
        Self { plan, price: Price::default() }
    }

    /// The plan, as a part of one with the price `total`.
    pub(crate) fn charged_to(self, total: &mut Price) -> T {
        *total += self.price;
        self.plan
    }

    pub(crate) fn map<U>(self, function: impl FnOnce(T) -> U) -> Priced<U> {
        Priced { plan: function(self.plan), price: self.price }
    }
}
