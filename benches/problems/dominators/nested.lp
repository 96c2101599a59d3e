% Weight-bounded dominating set (ASP competition 2009). Choose few vertices, so that each other one has heavy arcs to or
% from them. A chosen vertex needs a chosen one within two arcs.
{ in(V) } :- vertex(V).
:- bound(K), #count{ V : in(V) } > K.
:- vertex(V), least(M), not (in(V) or #sum{ W,U : in(U), (arc(U,V,W) or arc(V,U,W)) } >= M).
:- in(V), not exists U (in(U) and U != V and (arc(V,U,_) or exists X (arc(V,X,_) and arc(X,U,_)))).
#show in/1.
