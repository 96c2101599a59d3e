% Warehouse location (CSPLib 34). Supply each store from one warehouse with room for it, within a budget. No store may pass
% over a cheaper warehouse that is open and not full.
{ supplies(W,S) : cost(S,W,_) } = 1 :- cost(S,_,_).
:- capacity(W,C), N = #count{ S : supplies(W,S) }, (N > C or N = 1).
full(W) :- capacity(W,C), #count{ S : supplies(W,S) } >= C.
:- supplies(W,S), cost(S,W,P), exists V Q (cost(S,V,Q) and Q < P and not full(V) and exists T (supplies(V,T))).
:- budget(B), #count{ W : exists S (supplies(W,S)) } > B.
#show supplies/2.
