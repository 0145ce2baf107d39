(** * No candidate is left out of a RAT step in LRAT

    Its groups name exactly the clauses that hold the negated pivot. So counting
    is enough, and nothing is searched for. *)

From Coq Require Import Bool List ZArith Lia Uint63 ZifyBool ZifyUint63.
From Lrat Require Import Semantics Literal Trie Table Step Propagation Witness Groups Counts.
Import ListNotations.
Local Open Scope uint63_scope.

(** How many of the [remaining] occurrences of [l] are outside the named clauses. *)
Fixpoint count_down db (l : literal) (remaining : int) (groups : list group) : checked int :=
  match groups with
  | [] => Valid remaining
  | (id, _) :: rest =>
      match Table.find id db with
      | None => Invalid (CandidateNotLive id)
      | Some c =>
          let others := adjust_one decrement l c remaining in
          if others =? remaining then Invalid (CandidateWithoutPivot id)
          else count_down db l others rest
      end
  end.

(** [unnamed] are the live clauses that no group has named yet. *)
Lemma count_down_sound db l groups : forall last remaining (unnamed : entry -> Prop),
  ascending last groups = Valid tt -> count_down db l remaining groups = Valid 0 ->
  bounds remaining l unnamed ->
  (forall e, live db e -> (last <? fst e) = true -> unnamed e) ->
  forall e, unnamed e -> In l (snd e) -> named groups (fst e).
Proof.
  induction groups as [|[id hints] rest IH]; cbn [ascending count_down];
    intros last remaining unnamed Hascending Hcount Hbounds Hlater e He Hin.
  - injection Hcount as ->. exact (bounds_zero _ _ _ Hbounds He Hin).
  - destruct (last <? id) eqn:Horder; [|easy].
    destruct (Table.find id db) as [c|] eqn:Hc; [|easy].
    destruct (_ =? remaining); [easy|].
    destruct (eqb_reflect (fst e) id) as [|Hother]; [now left|right].
    apply (IH _ _ (fun e => fst e <> id /\ unnamed e) Hascending Hcount); auto.
    + apply (bounds_remove _ _ _ _ (id, c) Hbounds); [now apply Hlater|].
      intros other [Hid ?]. split; [now intros ->|easy].
    + intros [j d] Hj Hafter. cbn [fst] in *. unfold clause_id in *.
      split; [|apply Hlater; [easy|cbn [fst]]]; clear - Horder Hafter; lia.
Qed.

Lemma counted_candidates_are_all db pivot count groups :
  bounds count (negate pivot) (live db) ->
  ascending 0 groups = Valid tt -> count_down db (negate pivot) count groups = Valid 0 ->
  names_all_candidates db (flip pivot) groups.
Proof.
  intros Hbounds Hascending Hcount id c l Hlive Hin ->%flip_disturbs. right.
  apply (count_down_sound _ _ _ _ _ _ Hascending Hcount Hbounds) with (e := (id, c)); auto.
Qed.
