allow(U,D) :- request(U,D),
              (owner(U,D) or (member(U,G) and grant(G,D))),
              not exists G (member(U,G) and ban(G,D)).

request((ann; bo; cy), plan).  owner(ann,plan).  grant(staff,plan).  ban(guest,plan).
member(bo,staff).  member(cy,(staff; guest)).
#show allow/2.
