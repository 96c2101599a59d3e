//! An optimiser and its test. It inlines a hidden predicate that has one plain rule, and one use as a conjunct of a body.

use denest::analysis::{Unification, inputs, rename_apart, substitute};
use denest::syntax::{Source, read};
use denest::{Context, ExprId, FnPass, Guarantees, Pass, PassError, Program, RuleId};

pub(crate) fn inline(cx: &mut Context, program: &Program) -> Result<Program, PassError> {
    let found = program.iter().find_map(|rule| Some((rule, only_use(cx, program, rule)?)));
    let Some((definition, (user, call))) = found else { return Ok(program.clone()) };
    let renamed = rename_apart(cx, definition, user)?;
    let atoms = (cx.term_of_atom(cx.get(renamed).head()[0])?, cx.term_of_atom(call)?);
    let (Some(head), Some(called)) = atoms else { return Ok(program.clone()) };
    let unifier = Unification::within(cx, program).unify(cx, head, called)?;
    program.rewrite(cx, |cx, rule, output| {
        if let Some(unifier) = unifier.as_ref().filter(|_| rule.id() == user) {
            // The call stays until the end, since it may be what makes a variable global.
            let rest = rule.body().iter().copied().filter(|&item| item != call).collect::<Vec<_>>();
            let body = [&[call], &rest[..], cx.get(renamed).body(), &unifier.equations].concat();
            let joined = cx.rule(rule.head(), &body);
            let joined = substitute(cx, joined, &unifier.pairs)?;
            let (head, body) = (cx.get(joined).head().to_vec(), cx.get(joined).body().to_vec());
            output.insert(cx.rule(&head, &body[1..]));
        } else if rule.id() != user && rule.id() != definition {
            output.insert(rule.id());
        }
        Ok(())
    })
}

/// The rule and the conjunct that use what `definition` defines, if that can be inlined.
fn only_use(cx: &Context, program: &Program, definition: RuleId) -> Option<(RuleId, ExprId)> {
    let is_atom = |item: ExprId| cx.is_literal(item) && cx.peel(item).0 == 0;
    let (&[head], body) = (cx.get(definition).head(), cx.get(definition).body()) else {
        return None;
    };
    let helper = cx.atoms_of(head).next().filter(|_| is_atom(head))?.predicate;
    let name = cx.signature(helper)?.predicate();
    // `-h` excludes `h`, so it counts as a use. So does each place of an atom that a rule has twice.
    let is_named = |it| cx.signature(it).is_some_and(|it| it.predicate() == name);
    let has_it = |item| {
        let atoms = cx.subexpressions([item]).into_iter().flat_map(|it| cx.atoms_of(it));
        atoms.into_iter().any(|atom| is_named(atom.predicate))
    };
    let items = program.iter().flat_map(|rule| cx.get(rule).exprs().map(move |item| (rule, item)));
    let mut places: Vec<_> = items.filter(|place| has_it(place.1)).collect();
    places.remove(places.iter().position(|&place| place == (definition, head))?);
    let [(user, call)] = places[..] else { return None };
    let is_call = |item| cx.atoms_of(item).map(|atom| atom.predicate).eq([helper]) && is_atom(item);
    let is_plain = is_call(head) && is_call(call) && body.iter().all(|&item| cx.is_literal(item));
    let is_hidden = !program.shows_predicate(cx, helper) && !inputs(cx, program).contains(&helper);
    let is_conjunct = user != definition && cx.get(user).body().contains(&call);
    (is_plain && is_hidden && is_conjunct && !program.is_multi_shot(cx)).then_some((user, call))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pass = FnPass::new("inline", inline).handling_variables();
    let pass = pass.guaranteeing(Guarantees::EQUIVALENT_ON_INSTANCES);
    denest::verify::assert_pass(&pass);

    let mut cx = Context::new();
    let text = "two(X,Z) :- e(X,Y), e(Y,Z). back(Y) :- two(Y,Y). #show back/1.";
    let program = read(&mut cx, [Source::new("paths.lp", text)], None)?.program;
    let inlined = pass.run(&mut cx, &program)?;
    assert_eq!(cx.display(&inlined).to_string(), "back(Y) :- e(Y,Y1), e(Y1,Y).\n#show back/1.\n");
    Ok(())
}
