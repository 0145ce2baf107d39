(** * When a lemma may be added

    With the lemma false, either the prefix of the hints conflicts, and the
    lemma is RUP, or the groups show that a witness turns every model that
    falsifies the lemma into one that satisfies it. That is SR. A step that
    gives no witness is RAT: its witness flips the lemma's first literal. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Literal Trie Table LitMap Step Propagation.
From Lrat Require Import Witness Groups Counts Rat Index State.
Import ListNotations.
Local Open Scope uint63_scope.

Definition check_rat st (a : assignment) id lemma (pivot : literal) groups : checked state :=
  let db := clauses st in
  let cs := current_counts (limit a) st in
  let? unnamed := count_down db (negate pivot) (lookup cs (negate pivot)) groups in
  let? _ := check_groups db a (flip pivot) id lemma groups in
  if unnamed =? 0 then Valid (with_counts cs st) else Invalid PivotClauseLeftOut.

Definition check_sr st (a : assignment) id lemma (w : tabulated) groups : checked state :=
  let db := clauses st in
  let s := substitute w in
  let disturbed := keep (disturbs s) (domain w) [] in
  let ix := prune db disturbed (current_index (limit a) st) in
  let ns := names groups in
  let? _ := check_groups db a s id lemma groups in
  let? _ := none_left_out db s ns (lists ix) disturbed in
  if existsb (makes_true s) lemma || (if Table.find id ns then true else false)
  then Valid (with_index ix st) else Invalid (CandidateLeftOut id).

Fixpoint all_hold (db : database) (l : literal) (groups : list group) : checked unit :=
  match groups with
  | [] => Valid tt
  | (id, _) :: rest =>
      match Table.find id db with
      | None => Invalid (CandidateNotLive id)
      | Some c =>
          if existsb (eqb l) c then all_hold db l rest else Invalid (CandidateWithoutPivot id)
      end
  end.

(** Follows the prefix, and calls [redundant] with the assignment and the pivot
    unless that conflicts. *)
Definition rup_or (blank : assignment) st lemma prefix groups
    (redundant : assignment -> literal -> checked state) : checked state :=
  match contradict (clauses st) blank lemma prefix, lemma with
  | BadHint why, _ => Invalid why
  | Conflict, _ => Valid st
  | Stalled _, [] => Invalid EmptyClauseWithoutConflict
  | Stalled a, pivot :: _ => let? _ := ascending 0 groups in redundant a pivot
  end.

(** The result is [st], with the counts or the index that the step called for.
    A witness that gives a variable two values is refused even if it is not needed. *)
Definition check_lemma blank st id lemma (w : witness) prefix groups : checked state :=
  if Table.find id (clauses st) then Invalid IdInUse else
  match w with
  | LratPivot =>
      rup_or blank st lemma prefix groups (fun a pivot => check_rat st a id lemma pivot groups)
  | LsrPivot =>
      rup_or blank st lemma prefix groups (fun a pivot =>
        let? _ := all_hold (clauses st) (negate pivot) groups in
        let? t := tabulate [(pivot, Top)] in check_sr st a id lemma t groups)
  | Given images =>
      let? t := tabulate images in
      rup_or blank st lemma prefix groups (fun a _ => check_sr st a id lemma t groups)
  end.

(** ** Soundness *)

Definition can_take (lemma : clause) (st : state) : Prop :=
  up_to_date st /\ exists v, models v (clauses st) /\ satisfies v lemma.

(** Either [v] satisfies the lemma already, or the witness leads to a model that does. *)
Section Redundancy.
Context (v : valuation) (st st' : state) (a : assignment).
Context (id : clause_id) (lemma : clause) (groups : list group).
Context (Hst : up_to_date st) (Hv : models v (clauses st)).
Context (Hprefix : ~ satisfies v lemma -> agrees v a) (Hfree : Table.find id (clauses st) = None).

Lemma check_rat_sound pivot :
  In pivot lemma -> ascending 0 groups = Valid tt ->
  check_rat st a id lemma pivot groups = Valid st' -> can_take lemma st'.
Proof.
  unfold check_rat. intros Hpivot Hascending.
  pose proof (current_counts_cover (limit a) st Hst) as Hcounts.
  destruct (count_down _ _ _ _) as [unnamed|] eqn:Hcount; [|easy].
  destruct (check_groups _ _ _ _ _ _) as [[]|] eqn:Hgroups; [|easy].
  destruct (eqb_reflect unnamed 0) as [->|]; [intros [= <-]|easy].
  split; [now apply with_counts_up_to_date|].
  destruct (satisfies_dec v lemma) as [|Ha%Hprefix]; [now exists v|].
  exists (force v pivot). split.
  - apply (witness_keeps_model _ _ _ _ _ _ _ _ Hv Ha (flip_leads_to v pivot) Hfree Hgroups).
    exact (counted_candidates_are_all _ _ _ _ (Hcounts _) Hascending Hcount).
  - exists pivot. auto using force_pivot.
Qed.

Lemma check_sr_sound w :
  well_formed w -> check_sr st a id lemma w groups = Valid st' -> can_take lemma st'.
Proof.
  unfold check_sr. intros [Hleads Hdomain]. set (disturbed := keep _ _ _). set (ix := prune _ _ _).
  assert (Hix : lists_all (lists ix) (clauses st))
    by now apply prune_lists_all, current_index_lists_all.
  destruct (check_groups _ _ _ _ _ _) as [[]|] eqn:Hgroups; [|easy].
  destruct (none_left_out _ _ _ _ _) as [[]|] eqn:Hall; [|easy].
  destruct (_ || _) eqn:Hlemma; [intros [= <-]|easy].
  split; [now apply with_index_up_to_date|].
  destruct (satisfies_dec v lemma) as [|Ha%Hprefix]; [now exists v|].
  destruct (Hleads v) as [v' Hv']. exists v'. split.
  - apply (witness_keeps_model _ _ _ _ _ _ _ _ Hv Ha Hv' Hfree Hgroups).
    apply (listed_candidates_are_all _ _ _ _ disturbed Hix); [|exact Hall].
    intros l Hl. apply in_keep; auto.
  - apply (leads_to_satisfies _ _ _ _ Hv').
    apply orb_prop in Hlemma as [|Hown]; [now apply made_true_satisfies|].
    apply (own_group_sound _ _ _ _ Hv Ha _ _ _ Hgroups), names_sound. intros Hnone.
    now rewrite Hnone in Hown.
Qed.

End Redundancy.

Lemma rup_or_sound v blank st st' lemma prefix groups redundant :
  is_blank blank -> up_to_date st -> models v (clauses st) ->
  (forall a pivot, (~ satisfies v lemma -> agrees v a) -> In pivot lemma ->
     ascending 0 groups = Valid tt -> redundant a pivot = Valid st' -> can_take lemma st') ->
  rup_or blank st lemma prefix groups redundant = Valid st' -> can_take lemma st'.
Proof.
  intros Hblank Hst Hv Hredundant. unfold rup_or.
  pose proof (contradict_sound v _ blank lemma prefix Hv (agrees_blank v _ Hblank)) as Hprefix.
  destruct (contradict _ _ _ _) as [|a|]; [| |easy]; cbn [admits] in Hprefix.
  - intros [= <-]. split; [easy|]. exists v. destruct (satisfies_dec v lemma); tauto.
  - destruct lemma as [|pivot others]; [easy|].
    destruct (ascending 0 groups) as [[]|]; [|easy]. apply Hredundant; simpl; auto.
Qed.

Theorem check_lemma_sound blank st st' id lemma w prefix groups :
  is_blank blank -> sound st ->
  check_lemma blank st id lemma w prefix groups = Valid st' -> can_take lemma st'.
Proof.
  intros Hblank [[v Hv] Hst]. unfold check_lemma.
  destruct (Table.find id _) eqn:Hfree; [easy|]. destruct w as [| |images].
  - apply (rup_or_sound v); eauto using check_rat_sound.
  - apply (rup_or_sound v); [easy..|]. intros a pivot Ha _ _. destruct (all_hold _ _ _); [|easy].
    destruct (tabulate _) eqn:Ht; [|easy]. eauto using check_sr_sound, tabulate_well_formed.
  - destruct (tabulate _) eqn:Ht; [|easy].
    apply (rup_or_sound v); eauto using check_sr_sound, tabulate_well_formed.
Qed.
