{ on(X,Y,P) : end(P,_,_) } 1 :- cell(X,Y).
:- end(P,X,Y), not on(X,Y,P).
near(X,Y,U,V) :- cell(X,Y), (U,V) = (X-1,Y; X+1,Y; X,Y-1; X,Y+1).
:- on(X,Y,P), end(P,X,Y), #count{ U,V : on(U,V,P), near(X,Y,U,V) } != 1.
:- on(X,Y,P), not end(P,X,Y), #count{ U,V : on(U,V,P), near(X,Y,U,V) } != 2.
joined(X,Y,P) :- on(X,Y,P), end(P,X,Y), (X,Y) <= (U,V) : end(P,U,V).
joined(X,Y,P) :- on(X,Y,P), near(X,Y,U,V), joined(U,V,P).
:- on(X,Y,P), not joined(X,Y,P).
#show on/3.
