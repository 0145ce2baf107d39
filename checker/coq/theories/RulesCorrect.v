(** * The steps of a proof keep satisfiable clauses satisfiable *)

From Lrat Require Import Tactics Clauses Rules PropagationCorrect WitnessCorrect.

(** What holds between steps. *)
Notation at_rest s := (well_stored s /\ blank (falsified s) /\ identity (delta s)).

Lemma check_lemma_spec s : at_rest s ->
  ensures check_lemma [] s (fun _ t =>
    blank (falsified t) /\ identity (delta t) /\
    (consistent (db s) -> exists w, models w (db s) /\ sat w (lemma t))).
Proof.
  intros ([Hcounts _] & Hblank & Hidentity). start. steps.
  call assume_false_spec; [easy|]. intros tautology t (Hlasts & Hfalse & _ & _ & Htautology). step.
  summary (fun u =>
    among (lasting u) (lasting t) /\
    forall v, models v (db s) ->
      sat v (lemma t) \/ locals u "conflict" = 0 /\ agrees v (falsified u)).
  { steps; [|split; [easy|auto]]. call propagate_spec. intros conflict u [Hu Hhints].
    split; [easy|]. intros v Hv. destruct (sat_or_false v (lemma t)) as [|Hlemma]; [auto|right].
    apply Hhints; [easy|]. intros l [->|]%Hfalse; auto using zero_is_false. }
  intros u [Hu Hprefix]. steps.
  - call check_witness_spec; [easy..|]. intros ? w (Hcleared & Hw & Hwitness). steps.
    call backtrack_spec. intros ? z Hz. split; [now intros l [?%Hblank _]%Hz%Hw%Hu%Hlasts|].
    split; [easy|]. intros [v Hv]. destruct (Hprefix v Hv) as [|[]]; eauto.
  - call backtrack_spec. intros ? z Hz. split; [now intros l [?%Hblank _]%Hz%Hu%Hlasts|].
    split; [easy|]. intros [v Hv]. destruct (Hprefix v Hv) as [|[]]; [eauto|easy].
Qed.

(** The slots with the property [P] have kept their clauses or lost them. *)
Definition only_deleted (P : N -> Prop) (before after : database) : Prop :=
  forall slot, P slot -> after slot = before slot \/ after slot = [].

Lemma only_deleted_refl P clauses : only_deleted P clauses clauses.
Proof. now left. Qed.

Lemma only_deleted_put (P : N -> Prop) before after slot c :
  only_deleted P before after -> (P slot -> c = []) -> only_deleted P before (put after slot c).
Proof.
  intros Hafter Hc other Hother. destruct (put_cases after slot c other) as [[-> ->]|[_ ->]]; auto.
Qed.

Lemma only_deleted_allows P before after v slot :
  only_deleted P before after -> P slot -> allows v (before slot) -> allows v (after slot).
Proof. intros Hafter [-> | ->]%Hafter; easy. Qed.

Lemma delete_all_spec s : well_stored s ->
  ensures delete_all [] s (fun _ t => well_stored t /\ only_deleted (fun _ => True) (db s) (db t)).
Proof.
  intros Hs. start. steps.
  while_loop (fun t => well_stored t /\ only_deleted (fun _ => True) (db s) (db t)).
  - auto using only_deleted_refl.
  - intros t [Ht Hdeleted] _. steps. call delete_spec; [easy|]. intros ? u [Hu Hdb]. steps.
    split; [easy|]. rewrite Hdb. now apply only_deleted_put.
  - easy.
Qed.

Lemma follow_proof_spec base s : at_rest s ->
  ensures follow_proof [base] s (fun refuted t =>
    at_rest t /\ only_deleted (fun slot => slot < base) (db s) (db t) /\
    (consistent (db s) -> refuted = 0 /\ consistent (db t))).
Proof.
  intros Hs. start.
  while_loop (fun t =>
    at_rest t /\ only_deleted (fun slot => slot < base) (db s) (db t) /\
    (consistent (db s) -> consistent (db t))); [auto using only_deleted_refl| |easy].
  intros t (Ht & Hbase & Hconsistent) _. steps.
  - auto.
  - call delete_all_spec; [easy|]. intros ? u [Hu Hdeleted]. split; [easy|split].
    + intros slot Hslot. destruct (Hdeleted slot I) as [-> | ->]; auto.
    + intros [v Hv]%Hconsistent. exists v. intros slot.
      now apply (only_deleted_allows _ _ _ _ _ Hdeleted).
  - call check_lemma_spec; [easy|]. intros ? u (Hblank & Hidentity & Hlemma). steps.
    + split; [easy|split; [easy|]]. apply size_zero in Hif2. rewrite Hif2 in Hlemma.
      now intros (w & _ & ?%sat_nil)%Hconsistent%Hlemma.
    + call store_spec; [easy|]. intros ? w [Hw Hdb]. split; [easy|]. rewrite Hdb. split.
      * apply only_deleted_put; [easy|lia].
      * intros (v & Hv & Hsat)%Hconsistent%Hlemma. exists v. now apply models_put.
Qed.
