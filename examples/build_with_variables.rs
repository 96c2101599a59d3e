//! Builds `sink(X) :- node(X), not exists Y (edge(X,Y)).` without text, and translates it.

use denest::{Context, Expr, Program, Term, passes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut cx = Context::new();
    let (x, y) = (cx.term(Term::Variable("X"))?, cx.term(Term::Variable("Y"))?);
    let (sink, node) = (cx.predicate("sink", &[x])?, cx.predicate("node", &[x])?);
    let edge = cx.predicate("edge", &[x, y])?;
    let some_edge = cx.expr(Expr::Exists(&[y], edge))?;
    let no_edge = cx.not(some_edge);

    let mut program = Program::new(&cx);
    program.insert(cx.rule(&[sink], &[node, no_edge]));
    let flat = passes::compact().run(&mut cx, &program)?;
    assert_eq!(flat.sorted_lines(&cx), ["sink(X) :- node(X), not edge(X,_)."]);
    print!("{}", cx.display(&flat));
    Ok(())
}
