//! Reads a rule with variables, and says what each item of its body is.

use denest::syntax::{Source, read};
use denest::{Context, Expr};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut cx = Context::new();
    let text = "ready(T) :- task(T), T > 0, forall S (needs(T,S) -> done(S)).";
    let program = read(&mut cx, [Source::new("tasks.lp", text)], None)?.program;

    let mut lines = Vec::new();
    for item in cx.get(program.rules()[0]).body().to_vec() {
        let kind = match cx.get(item) {
            Expr::Pattern(atom) => format!("the atom {}", cx.display(atom)),
            Expr::Comparison(_, links) => format!("a comparison by {}", links[0].0),
            Expr::Forall(variables, _) => format!("forall {}", cx.display(variables[0])),
            _ => "something else".to_owned(),
        };
        lines.push(format!("{kind}, with {} free variable", cx.free_variables(item)?.len()));
    }
    assert_eq!(lines[2], "forall S, with 1 free variable");
    println!("{}", lines.join("\n"));
    Ok(())
}
