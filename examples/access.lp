allow(U,D) :- request(U,D),
              (owner(U,D) or (member(U,G) and grant(G,D))),
              not banned(U).

request((ann; bo; cy), plan).  owner(ann,plan).  grant(staff,plan).
member((bo; cy), staff).  banned(cy).
#show allow/2.
