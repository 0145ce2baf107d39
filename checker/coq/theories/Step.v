(** * Proofs, and what can be wrong with them *)

From Coq Require Import Uint63.
From Lrat Require Import Semantics.

Definition clause_id := int.

(** A negative hint, with the positive hints that follow it. *)
Definition candidate : Type := clause_id * list clause_id.

Inductive step :=
| Add (id : clause_id) (lemma : clause) (hints : list clause_id) (candidates : list candidate)
| Delete (ids : list clause_id).

(** The step at each position, up to the first [None]. The checker asks for
    the positions 1, 2, ... once each and in order, so a reader can answer from
    a file as it goes. *)
Definition stream := int -> option step.

Inductive fault :=
| IdInUse
| HintNotLive (hint : clause_id)
| HintNotUnit (hint : clause_id)
| EmptyClauseWithoutConflict
| CandidateOutOfOrder (id : clause_id)
| CandidateNotLive (id : clause_id)
| CandidateWithoutPivot (id : clause_id)
| CandidateWithoutConflict (id : clause_id)
| CandidateLeftOut.

Inductive verdict :=
| Accepted
| InvalidStep (why : fault)
| NoEmptyClause
| TargetClauseMissing (position : int)
| TooManySteps.
