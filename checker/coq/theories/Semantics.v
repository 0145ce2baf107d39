(** * What the theorems speak of

    This file and [Dimacs.v] are the whole specification. They depend on nothing
    else in the project. *)

From Coq Require Import List Uint63.

(** A literal is a 63-bit number: DIMACS [x] is [2x], and [-x] is [2x + 1]. *)
Definition literal := int.
Definition variable (l : literal) : int := (l >> 1)%uint63.
Definition is_positive (l : literal) : bool := is_even l.

(** A clause is a disjunction, and a formula a conjunction. *)
Definition clause := list literal.
Definition formula := list clause.

(** A valuation gives every variable a truth value. *)
Definition valuation := int -> bool.

Definition holds (v : valuation) (l : literal) : Prop :=
  v (variable l) = is_positive l.

Definition satisfies (v : valuation) (c : clause) : Prop :=
  exists l, In l c /\ holds v l.

Definition satisfiable (f : formula) : Prop :=
  exists v, forall c, In c f -> satisfies v c.
