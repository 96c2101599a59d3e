{ in(V) } :- vertex(V).
:- bound(K), #count{ V : in(V) } > K.
:- vertex(V), least(M), not in(V), #sum{ W,U : in(U), arc(U,V,W); W,U : in(U), arc(V,U,W) } < M.
near(V,U) :- arc(V,U,_), U != V.
near(V,U) :- arc(V,X,_), arc(X,U,_), U != V.
:- in(V), not in(U) : near(V,U).
#show in/1.
