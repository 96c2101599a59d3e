//! Renames the predicate `edge/2` everywhere: in rules, aggregates, pools and directives.

use denest::syntax::{Source, read};
use denest::{Context, FnPass, Pass, Signature};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rename = FnPass::new("rename", |cx, program| {
        program.map_atoms(cx, |cx, atom| match cx.signature_of(atom) {
            Some(signature) if signature == Signature::new("edge", 2) => {
                Ok(cx.with_name(atom, "arc")?)
            }
            _ => Ok(atom),
        })
    })
    .handling_variables();

    let mut cx = Context::new();
    let text = "edge(1,2;2,3). hub(X) :- 1 < { edge(X,Y) }, edge(X,n), edge(X). #show edge/2.";
    let program = read(&mut cx, [Source::new("graph.lp", text)], None)?.program;
    let renamed = rename.run(&mut cx, &program)?;
    let expected = "arc(1,2;2,3).\nhub(X) :- 1 < { arc(X,Y) }, arc(X,n), edge(X).\n#show arc/2.\n";
    assert_eq!(cx.display(&renamed).to_string(), expected);
    Ok(())
}
