//! How `denest equiv` tells of a difference.

use denest::Context;
use denest::semantics::World;
use denest::verify::{Nearest, Side, Witness};

use super::args::Equiv;
use super::{input, report};

/// A longer list of atoms or of `#show` lines is cut.
const MOST_LISTED: usize = 12;

pub(crate) fn name(args: &Equiv, side: Side) -> String {
    input::name(if side == Side::First { &args.a } else { &args.b }).to_string()
}

pub(crate) fn only(args: &Equiv, side: Side) -> String {
    format!("{} but not of {}", name(args, side), name(args, side.other()))
}

pub(crate) fn describe(cx: &Context, args: &Equiv, witness: &Witness) -> String {
    let mut text = String::new();
    if let Some((model, side)) = &witness.ht_model {
        let (here, there) = (cx.display(model.at(World::Here)), cx.display(model.at(World::There)));
        text += &format!("<{here}, {there}> is an HT-model of {}.\n", only(args, *side));
    }
    if let Some(nearest) = &witness.nearest {
        let (other, how) = (name(args, witness.side.other()), difference(nearest, witness));
        text += &format!("The nearest answer set of {other} to the one below {how}.\n");
    }
    let marked = witness.nearest.as_ref().filter(|_| witness.answer_set.len() > MOST_LISTED);
    let atoms = match marked {
        Some(nearest) => listed(&nearest.lacks, witness.answer_set.len()),
        None => listed(&witness.answer_set, witness.answer_set.len()),
    };
    text += &format!(
        "{{{atoms}}}{} is an answer set of {}",
        at_cost(&witness.costs),
        only(args, witness.side)
    );
    // The lines that only choose what clingo prints are not needed to see the difference here.
    let (shows, rest): (Vec<_>, Vec<_>) =
        witness.text.split_inclusive('\n').partition(|it| it.starts_with("#show"));
    match if shows.len() > MOST_LISTED { rest.concat() } else { witness.text.clone() }.as_str() {
        "" => text + ".\n",
        added => format!("{text}, once this is added to both:\n{added}"),
    }
}

fn difference(nearest: &Nearest, witness: &Witness) -> String {
    let parts = [("lacks", &nearest.lacks), ("also has", &nearest.adds)]
        .into_iter()
        .filter(|it| !it.1.is_empty());
    let mut parts: Vec<_> =
        parts.map(|(verb, atoms)| format!("{verb} {}", listed(atoms, atoms.len()))).collect();
    if nearest.costs != witness.costs {
        parts.push(match nearest.costs[..] {
            [] => "costs nothing".to_owned(),
            _ => format!("is{}", at_cost(&nearest.costs)),
        });
    }
    parts.join(", and ")
}

/// The first few of `atoms`, and how many more there are of `total`.
fn listed(atoms: &[String], total: usize) -> String {
    let first = &atoms[..atoms.len().min(MOST_LISTED)];
    let more = (total > first.len()).then(|| format!("… {} more", total - first.len()));
    first.iter().cloned().chain(more).collect::<Vec<_>>().join(", ")
}

fn at_cost(costs: &[(i64, i32)]) -> String {
    let costs: Vec<_> = costs.iter().map(|(cost, priority)| format!("{cost}@{priority}")).collect();
    if costs.is_empty() { String::new() } else { format!(" at the cost {}", costs.join(" ")) }
}

/// Names the flags that would rule out a difference which the user may not care about.
pub(crate) fn advise(witness: &Witness) {
    if let Some(outputs) = &witness.outputs_without_helpers {
        report::note(&format!(
            "only helpers differ; `--outputs {}` leaves them out",
            outputs.join(",")
        ));
    }
    if let Some(oddity) = &witness.oddity {
        report::note(&format!(
            "this instance may be ill-formed, as {oddity}; constraints in `--assume FILE` rule such instances out"
        ));
    }
}
