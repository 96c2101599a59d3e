//! The structural hash that names labels.
//!
//! Saved translations hold these names, so **nothing here may change the value of a digest**.
//! `docs/translations.md` specifies the format.

use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_128;

use crate::ir::storage::{ExprId, IdMap};

const PREFIX: &[u8; 4] = b"aux_";
pub(crate) const NAME_LEN: usize = PREFIX.len() + 32;

/// The first byte of what is hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub(in crate::ir) enum Tag {
    Symbol = b'a',
    Label = b'l',
    Complement = b'c',
    True = b'T',
    False = b'F',
    Not = b'~',
    And = b'&',
    Or = b'|',
    Implies = b'>',
    Iff = b'=',
    /// A node that needs a grounder and is no connective.
    Open = b'o',
    OpenLabel = b'L',
}

/// An XXH3-128 value, most significant byte first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::ir) struct Digest([u8; 16]);

impl Digest {
    #[inline]
    pub(in crate::ir) fn hash(bytes: &[u8]) -> Self {
        Self(xxh3_128(bytes).to_be_bytes())
    }

    pub(in crate::ir) fn of_symbol(text: &str) -> Self {
        let mut bytes = SmallVec::<[u8; 128]>::from_slice(&[Tag::Symbol as u8]);
        bytes.extend_from_slice(text.as_bytes());
        Self::hash(&bytes)
    }

    /// The digest of a connective over `operands`. `scratch` saves an allocation.
    #[inline]
    pub(in crate::ir) fn of_node(
        tag: Tag,
        operands: impl Iterator<Item = Self>,
        scratch: &mut Vec<u8>,
    ) -> Self {
        scratch.clear();
        scratch.push(tag as u8);
        operands.for_each(|operand| scratch.extend_from_slice(&operand.0));
        Self::hash(scratch)
    }

    /// The digest of a one-place connective over `self`.
    #[inline]
    pub(in crate::ir) fn under(self, tag: Tag) -> Self {
        let mut bytes = [tag as u8; 17];
        bytes[1..].copy_from_slice(&self.0);
        Self::hash(&bytes)
    }

    #[inline]
    pub(in crate::ir) fn name(self) -> [u8; NAME_LEN] {
        let mut name = [0; NAME_LEN];
        name[..PREFIX.len()].copy_from_slice(PREFIX);
        for (digits, bytes) in name[PREFIX.len()..].chunks_exact_mut(8).zip(self.0.as_chunks().0) {
            digits.copy_from_slice(&hexadecimal(u32::from_be_bytes(*bytes)));
        }
        name
    }

    /// The inverse of [`Self::name`].
    #[inline]
    pub(in crate::ir) fn from_name(name: &str) -> Option<Self> {
        let digits = name.as_bytes().strip_prefix(PREFIX).filter(|_| name.len() == NAME_LEN)?;
        let value = digits.iter().try_fold(0_u128, |value, &digit| match digit {
            b'0'..=b'9' => Some(value << 4 | u128::from(digit - b'0')),
            b'a'..=b'f' => Some(value << 4 | u128::from(digit - b'a' + 10)),
            _ => None,
        })?;
        Some(Self(value.to_be_bytes()))
    }
}

/// Eight digits at once: each nibble is spread to a byte of its own, and then becomes ASCII.
#[inline]
fn hexadecimal(value: u32) -> [u8; 8] {
    const ONES: u64 = u64::MAX / 0xff;
    let mut nibbles = u64::from(value);
    nibbles = (nibbles | nibbles << 16) & 0x0000_ffff_0000_ffff;
    nibbles = (nibbles | nibbles << 8) & 0x00ff_00ff_00ff_00ff;
    nibbles = (nibbles | nibbles << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    let is_letter = (nibbles + 6 * ONES) >> 4 & ONES;
    (nibbles + u64::from(b'0') * ONES + u64::from(b'a' - b'0' - 10) * is_letter).to_be_bytes()
}

/// The digests of connectives, worked out when a label first needs them.
#[derive(Default)]
pub(in crate::ir) struct Digests {
    pub(in crate::ir) of_nodes: IdMap<ExprId, Digest>,
    pub(in crate::ir) pending: Vec<ExprId>,
    pub(in crate::ir) bytes: Vec<u8>,
}
