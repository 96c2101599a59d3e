% Social golfers (CSPLib 10). Form groups each week, so that no two players meet twice. Groups are numbered in the order
% of their first players.
{ plays(P,G,W) : group(G) } = 1 :- player(P), week(W).
:- group(G), week(W), size(S), N = #count{ P : plays(P,G,W) }, (N < S or N > S).
:- player(P), player(Q), P < Q, exists W V (W != V and exists G (plays(P,G,W) and plays(Q,G,W))
                                                   and exists G (plays(P,G,V) and plays(Q,G,V))).
:- plays(P,G,W), G > 1, not exists Q (plays(Q,G-1,W) and Q < P).
:- rivals(P,Q), exists G W (plays(P,G,W) and plays(Q,G,W)).
#show plays/3.
