(** * Proofs, and what can be wrong with them *)

From Coq Require Import Uint63.
From Lrat Require Import Semantics.

Definition clause_id := int.

(** What a witness puts in the place of a literal. *)
Inductive image := Top | Bottom | Literal (l : literal).

(** A step that gives no witness flips its first literal. The formats differ on
    a clause that holds both signs of that literal: in LRAT it is a candidate,
    and in LPR and LSR it is none. *)
Inductive witness := LratPivot | LsrPivot | Given (images : list (literal * image)).

(** A negative hint, with the positive hints that follow it. *)
Definition group : Type := clause_id * list clause_id.

(** The groups must be in ascending order. A file may have them in any, and its
    reader sorts them. *)
Inductive step :=
| Add (id : clause_id) (lemma : clause) (w : witness)
    (prefix : list clause_id) (groups : list group)
| Delete (ids : list clause_id).

(** The step at each position, up to the first [None]. The checker asks for
    the positions 1, 2, ... once each and in order, so a reader can answer from
    a file as it goes. *)
Definition stream := int -> option step.

Inductive fault :=
| IdInUse
| WitnessWithTwoValues (l : literal)
| HintNotLive (hint : clause_id)
| HintNotUnit (hint : clause_id)
| EmptyClauseWithoutConflict
| CandidateNamedTwice (id : clause_id)
| CandidateNotLive (id : clause_id)
| CandidateWithoutPivot (id : clause_id)
| CandidateWithoutConflict (id : clause_id)
| CandidateLeftOut (id : clause_id)
| PivotClauseLeftOut.

Inductive checked (A : Type) := Valid (result : A) | Invalid (why : fault).
Arguments Valid {A}.
Arguments Invalid {A}.

Notation "'let?' x := first 'in' next" :=
  (match first with Valid x => next | Invalid why => Invalid why end)
  (at level 200, x pattern, first at level 100, next at level 200).

Inductive verdict :=
| Accepted
| Malformed
| InvalidStep (why : fault)
| NoEmptyClause
| TargetClauseMissing (position : int)
| TooManySteps.
