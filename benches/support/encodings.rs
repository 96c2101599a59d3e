//! Programs with variables: large inputs, and problems that are also written flat.

use fastrand::Rng;

/// An instance file of `count` facts, nearly all distinct.
pub(crate) fn facts(count: usize) -> String {
    let (mut rng, nodes) = (Rng::with_seed(1), count / 5 + 1);
    let mut fact = || {
        format!("link({},{},\"w{}\").\n", rng.usize(..nodes), rng.usize(..nodes), rng.u16(..1000))
    };
    (0..count).map(|_| fact()).collect()
}

/// `count` nested rules over as many predicates.
pub(crate) fn rules(count: usize) -> String {
    const SHAPES: [&str; 3] = [
        "@(A) :- (@(A,B) or (@(A,C) and @(C,B))), (@(A) or not @(B) or A < B), not (@(B,A) and @(A)).\n",
        "@(A) and @(A,B) :- (@(A,B) or (@(A,C) and @(C,B))), (@(B,A) or @(A) or not @(B)), not (@(A) and A < B+3).\n",
        "@(A) or (@(B) and @(A)) :- (@(A,B) or (@(A,C) and @(C,B))), (A < B+1 or @(A) or @(B,A)), not (not @(B) and @(A)).\n",
    ];
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    for _ in 0..count {
        for (position, piece) in SHAPES[rng.usize(..3)].split('@').enumerate() {
            text.extend((position > 0).then(|| format!("r{}", rng.usize(..count))));
            text += piece;
        }
    }
    text
}

pub(crate) struct Problem {
    pub(crate) name: &'static str,
    /// The instance, and the rules that need no nesting.
    pub(crate) common: &'static str,
    pub(crate) nested: &'static str,
    pub(crate) flat: &'static str,
}

pub(crate) const PROBLEMS: [Problem; 9] = [
    Problem {
        name: "queens",
        common: "r(1..50). 1 { q(R,C) : r(C) } 1 :- r(R).",
        nested: ":- q(R,C), q(S,D), R < S, (C = D or R-C = S-D or R+C = S+D).",
        flat: ":- q(R,C), q(S,C), R < S. :- q(R,C), q(S,D), R < S, R-C = S-D. :- q(R,C), q(S,D), R < S, R+C = S+D.",
    },
    Problem {
        name: "maze",
        common: "cell(1..170,1..170). { wall(X,Y) } :- cell(X,Y). at(1,1).",
        nested: "at(X,Y) :- cell(X,Y), not wall(X,Y), (at(X-1,Y) or at(X+1,Y) or at(X,Y-1) or at(X,Y+1)).",
        flat: "at(X,Y) :- cell(X,Y), not wall(X,Y), at(X-1,Y). at(X,Y) :- cell(X,Y), not wall(X,Y), at(X+1,Y).
               at(X,Y) :- cell(X,Y), not wall(X,Y), at(X,Y-1). at(X,Y) :- cell(X,Y), not wall(X,Y), at(X,Y+1).",
    },
    Problem {
        name: "access",
        common: "asks(U,(U*7+K*31)\\900) :- U = 1..4000, K = 1..10. owns(D*3,D) :- D = 0..899.
                 in(U,(U*K)\\60) :- U = 1..4000, K = 1..3. grant((D+K*11)\\60,D) :- D = 0..899, K = 1..6.
                 ban(D\\59,D) :- D = 0..899. open(D*4) :- D = 0..220. rank(U,U\\5) :- U = 1..4000. needs(D,D\\4) :- D = 0..899.",
        nested: "may(U,D) :- asks(U,D), (owns(U,D) or (in(U,G) and grant(G,D))),
                   (open(D) or (rank(U,R) and needs(D,N) and R >= N)), not exists G (in(U,G) and ban(G,D)).",
        flat: "has(U,D) :- owns(U,D). has(U,D) :- asks(U,D), in(U,G), grant(G,D).
               fit(U,D) :- asks(U,D), open(D). fit(U,D) :- asks(U,D), rank(U,R), needs(D,N), R >= N.
               out(U,D) :- asks(U,D), in(U,G), ban(G,D). may(U,D) :- asks(U,D), has(U,D), fit(U,D), not out(U,D).",
    },
    Problem {
        name: "stacks",
        common: "b(1..24). t(1..40). on(B,B-1,0) :- b(B). { put(B,C,T) : b(B), C = 0..24, B != C } 1 :- t(T).",
        nested: "on(B,C,T) :- t(T), (put(B,C,T) or (on(B,C,T-1) and not exists D (put(B,D,T)))).
                 :- put(B,C,T), (on(_,B,T-1) or (b(C) and on(_,C,T-1))).",
        flat: "moved(B,T) :- put(B,_,T). on(B,C,T) :- put(B,C,T). on(B,C,T) :- t(T), on(B,C,T-1), not moved(B,T).
               under(B,T+1) :- on(_,B,T). :- put(B,C,T), under(B,T). :- put(B,C,T), b(C), under(C,T).",
    },
    Problem {
        name: "build",
        common: "job(1..12000). uses(J,J/K) :- job(J), K = 2..5, J >= K. { run(J); kept(J) } :- job(J).",
        nested: "done(J) and logged(J) :- run(J), forall I (uses(J,I) -> done(I) or kept(I)).",
        flat: "there(I) :- done(I). there(I) :- kept(I). done(J) :- run(J), there(I) : uses(J,I). logged(J) :- done(J).",
    },
    Problem {
        name: "shifts",
        common: "p(1..300). d(1..120). old(3*(1..100)). able(5*(1..60)). { on(P,D) } :- p(P), d(D).",
        nested: ":- d(D), #count { P : on(P,D), (old(P) or able(P)) } < 2. :- on(P,D), on(P,D+1), (on(P,D+2) or not old(P)).",
        flat: "good(P) :- old(P). good(P) :- able(P). :- d(D), #count { P : on(P,D), good(P) } < 2.
               :- on(P,D), on(P,D+1), on(P,D+2). :- on(P,D), on(P,D+1), not old(P).",
    },
    Problem {
        name: "wide",
        common: "n(1..6000). { f(X,1..8) } :- n(X).",
        nested: "ok(X) :- n(X), (f(X,1) or f(X,2)), (f(X,3) or f(X,4)), (f(X,5) or not f(X,6)), (f(X,7) or f(X,8)).",
        flat: "a(X) :- f(X,1). a(X) :- f(X,2). b(X) :- f(X,3). b(X) :- f(X,4). c(X) :- f(X,5). c(X) :- n(X), not f(X,6).
               d(X) :- f(X,7). d(X) :- f(X,8). ok(X) :- a(X), b(X), c(X), d(X).",
    },
    // The tests mention one variable each, under a guard that has two.
    Problem {
        name: "pairs (hard)",
        common: "n(1..330). e(X,Y) :- n(X), n(Y), X != Y. { a(X); b(X) } :- n(X).",
        nested: "h(X,Y) :- e(X,Y), (a(X) or not b(X)), (not a(Y) or b(Y)).",
        flat: "l(X) :- a(X). l(X) :- n(X), not b(X). r(Y) :- n(Y), not a(Y). r(Y) :- b(Y). h(X,Y) :- e(X,Y), l(X), r(Y).",
    },
    // The disjunction is cheap, and the short rest of the rule is a costly join.
    Problem {
        name: "triangles (hard)",
        common: "n(1..90). { e(X,Y) } :- n(X), n(Y), X < Y. { red(X); big(X); old(X) } :- n(X).",
        nested: ":- e(X,Y), e(Y,Z), e(X,Z), (red(X) or big(X) or old(X)).",
        flat: "odd(X) :- red(X). odd(X) :- big(X). odd(X) :- old(X). :- e(X,Y), e(Y,Z), e(X,Z), odd(X).",
    },
];
