//! Proofs by z3, without the search that would hide a wrong one.

use std::collections::BTreeMap;
use std::time::Duration;

use denest::solve::Budget;
use denest::verify::strategy::Texts;
use denest::verify::{Comparison, Conclusion, Grounds, VerifyError};
use denest::{Context, Form, Program};

use crate::support::{cases, denest, read_as_clingo};

fn concluded(comparison: &Comparison, first: &str, second: &str) -> Conclusion {
    let mut cx = Context::new();
    let [first, second] = [first, second].map(|text| read_as_clingo(&mut cx, text));
    comparison.run(&mut cx, &first, &second, &Budget::new()).unwrap().conclusion
}

/// Each line is two programs around `≡` if they agree, and around `≠` if they do not.
fn assert_pairs(comparison: Comparison, pairs: &str) {
    for line in pairs.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (first, second) = line.split_once(['≡', '≠']).unwrap();
        let proof = concluded(&comparison.clone().most_instances(0), first, second);
        assert_eq!(matches!(proof, Conclusion::Proved(_)), line.contains('≡'), "{line}: {proof:?}");
        let effort = if line.contains('≡') {
            comparison.clone().without_z3().most_instances(30)
        } else {
            comparison.clone()
        };
        let search = concluded(&effort, first, second);
        assert_eq!(
            matches!(search, Conclusion::Different(_)),
            line.contains('≠'),
            "{line}: {search:?}"
        );
    }
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn terms_and_comparisons_mean_what_they_do_in_clingo() {
    assert_pairs(
        Comparison::strong(),
        r#"
        h(X+1) :- p(X).                        ≡ h(Y) :- p(Y-1).
        h(X) :- p(X), X+0 = X.                 ≠ h(X) :- p(X).
        h(X) :- p(X), 3*X > 100.               ≠ h(X) :- p(X), 3*X > 103.
        h(X) :- p(X), 3*X > 100.               ≡ h(X) :- p(X), 3*X > 101.
        h(X/2) :- p(X), X < 0.                 ≡ h(-(|X|/2)) :- p(X), X < 0.
        h(X) :- p(X), X\2 = 1.                 ≠ h(X) :- p(X), X\2 != 0.
        h(X) :- p(X), X > 2.                   ≡ h(X) :- p(X), X >= 3.
        h(X) :- p(X), X = 1..99.               ≡ h(X) :- p(X), 0 < X < 100.
        h(Y) :- p(A), X = -2..2, Y = X*X.      ≡ h(0;1;4) :- p(_).
        h(-X) :- p(X).                         ≠ h(0-X) :- p(X).
        h(X**2,~X) :- p(X).                    ≡ h(X*X,-1-X) :- p(X).
        h(X&Y) :- p(X), p(Y), X = Y.           ≡ h(X&X) :- p(X).
        h :- p(X), X > f(1), X < "s".          ≡
        h :- p(X), p(Y), (X,1) < (Y,0).        ≡ h :- p(X), p(Y), X != Y.
        h(X) :- p(f(X)), q(Y), f(Y) = f(X).    ≡ h(X) :- p(f(X)), q(X).
        h(X) :- p(X), X != #sup.               ≡ h(X) :- p(X), X < #sup.
        p(1..n).                               ≠ p(1..n+1).
        #const n = 3. h(X) :- p(X), X < n.     ≡ h(X) :- p(X), X <= 2.
        :- p(X), -p(X), q(X).                  ≡
        "#,
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn formulas_and_aggregates_are_proved_in_here_and_there() {
    assert_pairs(
        Comparison::strong(),
        "
        a(X) | b(X) :- n(X).                      ≠ a(X) :- n(X), not b(X). b(X) :- n(X), not a(X).
        { a(X) } :- n(X).                         ≡ a(X) :- n(X), not not a(X).
        h :- a(X) : n(X).                         ≡ h :- forall X (n(X) -> a(X)).
        h :- a(X) : n(X).                         ≠ h :- not exists X (n(X) and not a(X)).
        a(X) : n(X).                              ≠ 1 { a(X) : n(X) }.
        :- 2 { a(X) }.                            ≡ :- a(X), a(Y), X < Y.
        :- 20 { a(X) }.                           ≡ :- #sum{ 1,Y : a(Y) } > 19.
        h :- #count{ X : a(X) } != 1.             ≠ h :- not #count{ X : a(X) } = 1.
        h :- #max{ X : a(X) } > 3.                ≡ h :- a(X), X > 3.
        :- #min{ X : a(X) } != 3.                 ≡ :- not a(3). :- a(X), X < 3.
        :- #sum{ X : a(X); X : b(X) } > 9.        ≡ :- #sum{ X : (a(X) or b(X)), X != 0 } >= 10.
        :- #sum{ X : a(X) } > 9.                  ≠ :- #sum+{ X : a(X) } > 9.
        :- #sum{ W,X : a(X,W) } > 50.             ≠ :- #sum{ W : a(X,W) } > 50.
        :- n(X), #sum{ 2 : a(X); 3 : b(X) } > 2.  ≡ :- n(X), b(X).
        :~ a(X), b(X). [X@1]                      ≡ #minimize{ Y@1 : b(Y), a(Y) }.
        :- #count{ X : a(X) } > 20.               ≠ :- #count{ X : a(X) } > 21.
        h :- e(A,B), e(B,C), e(C,D), A < B < C < D. ≠ h :- e(A,B), e(B,C), e(C,D), A < B < C < D, A+D != 77.
        :~ a(X). [1,X]                            ≠ :~ a(X). [1]
        ",
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn hidden_predicates_give_way_to_their_definitions_where_that_is_sound() {
    assert_pairs(
        Comparison::on_instances(),
        "
        t(X,Z) :- e(X,Y), e(Y,Z). h(X) :- t(X,Z), n(Z).            ≡ h(X) :- e(X,Y), e(Y,Z), n(Z).
        r(X) :- s(X). k(Y) :- r(X), e(X,Y). r(Y) :- k(Y).          ≡ r(Y) :- s(Y) or (r(X) and e(X,Y)).
        r(X) :- s(X). r(Y) :- r(X), e(X,Y). h(X) :- r(X), n(X).    ≡ q(X) :- s(X). q(Y) :- q(X), e(X,Y). h(X) :- q(X), n(X).
        k(X) :- a(X). a(X) :- n(X), (a(X) : k(X)).                 ≠ a(X) :- n(X), (a(X) : a(X)).
        { a(X) } :- n(X). :- a(X), n(X), X > 1.                    ≡ { a(X) } :- n(X). :- a(X), X > 1.
        a(X) :- n(X). a(X) :- a(X), m(X).                          ≠ a(X) :- n(X) or (not not a(X) and m(X)).
        k(X) :- n(X). -k(X) :- m(X). h(X) :- k(X).                 ≠ h(X) :- n(X).
        #show. #show f(X) : n(X), X > 1.                           ≡ #show. k(X) :- n(X), 1 < X. #show f(X) : k(X).
        #show. #show f(X) : n(X).                                  ≠ #show. #show g(X) : n(X).
        ",
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn verify_says_what_it_has_proved() {
    let run = denest(&["verify"], "h(X) :- n(X), not exists Y (a(Y), Y > X).");
    assert!(
        run.stdout.contains(
            "\nfaithful: yes, proved for every instance\nstrongly faithful: yes, proved\n"
        ),
        "{run:?}"
    );
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
}

/// Strong equivalence, equivalence on instances, and that with half of the predicates hidden.
fn question(number: usize, cx: &Context, program: &Program) -> Comparison {
    match number % 3 {
        0 => Comparison::strong(),
        1 => Comparison::on_instances(),
        _ => Comparison::on_instances()
            .outputs(program.signatures(cx).into_iter().skip(number % 2).step_by(2)),
    }
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn no_pair_is_both_proved_and_refuted() {
    let seed = std::env::var("DENEST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let (mut texts, count) = (Texts::new(Form::Theory, seed), cases() as usize / 5);
    let (mut counts, mut wrong) = (BTreeMap::<_, usize>::new(), Vec::new());
    let within = |milliseconds| Budget::new().time_limit(Duration::from_millis(milliseconds));
    for number in 0..count {
        let pair = std::iter::from_fn(|| texts.next().map(|it| (texts.variation_of(&it), it)));
        let pair = pair.filter_map(|(other, text)| Some([text, other?])).next().unwrap();
        let mut cx = Context::new();
        let [first, second] = pair.each_ref().map(|text| read_as_clingo(&mut cx, text));
        let comparison = question(number, &cx, &first);
        let proof =
            comparison.clone().most_instances(0).run(&mut cx, &first, &second, &within(2000));
        let kind = match proof.unwrap().conclusion {
            Conclusion::Proved(
                grounds @ (Grounds::Z3 | Grounds::SameStatements | Grounds::SameDefinitions),
            ) => {
                let search = comparison.without_z3().most_instances(40);
                match search.run(&mut cx, &first, &second, &within(2000)).map(|it| it.conclusion) {
                    Ok(Conclusion::Different(witness)) => {
                        println!("{number}:\n{}\n≠\n{}\n{witness:?}\n", pair[0], pair[1]);
                        wrong.push(number);
                        "proved and refuted".to_owned()
                    }
                    Ok(_) => format!("proved: {grounds:?}"),
                    Err(VerifyError::Solve(_) | VerifyError::Pass(_)) => {
                        "proved, but one is refused".to_owned()
                    }
                    Err(error) => panic!("{pair:?}: {error}"),
                }
            }
            Conclusion::Undecided(effort) => {
                let failed = effort
                    .obstacles
                    .iter()
                    .find(|it| matches!(it, denest::verify::Obstacle::Z3(_)));
                assert!(failed.is_none(), "{pair:?}: {failed:?}");
                "not proved".to_owned()
            }
            _ => "decided without variables".to_owned(),
        };
        *counts.entry(kind).or_default() += 1;
    }
    println!("{counts:#?}");
    assert!(wrong.is_empty(), "{wrong:?}");
    assert!(counts["proved: Z3"] > count / 20 && counts["not proved"] > count / 10, "{counts:?}");
}
