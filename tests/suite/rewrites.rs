//! Each rewrite of the planner, alone.

use denest::verify::strategy::Shape;
use denest::verify::{Checker, Property};
use denest::{Context, Form, Guarantees, Pass, passes};

use crate::support::read_into;

pub(crate) struct Case {
    pub(crate) name: &'static str,
    /// What `--explain` calls it.
    pub(crate) summary: &'static str,
    /// Rules that it changes.
    changed: &'static [&'static str],
    /// Rules that fail one of its side conditions.
    unchanged: &'static [&'static str],
}

#[test]
fn each_rewrite_applies_just_where_its_conditions_hold_and_keeps_the_meaning() {
    for case in CASES {
        let pass = passes::registry().get(case.name).unwrap();
        for (texts, is_changed) in [(case.changed, true), (case.unchanged, false)] {
            for text in texts {
                let mut cx = Context::new();
                let program = read_into(&mut cx, text);
                let output = pass.run(&mut cx, &program).unwrap();
                assert_eq!(
                    output != program,
                    is_changed,
                    "{}: {text}\n{}",
                    case.name,
                    cx.display(&output)
                );
                let is_strong = pass.guarantees().contains(Guarantees::STRONGLY_EQUIVALENT);
                let meaning =
                    if is_strong { Property::StronglyEquivalent } else { Property::Faithful };
                for property in [Property::Form, meaning].into_iter().filter(|_| is_changed) {
                    let checked = Checker::new(&pass).check(&mut cx, &program, property);
                    checked.unwrap_or_else(|error| panic!("{text}\n{error}"));
                }
            }
        }
    }
}

fn check(case: &Case) {
    let pass = passes::registry().get(case.name).unwrap();
    let seeds = case.changed.iter().chain(case.unchanged).copied();
    let checker = Checker::new(&pass).seeds(seeds).demanding(10);
    // A chain has many rules, and so fewer are judged for the same work.
    let cases = if case.name == "chain" { 400 } else { 80 };
    checker.explore(Shape::new(Form::Theory), cases, 0).unwrap_or_else(|error| panic!("{error}"));
}

macro_rules! cases {
    ($($test:ident: $name:literal, $summary:literal, $changed:expr, $unchanged:expr;)*) => {
        pub(crate) const CASES: &[Case] =
            &[$(Case { name: $name, summary: $summary, changed: &$changed, unchanged: &$unchanged }),*];
        $(
            #[test]
            fn $test() {
                check(CASES.iter().find(|case| case.name == $name).unwrap());
            }
        )*
    };
}

cases! {
    split_arrow_keeps_its_promises: "split-arrow", "split arrow",
    ["h(X) :- n(X), ((a -> b) -> c).", "a :- n(X), (c and (a -> b) -> a).", "b :- n(X), ((b -> a) -> b)."],
    ["h(X) :- n(X), (a -> b).", ":- n(X), ((a -> b) -> c).", "h(X) :- n(X), ((a -> #false) -> c)."];

    move_to_premise_keeps_its_promises: "move-to-premise", "comparison moved to a premise",
    ["h :- forall X (n(X) -> a(X) or X < 2).", "a(1) :- forall X (n(X) -> X = 1 or a(X) or not X > 2)."],
    ["h :- forall X (n(X) -> a(X) or 2/X < 2).", "h(X) or X < 2 :- n(X), (e(X,Y) and a(Y) or b)."];

    substitute_equation_keeps_its_promises: "substitute-equation", "substituted equation",
    [":- p(X,Y), (X = Y and q(Y)).", "h(Y) :- (p(X) and not X != Y), q(Y).", "h :- (p(X) and X = Y), #count{ Z : e(X,Z) } > 0."],
    [
        "h(X,Y) :- (p(X) and X = Y).",
        ":- p(X,Y), (not X = Y and q(Y)).",
        ":- p(X,Y), (X < Y and q(Y)).",
        ":- p(X), (X = X and q(X)).",
        ":- p(X,Y), (X = Y+1 and q(Y)).",
        ":- p(X,Y), X = Y, (a(X) or b(Y)).",
    ];

    drop_contradiction_keeps_its_promises: "drop-contradiction", "dropped contradiction",
    [
        "h(X) :- X = 1, (X = 2 or X != 1 or p(X) and X < 2).",
        "h(X) :- e(X,Y), (X < Y and Y <= X or p(X)).",
        ":- p(X), (not p(X) or q(X)).",
        ":- (p(X+1) -> #false), n(X), (p(X+1) or q(X)).",
    ],
    [
        "h(X) :- X = 1, (X = 2 or X > 1).",
        "h(X) :- X = m, (X = n or p(X)).",
        "h(X) :- p(X), (not p(X) or q(X)).",
        "h(X) :- e(X,Y), (X <= Y and Y <= X or X <= X or X = 1 and X < 2).",
        "h(X) :- p(X), (X = 1..2 and X != 1..2 or q(X)).",
        ":- p(1..2), (not p(1..2) or q).",
    ];

    substitute_value_keeps_its_promises: "substitute-value", "substituted value",
    ["h(G) :- e(G,K), (K = m and p(G)).", "h(K) :- (e(K,K) and 1 = K).", ":- (p(K) and K = 1), #count{ Y : e(K,Y) } > 0."],
    ["h(G) :- e(G,K), (K = 1..2 and p(G)).", "h(G) :- e(G,K), (K != m and p(G)).", "#const m = 1..2. h :- e(K,K), (K = m and q)."];

    negate_literal_keeps_its_promises: "negate-literal", "negated literal",
    [":- t(X+1), (p(X+1) -> #false).", "h(X) :- t(X), X*2 > 1, (not p(X-1,2*X) -> #false)."],
    [
        ":- t(X), (p(X+1) -> #false).",
        ":- t(X+1), (p(1/X) -> #false).",
        ":- t(X+1), (p(X+m) -> #false).",
        ":- t(X), t(-X), (p(X+1) -> #false).",
        ":- t(X), t(X+1;1), (p(X+1) -> #false).",
        ":- t(X+1), (p(X..X+1) -> #false).",
    ];

    distribute_or_keeps_its_promises: "distribute-or", "distributed `or`",
    ["h(X) :- n(X), (a(X) or not b(X)).", ":- #count{ X : n(X), (a(X) or X < 2) } = 1.", "{ a(X) : n(X), (a(X+1) or X > 1) }."],
    ["h(X) :- n(X), (a(X) and not b(X)).", ":- 2 { X < 3 : n(X), (a(X) or b(X)) }."];

    open_exists_keeps_its_promises: "open-exists", "opened `exists`",
    [
        "h(X) :- n(X), exists Y (e(X,Y) and a(Y)).",
        "h(X) :- n(X), exists X (a(X) and n(X)).",
        ":- n(Y), #count{ X : n(X), exists Y (e(X,Y) and a(Y)) } = 1.",
        ":- #count{ X : n(X), exists Y (e(X,Y) and a(Y)) } = 1, exists Y (n(Y) and a(Y)).",
    ],
    ["h(X) :- n(X), not exists Y (e(X,Y) and a(Y)).", ":- 2 { X < 3 : n(X), exists Y (e(X,Y) and a(Y)) }."];

    deny_counterexample_keeps_its_promises: "deny-counterexample", "denied counterexample",
    [
        "n(X) :- m(X), forall Y (n(Y) -> X <= Y).",
        "a(X) :- n(X), forall Y (n(Y) and Y < X -> not a(Y)).",
        ":- n(X), forall Y (n(Y) and Y < X -> a(Y)).",
    ],
    [
        "a(X) :- n(X), forall Y (n(Y) and Y < X -> a(Y)).",
        "h(X) :- n(X), forall Y (n(Y) -> X <= 2/Y).",
        "h(X) :- n(X), forall Y (n(Y) -> not a(Y)).",
    ];

    split_absolute_keeps_its_promises: "split-absolute", "split absolute value",
    [":- q(X,Y), (q(U,V) and |X-U| = |Y-V|).", "h(D) :- (e(X,Y) and n(D)), D = |X-Y|.", "h(X) :- (e(X,Y) and |X-2| = Y-X)."],
    [":- (e(X,Y) and |X| = Y).", ":- (e(X,Y) and |X-1| <= Y).", ":- (e(X,Y) and |X-Y| = 1).", ":- 2 { 1 < 2 : (e(X,Y) and |X-2| = Y) }."];

    split_join_keeps_its_promises: "split-join", "split join",
    ["h(X) :- (a(X) or b(X)), e(X,Y), c(Y).", "a(X) :- (e(X,Y) and e(Y,Z)), a(Z), X != Y.", ":- #count{ X : (e(X,Y) and a(Y)) } = 1."],
    [
        "h(X,Y) :- (e(X,Y) and c(Y)).",
        "h(X) :- (e(X,Y) and c(Y)).",
        "h(X) :- n(X), (e(X,Y) and c(@f(Y))).",
        "h :- forall X Y (n(X) and e(X,Y) and c(Y) -> a(X)).",
        "h(X) : (n(X) and e(X,Y)), c(Y) :- h(1).",
    ];

    pairs_as_count_keeps_its_promises: "pairs-as-count", "count for pairs",
    [
        ":- at(A,T), at(B,T), (A < B and T > 0).",
        ":- (p(X) and p(Y)), not X = Y, not q(X), not q(Y).",
        ":- (e(X,Y) and e(U,V)), X > U, X+Y = U+V.",
        ":- (e(X,Y) and e(U,V)), X != U, V = Y.",
        ":- (e(X,Y) and e(U,V)), X < U, X-U = Y-V.",
        ":- (e(X,Y) and e(U,V)), X < U, U-X = -2*(V-Y).",
        ":- (p(X) and p(Y) and p(U) and p(V)), X < Y, U < V, X < U, Y-X = V-U.",
        ":- (e(X,K) and e(U,K)), X+K != U+K.",
        ":- (e(T,K) and e(U,K)), T+K != U+K.",
    ],
    [
        ":- (p(X) and p(Y)), X <= Y.",
        ":- (p(X) and p(Y)), X < Y, q(Y).",
        ":- (p(X) and p(Y)), X < Y, q(X).",
        ":- (p(X) and p(Y)), X < Y, not Y = 2.",
        ":- (p(X) and p(Y)), X < Y, not X = 2.",
        ":- (p(X) and p(Y)), X < Y+1.",
        ":- (p(X) and p(Y)), X+1 < Y+2.",
        ":- (e(X,Y) and e(U,U)), X < U.",
        ":- (e(X,U) and e(U,W)), X < U.",
        ":- (e(X,Y) and e(U,X)), X < U.",
        ":- (p(X) and p(Y)), X < Y, (q(X) or r(X)), (q(Y) or r(Y)).",
        ":- (e(X,Y) and e(Y,X)), X < Y.",
        ":- (e(X,Y) and e(U,V)), X < U, Y < V, X = V.",
        ":- (e(X,Y) and e(U,V)), X < U, X+Y = U-V.",
        ":- (e(X,Y) and e(U,V)), X < U, X+V = U+V.",
        ":- (e(X,Y) and e(U,V)), X < U, X-U = Y-V+1.",
        ":- (e(X,Y) and e(U,V)), X < U, X-U = Y+V.",
        ":- (e(X,Y) and e(U,V)), X < U, Y-V = 0.",
        ":- (e(X,Y) and e(U,V)), X < U, X-U = Y-V+K, n(K).",
        ":- (p(X) and p(Y)), (X;1) < (Y;1).",
        ":- (p(X) and p(Y)), X < Y, q(@f(1)).",
        "#show X : (p(X) and p(Y)), X < Y.",
        "#show Y : (p(X) and p(Y)), X < Y.",
        ":~ (e(X,U) and e(Y,V)), X < Y, n(W). [W]",
        "p(3) :- (p(X) and p(Y)), X < Y.",
        ":- #count{ 1 : (p(X) and p(Y)), X < Y } = 1.",
    ];

    count_as_bounds_keeps_its_promises: "count-as-bounds", "bounds for a count",
    [
        ":- n(X), N = #count{ Y : e(X,Y) }, (N > 1 and N < X).",
        ":- (n(X) and 0 < N <= X), not N = 2, N = #sum{ Y : a(Y) }.",
        ":- (n(X) and X >= M), #min{ Y : a(Y) } = M.",
    ],
    [
        "a(1) :- N = #count{ Y : a(Y) }, (N >= 0 and b).",
        "#show N : N = #count{ Y : a(Y) }, (N > 1 and b).",
        ":- N = #count{ Y : a(Y) }, (N > 1 and b(N)).",
        ":- N = #count{ Y : a(Y) }, (N+1 > 1 and b).",
        ":- N = #count{ Y : a(Y) }, (N < 2*N and b).",
        ":- (N = 1 and b), N = #count{ Y : e(N,Y) }.",
    ];

    solve_equation_keeps_its_promises: "solve-equation", "solved equation",
    [":- p(X), (q(Y) and Y-X = 1).", "h(X) :- e(X,Y), (n(D) and D = X+Y).", "h(X) :- (e(X,Y) and X-2*Y = 0).", "h(X) :- (e(X,Y) and X-Y = 0)."],
    [":- p(X), (q(Y) and Y = X+1).", ":- p(X), (q(Y) and X*Y = 2).", ":- p(X), (q(Y) and Y-X = 1..2).", ":- p(X), (q(Y) and Y-X < 1)."];

    solve_argument_keeps_its_promises: "solve-argument", "solved argument",
    ["a(X) :- n(X), (n(A) and a(X-A)).", "b :- e(X,Y), (c and p(f(X-Y))).", "h(X) :- e(X,Y), (b and p(X+Y)).", "p(X) :- e(X,Y), (b and p(Y-2*X))."],
    ["a(X) :- n(X), (n(A) and a(X+1)).",  "a(X) :- n(X), (n(A) and not a(X-A)).", "a(X) :- n(X), (n(A) and a(X*A))."];

    range_of_distance_keeps_its_promises: "range-of-distance", "range for a distance",
    [
        ":- p(X), (q(U) and |X-U| <= 1).",
        "h(X) :- (e(X,Y) and |X-Y| + |X| = 1).",
        "h(X) :- (e(X,Y) and 3 > (X-Y)*(X-Y) + X**2).",
        "h(X) :- (e(X,Y) and not (X+Y)**2 > 1).",
        ":- (p(X) and p(Y)), |X-Y| = 0.",
        "h(X) :- (e(X,Y) and |X-Y| + |X+Y| < 2).",
        "h(X) :- (p(X) and |X+X| <= m).",
        "h(X) :- (e(X,Y) and |X-Y| * |Y| = 2).",
        "q(m). h(X) :- e(X,U), q(K), (|X-U| < K and b).",
    ],
    [
        ":- p(X), (q(U) and |X-U| >= 1).",
        ":- (e(X,Y) and e(U,V)), |X-U| - |Y-V| = 1.",
        ":- (e(X,Y) and e(U,V)), |X-U| + Y <= 1.",
        ":- (e(X,Y) and e(U,V)), |X-U| * |Y-V| <= 2.",
        ":- (e(X,Y) and e(U,V)), |X-U| * |Y-V| = 0.",
        ":- (e(X,Y) and e(U,V)), |X-U| * |Y-V| + 1 = 1.",
        ":- (e(X,Y) and e(U,V)), (|X-U| + |X-V|) * |Y-V| * |X| = 1.",
    ];

    range_of_window_keeps_its_promises: "range-of-window", "range for a window",
    [
        ":- p(S), (q(T) and S <= T < S+2).",
        "h(X) :- (p(X) and q(U)), -1 <= X-U, not X-U > 0.",
        "h(S) :- (e(S,D) and e(T,E)), T < S+D, S < T+E.",
    ],
    [
        ":- e(S,E), (q(T) and S <= T < E).",
        ":- p(S), (q(T) and S <= T), T < 3.",
        ":- p(S), (q(T) and S <= T < 2*S).",
        ":- p(S), (q(T) and S <= T), T <= S.",
        ":- p(S), (q(T) and S-T <= m), T-S <= 1.",
    ];

    least_as_min_keeps_its_promises: "least-as-min", "least or greatest value",
    [
        ":- e(X,T), (e(Y,S) and S < T).",
        "#show X : e(X,T), (e(X,S) and S >= T).",
        "q(#sup). #show T : (q(T) and p(S)), S <= T.",
        "q(#sup). p(m). #show T : (q(T) and p(S)), S+1 <= T.",
        "h(X,Y) :- e(X,Y), not exists U V (e(U,V) and (U,V) < (X,Y)).",
    ],
    [
        "p(T) :- (q(T) and p(S)), S < T.",
        "#show (S,T) : (q(T) and p(S)), S < T.",
        ":- (e(S,T) and S < T).",
        ":- (q(T) and p(S)), S != T.",
        ":- #count{ T : (q(T) and p(S)), S < T } = 1.",
    ];

    chain_keeps_its_promises: "chain", "chain",
    [
        "{ p(1..3) }. #show X : p(X), (p(Y) and Y < X).",
        "{ p(1..2) }. h(X) :- p(X), (p(Y) and Y > X).",
        "{ p(1;3) }. h(X) :- X = 1..3, (p(Y) and Y <= X).",
        "n(1;3;m). { p(X) : n(X) }. h(X) :- n(X), not exists Y (p(Y) and Y >= X).",
        "{ e(1..2,1..2) }. h(X,Y) :- e(X,Y), not exists U V (e(U,V) and (U,V) < (X,Y)).",
        "{ p(1..2) }. p(5). q(0). { q(1..2) }. h(X) :- q(X), (p(Y) and Y-1 > X).",
        "{ p(1..2) }. s(X+1) :- p(X). h(X) :- X = 0..4, (s(S) and S <= X).",
    ],
    [
        "p(1..3). h(X) :- p(X), (p(Y) and Y < X).",
        "{ p(1..3) }. p(X) :- X = 1..4, (p(Y) and Y < X).",
        "{ p(1..3) }. h(X,Y) :- p(X), (p(Y) and Y < X).",
    ];

    move_to_conclusion_keeps_its_promises: "move-to-conclusion", "atom moved to a conclusion",
    [
        ":- forall X (X = 1..2 and not a(X) -> #false).",
        ":- forall X (X = 1..2 and a(X) -> #false).",
        ":- forall X (X = 1..2 and not not a(X) -> #false).",
        ":- forall X (X = 1..2 and not exists Y (e(X,Y) and a(Y)) -> #false).",
    ],
    [
        "a(1) :- forall X (X = 1..2 and not a(X) -> #false).",
        "h :- forall X (X = 1..2 and not exists Y (Y = 1..2 and Y < X) -> #false).",
        "#external h : forall X (X = 1..2 and not a(X) -> #false).",
        ":- forall X (X = 0..2 and not a(2/X) -> #false).",
        ":- forall X (X = 1..2 and not a(X) -> b(X)).",
        ":- forall X (n(X) and X < 2 -> #false).",
        ":- forall X (X = 1..2 and not exists Y (a(Y) and #count{ Z : e(X,Z) } > Y) -> #false).",
        ":- forall X (X = 1..2 and not not exists Y (e(X,Y) and a(Y)) -> #false).",
        ":- forall X (X = 1..2 and not a(X) and @f(X) = 1 -> #false).",
    ];

    inline_negation_keeps_its_promises: "inline-negation", "conditional literal",
    ["h(X) :- n(X), not exists Y (a(Y) and Y < X).", "a(X) :- n(X), not exists Y (n(Y) and not a(Y) and Y != X)."],
    ["h(X) :- n(X), not not exists Y (a(Y) and Y < X)."];

    count_witnesses_keeps_its_promises: "count-witnesses", "count of witnesses",
    [":- n(X), not not exists Y (e(X,Y) and a(Y)).", "a(X) :- n(X), not not exists Y (a(Y) and Y <= X)."],
    ["h(X) :- n(X), not exists Y (a(Y) and Y < X)."];

    split_conclusion_keeps_its_promises: "split-conclusion", "split conclusion",
    ["h :- forall X (n(X) -> a(X) and b(X)).", "a(X) :- n(X), (a(X) -> b(X) and not c(X))."],
    ["h :- forall X (n(X) -> a(X) or b(X))."];

    curry_premise_keeps_its_promises: "curry-premise", "curried premise",
    [
        "a(1) :- forall X (n(X) and (a(X) or b(X)) -> c(X)).",
        "a(1) :- forall X ((a(X) or b(X)) and (c(X) or X < 2) -> a(X)).",
        "a(1) :- forall X Y (n(X) and (e(X,Y) or e(Y,X)) and not b(Y) -> a(Y)).",
        "a(1) :- forall X Y (n(X) and (e(X,Y) and a(Y) or e(Y,X)) -> b(X)).",
        "a(1) :- forall X Y (c and (a(1) or b(1)) and (X = Y or e(X,Y)) and (n(X) or n(Y)) -> a(X)).",
    ],
    [
        "h :- forall X ((a(X) or b(X)) -> c(X)).",
        ":- forall X (n(X) and (a(X) or b(X)) -> c(X)).",
        "a(1) :- forall X Y (n(X) and (e(X,Y) or e(Y,X)) -> #count{ Z : e(Y,Z) } > 0).",
    ];

    or_as_count_keeps_its_promises: "or-as-count", "`or` as a count",
    ["{ x(1..2) }. #project x(X) : (a(X) or not b(X)).", "{ x(1..2) }. #heuristic x(X) : (a(X) and b(X) or X < 2). [1,true]"],
    [
        "#project x(X) : (e(X,Y) or not b(X) and c(Y)), (Y = X or c(Y)).",
        "#project x(X) : (not a(X) or not exists Y (e(X,Y) and b(Y))).",
        "#project x(X) : (X = 1 or X < 3), #count{ Y : 0 < Y < X } > 0.",
        "#project x(X) : (a(@f(X)) or not b(X)).",
    ];
}

#[test]
fn every_rewrite_has_a_case() {
    let registry = passes::registry();
    let rewrites = registry.passes().map(Pass::name).skip_while(|&name| name != "positive").skip(1);
    assert!(rewrites.eq(CASES.iter().map(|case| case.name)));
}

#[test]
fn each_rewrite_keeps_the_variable_of_an_element_from_a_global_one() {
    // In a rule of this size, a condition sees only the literals that bind its own variables.
    let text =
        format!("h(Y) :- c(Y), b(Z), {}not not exists Y (a(Y) and Y <= Z).", "d, ".repeat(100));
    for seed in 0..8 {
        let (mut cx, pass) = (Context::new(), passes::Plan::at_random(seed));
        let program = read_into(&mut cx, &text);
        let checked = Checker::new(&pass).check(&mut cx, &program, Property::StronglyEquivalent);
        checked.unwrap_or_else(|error| panic!("{error}"));
    }
}
