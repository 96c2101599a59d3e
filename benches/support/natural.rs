//! Problems as one would first state them, with no thought for grounding or for the planner. Beside each is the best
//! flat text that was found by mechanical steps. Both are model-written.

use fastrand::Rng;

pub(crate) struct Natural {
    pub(crate) name: &'static str,
    /// The rules that need no nesting.
    pub(crate) common: &'static str,
    pub(crate) nested: &'static str,
    pub(crate) flat: &'static str,
    /// For each predicate: its name, its facts, and the values of each argument.
    facts: &'static [(&'static str, usize, &'static [usize])],
}

impl Natural {
    /// Random facts, the same on every run.
    pub(crate) fn instance(&self) -> String {
        let (mut rng, mut text) = (Rng::with_seed(1), String::new());
        for &(name, count, columns) in self.facts {
            for _ in 0..count {
                let values: Vec<_> =
                    columns.iter().map(|&size| rng.usize(..size).to_string()).collect();
                text += &format!("{name}({}).\n", values.join(","));
            }
        }
        text
    }
}

pub(crate) const NATURAL: [Natural; 5] = [
    Natural {
        name: "courses",
        common: "term(1..8). student(0..39). course(0..59). { take(S,C,T) : term(T) } 1 :- student(S), course(C).",
        nested: ":- take(S,C,T), not forall P (before(P,C) -> exists U (take(S,P,U) and U < T)).
            :- take(S,C,T), take(S,D,T), C != D, exists H (meets(C,H) and meets(D,H)).",
        flat: "passed(S,P,T) :- take(S,P,U), term(T), U < T, before(P,_).
            :- take(S,C,T), before(P,C), not passed(S,P,T).
            clash(C,D) :- meets(C,H), meets(D,H), C != D.
            :- take(S,C,T), clash(C,D), take(S,D,T).",
        facts: &[("before", 90, &[60, 60]), ("meets", 120, &[60, 40])],
    },
    Natural {
        name: "masts",
        common: "mast(0..599). 1 { band(M,1..20) } 1 :- mast(M).",
        nested: ":- band(A,F), band(B,G), A != B,
            (near(A,B) and |F-G| < 2 or F = G and exists C (near(A,C) and near(C,B))).",
        flat: ":- near(A,B), A != B, band(A,F), band(B,G), |F-G| < 2.
            hears(A,B) :- near(A,C), near(C,B), A != B.
            :- hears(A,B), band(A,F), band(B,F).",
        facts: &[("near", 2400, &[600, 600])],
    },
    Natural {
        name: "taint",
        common: "",
        nested: "leak(S,K) :- source(S), sink(K),
            exists A B (flow(S,A) and (flow(A,B) or alias(A,B) or alias(B,A)) and flow(B,K)),
            not exists C (flow(S,C) and cleans(C)).",
        flat: "cleaned(S) :- source(S), flow(S,C), cleans(C).
            near(S,A) :- source(S), not cleaned(S), flow(S,A).
            far(S,B) :- near(S,A), flow(A,B).
            far(S,B) :- near(S,A), alias(A,B).
            far(S,B) :- near(S,A), alias(B,A).
            leak(S,K) :- far(S,B), flow(B,K), sink(K).",
        facts: &[
            ("flow", 60_000, &[6000, 6000]),
            ("alias", 12_000, &[6000, 6000]),
            ("source", 150, &[6000]),
            ("sink", 150, &[6000]),
            ("cleans", 100, &[6000]),
        ],
    },
    Natural {
        name: "depots",
        common: "depot(0..799). { open(D) } :- depot(D).",
        nested: ":- lives(C,_), not exists D R (open(D) and serves(D,R) and lives(C,R)).
            :- open(D), open(E), D < E, exists R (site(D,R) and site(E,R)).",
        flat: "served(R) :- open(D), serves(D,R).
            happy(C) :- lives(C,R), served(R).
            :- lives(C,_), not happy(C).
            :- site(_,R), #count{ D : open(D), site(D,R) } > 1.",
        facts: &[("lives", 20_000, &[10_000, 50]), ("serves", 3000, &[800, 50]), ("site", 800, &[800, 12])],
    },
    Natural {
        name: "seating",
        common: "guest(0..399). 1 { at(G,1..40) } 1 :- guest(G). :~ lonely(G). [1,G]",
        nested: ":- at(G,T), at(H,T), G < H, (dislikes(G,H) or dislikes(H,G) or exists F (firm(G,F) and firm(H,F))).
            lonely(G) :- at(G,T), not exists H (at(H,T) and (friend(G,H) or friend(H,G))).",
        flat: "apart(G,H) :- dislikes(G,H), G < H.
            apart(G,H) :- dislikes(H,G), G < H.
            apart(G,H) :- firm(G,F), firm(H,F), G < H.
            :- apart(G,H), at(G,T), at(H,T).
            knows(G,H) :- friend(G,H).
            knows(G,H) :- friend(H,G).
            lonely(G) :- at(G,T), not at(H,T) : knows(G,H).",
        facts: &[("dislikes", 800, &[400, 400]), ("friend", 1200, &[400, 400]), ("firm", 400, &[400, 60])],
    },
];
