//! Property-testing a pass (`absorb/mod.rs`) for all that it declares, and for more than it can keep.

mod absorb;

use denest::verify::strategy::Shape;
use denest::verify::{Checker, Property, assert_pass};
use denest::{Context, Form, Pipeline, passes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // This line is the whole of the usual test.
    assert_pass(&absorb::Absorb);

    // Few atoms and deep expressions give the law more chances to apply.
    let shape = Shape::new(Form::Nested).max_atoms(3).max_depth(3);
    let pipeline = Pipeline::new("absorbing").then(absorb::Absorb)?.then(passes::compact())?;
    Checker::new(&pipeline).explore(shape, 200, 7)?;

    // Labels cost strong equivalence, and the checker shows how.
    let mut cx = Context::new();
    let program = denest::parse(&mut cx, "a :- not (b & c). d.")?;
    let refusal = Checker::new(&pipeline).check(&mut cx, &program, Property::StronglyEquivalent);
    let error = refusal.err().ok_or("expected a counterexample")?;
    println!("{error}");
    assert_eq!(error.counterexample().map(|found| found.program()), Some("a :- not (b & c).\n"));
    Ok(())
}
