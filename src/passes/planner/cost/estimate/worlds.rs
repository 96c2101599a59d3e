//! One figure for each world that a plan must do well in.
//!
//! | world | a predicate without a table | one with a table |
//! |---|---|---|
//! | 0 | has default sizes | is as counted |
//! | 1, 2 | is dense, or sparse | has hubs that meet in joins, and grows less in a recursion |
//! | 3 | has default sizes, and only facts | is as counted |
//! | 4 and on | is tiny in one of these, and else has default sizes | is as counted |

use std::ops::{Add, Div, Mul, Sub};

pub(super) const WORLDS: usize = 12;
pub(super) const FIRST_TINY: usize = 4;

/// It uses only operations that IEEE 754 fixes to the bit, so that plans are the same on every platform.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Figure(pub(super) [f32; WORLDS]);

impl Figure {
    pub(super) const ZERO: Self = Self::all(0.0);
    pub(super) const ONE: Self = Self::all(1.0);

    pub(super) const fn all(value: f32) -> Self {
        Self([value; WORLDS])
    }

    /// `usual`, but for the worlds 1 and 2.
    pub(super) const fn varying(usual: f32, first: f32, second: f32) -> Self {
        let mut figure = Self::all(usual);
        (figure.0[1], figure.0[2]) = (first, second);
        figure
    }

    /// The figure of world 0.
    #[inline]
    pub(crate) fn expected(self) -> f32 {
        self.0[0]
    }

    pub(super) fn least(self) -> f32 {
        self.0.into_iter().fold(f32::MAX, f32::min)
    }

    /// The mean over the worlds. The dense one counts several times, since guesses mostly fill their domains.
    pub(super) fn mean(self) -> f32 {
        const WEIGHTS: Figure = Figure::varying(1.0, 4.0, 1.0);
        (self * WEIGHTS).0.iter().sum::<f32>() / WEIGHTS.0.iter().sum::<f32>()
    }

    #[inline]
    pub(super) fn map(self, function: impl Fn(f32) -> f32) -> Self {
        Self(std::array::from_fn(|world| function(self.0[world])))
    }

    #[inline]
    fn zip(self, other: Self, function: impl Fn(f32, f32) -> f32) -> Self {
        Self(std::array::from_fn(|world| function(self.0[world], other.0[world])))
    }

    #[inline]
    pub(super) fn min(self, other: Self) -> Self {
        self.zip(other, |one, other| if one < other { one } else { other })
    }

    #[inline]
    pub(super) fn max(self, other: Self) -> Self {
        self.zip(other, |one, other| if one > other { one } else { other })
    }

    /// The chance that there is a match, if this many are expected. It is close to 1 − e⁻ˣ.
    #[inline]
    pub(super) fn chance(self) -> Self {
        self.min(Self::all(1e9)).map(|expected| expected / (1.0 + expected * expected).sqrt())
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Figure {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f32::$method)
            }
        }

        impl $operator<f32> for Figure {
            type Output = Self;

            #[inline]
            fn $method(self, other: f32) -> Self {
                self.map(|own| own.$method(other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
