//! A lint: it points at each atom whose predicate no rule derives.

use std::collections::HashSet;

use denest::Context;
use denest::analysis::Dependencies;
use denest::syntax::{Source, read};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut cx = Context::new();
    let text = "node(1..3).\nlonely(X) :- node(X), not exists Y (egde(X,Y)).\n";
    let input = read(&mut cx, [Source::new("graph.lp", text)], None)?;
    let derived: HashSet<_> =
        input.program.iter().flat_map(|rule| Dependencies::derived_by(&cx, cx.get(rule))).collect();

    let mut findings = Vec::new();
    for rule in &input.program {
        for formula in cx.subexpressions(cx.get(rule).body().iter().copied()) {
            let unknown = cx.atoms_of(formula).find(|atom| !derived.contains(&atom.predicate));
            let signature = unknown
                .and_then(|atom| cx.signature(atom.predicate))
                .filter(|_| cx.peel(formula).0 == 0);
            if let Some(message) = signature.map(|it| format!("no rule derives `{it}`")) {
                let finding = input.sources.lint(&mut cx, rule, Some(formula), message);
                findings.extend(
                    finding.map(|it| input.sources.render(&it.with_help("is it misspelled?"))),
                );
            }
        }
    }
    println!("{}", findings.join("\n"));
    assert!(
        matches!(&findings[..], [only] if only.starts_with("graph.lp:2:37: no rule derives `egde/2`"))
    );
    Ok(())
}
