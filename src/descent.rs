//! Plain recursion on formulas of any depth.
//!
//! A call that would go too deep is put off, and a placeholder takes the place of its value. What was computed
//! from a placeholder is forgotten, and computed again once the calls that were put off are done. So the
//! stack stays shallow, and the work at most doubles.

use std::hash::Hash;

use hashbrown::HashMap;

use crate::Context;

const DEEPEST: usize = 16;

/// The remembered values of one function.
#[derive(Debug)]
pub(crate) struct Descent<K, V> {
    known: HashMap<K, V>,
    depth: usize,
    put_off: Vec<K>,
    provisional: Vec<K>,
}

impl<K, V> Default for Descent<K, V> {
    fn default() -> Self {
        Self { known: HashMap::new(), depth: 0, put_off: Vec::new(), provisional: Vec::new() }
    }
}

impl<K, V> Descent<K, V> {
    /// Whether a placeholder may be among the values, so that the caller must leave no trace.
    pub(crate) fn is_provisional(&self) -> bool {
        !self.put_off.is_empty()
    }
}

/// A function whose `compute` may call its `value`.
pub(crate) trait Descend {
    type Key: Clone + Eq + Hash;
    type Value: Clone;
    type Error;

    fn table(&mut self) -> &mut Descent<Self::Key, Self::Value>;

    fn compute(&mut self, cx: &mut Context, key: &Self::Key) -> Result<Self::Value, Self::Error>;

    fn placeholder(key: &Self::Key) -> Self::Value;

    fn value(&mut self, cx: &mut Context, mut key: Self::Key) -> Result<Self::Value, Self::Error> {
        let (depth, mut waiting) = (self.table().depth, Vec::new());
        loop {
            let value = match self.table().known.get(&key) {
                Some(value) => value.clone(),
                None if depth == DEEPEST => {
                    self.table().put_off.push(key.clone());
                    Self::placeholder(&key)
                }
                None => {
                    self.table().depth = depth + 1;
                    let value = self.compute(cx, &key);
                    self.table().depth = depth;
                    let value = value.inspect_err(|_| *self.table() = Descent::default())?;
                    let table = self.table();
                    if table.is_provisional() {
                        table.provisional.push(key.clone());
                    }
                    table.known.insert(key.clone(), value.clone());
                    value
                }
            };
            let table = self.table();
            if depth == 0 && table.is_provisional() {
                table.provisional.drain(..).for_each(|key| _ = table.known.remove(&key));
                waiting.push(key);
                waiting.extend(table.put_off.drain(..).rev());
            }
            match waiting.pop() {
                Some(next) => key = next,
                None => return Ok(value),
            }
        }
    }
}
