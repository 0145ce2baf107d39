(** * Refutations, whole or by cubes

    Suppose that the formula has a model. Then that model satisfies every clause that is
    kept, and at the start of each round every live clause. A round adds the units of its
    cube and derives the empty clause, so the model satisfies the negation of the cube,
    which may be kept too. For the empty cube that is absurd. *)

From Lrat Require Import Semantics Tactics Clauses Naming Rules Claims.
From Lrat Require Import PropagationCorrect WitnessCorrect RulesCorrect LoadingCorrect.

Notation kept s := (rows s "kept").

Definition models_below (base : N) (v : interpretation) (clauses : database) : Prop :=
  forall slot, slot < base -> allows v (clauses slot).

Lemma models_below_put base v clauses slot c :
  models_below base v clauses -> (slot < base -> allows v c) ->
    models_below base v (put clauses slot c).
Proof.
  intros Hclauses Hc other Hother.
  destruct (put_cases clauses slot c other) as [[-> ->]|[_ ->]]; auto.
Qed.

Lemma set_up_round_spec base s : well_stored s ->
  ensures set_up_round [base] s (fun _ t =>
    well_stored t /\
    forall v, models v (db s) -> models v (kept s) ->
      models_below base v (db t) /\ (sat v (arrays t "negated_cube") \/ models v (db t))).
Proof.
  intros Hs. start. steps.
  while_loop (fun t =>
    well_stored t /\
    forall v, models v (db s) -> models v (kept s) ->
      models_below base v (db t) /\ (sat v (arrays t "negated_cube") \/ models v (db t)));
        [| |easy].
  { split; [easy|]. intros v Hv _. split; [now intros slot _|now right]. }
  intros t [Ht Hround] _. steps.
  - copy. intros u Hu. steps. call store_spec; [easy|]. intros ? w [Hw Hdb]. steps.
    split; [easy|]. intros v Hv Hkept. rewrite Hdb, Hu. destruct (Hround v Hv Hkept) as [? Hcube].
    split; [now apply models_below_put|]. destruct Hcube; auto using models_put.
  - call store_spec; [easy|]. intros ? w [Hw Hdb]. steps. split; [easy|]. intros v Hv Hkept.
    rewrite Hdb. destruct (Hround v Hv Hkept) as [? Hcube]. set (l := item (arrays t "step") 2).
    split; [apply models_below_put; [easy|lia]|]. destruct Hcube as [Hcube|].
    + left. revert Hcube. apply sat_incl, incl_appl, incl_refl.
    + destruct (v (N.lxor l 1)) eqn:Hl; [left; eexists; eauto using in_elt|right].
      apply models_put; [easy|]. exists l. cbn. auto using true_by_negation.
Qed.

Lemma delete_from_spec base s : well_stored s ->
  ensures delete_from [base] s (fun _ t =>
    well_stored t /\ forall v, models_below base v (db s) -> models v (db t)).
Proof.
  intros Hs. start. steps.
  while_loop (fun t =>
    well_stored t /\ only_deleted (fun _ => True) (db s) (db t) /\
    forall slot, base <= slot < locals t "slot" -> db t slot = []).
  - split; [easy|split; [apply only_deleted_refl|lia]].
  - intros t (Ht & Hdeleted & Hfree) _. steps. call delete_spec; [easy|]. intros ? u [Hu Hdb].
    steps. split; [easy|]. rewrite Hdb. split; [now apply only_deleted_put|]. intros slot Hslot.
    destruct (put_cases (db t) (locals t "slot") [] slot) as [[_ ->]|[? ->]]; [easy|].
    apply Hfree. lia.
  - intros t ([Hcounts Htop] & Hdeleted & Hfree) Hend.
    assert (Hbase : free_from base (db t)).
    { intros slot Hslot. destruct (N.lt_ge_cases slot (locals t "slot")); [auto|apply Htop; lia]. }
    assert (forall v, models_below base v (db s) -> models v (db t)).
    { intros v Hv slot. destruct (N.lt_ge_cases slot base) as [|Hslot]; [|now rewrite Hbase].
      apply (only_deleted_allows _ _ _ _ _ Hdeleted); auto. }
    steps; now rewrite ?put_same.
Qed.

Lemma follow_rounds_spec s : at_rest s -> kept s = (fun _ => []) ->
  ensures follow_rounds [] s (fun _ _ => ~ consistent (db s)).
Proof.
  intros Hs Hempty. start. steps. set (base := item _ 0).
  while_loop (fun t => forall v, models v (db s) -> models v (kept t)).
  { now rewrite Hempty. }
  { intros t Ht _. steps. auto using models_put. }
  intros t0 Hkept _.
  while_loop (fun t =>
    at_rest t /\ forall v, models v (db s) -> models v (db t) /\ models v (kept t));
    [auto| |easy].
  intros t [Ht Himplied] _. steps. call set_up_round_spec; [easy|]. intros ? u [Hu Hround]. steps.
  call follow_proof_spec; [easy|]. intros refuted w (Hw & Hbase & Hrefuted). do 3 step; [|step].
  assert (Hproved : forall v, models v (db s) ->
            models_below base v (db w) /\ sat v (arrays u "negated_cube")).
  { intros v [Hv Hkeeps]%Himplied. destruct (Hround v Hv Hkeeps) as [Hbelow Hcube]. split.
    - intros slot Hslot. apply (only_deleted_allows _ _ _ _ _ Hbase); auto.
    - destruct Hcube; [easy|]. destruct Hrefuted; [now exists v|easy]. }
  steps.
  - apply size_zero in Hif0. rewrite Hif0 in Hproved. now intros [v [_ ?%sat_nil]%Hproved].
  - copy. intros x Hx. steps. call drop_repeats_spec; [easy|]. rewrite Hx. intros ? y [Hblank Hsat].
    steps. call delete_from_spec; [easy|]. intros ? z [Hz Hbelow]. split; [easy|].
    intros v Hv. destruct (Hproved v Hv), (Himplied v Hv). split; [auto|].
    apply models_put; [easy|]. intros _. auto.
Qed.

Lemma load_all_spec f units extra s :
  encodes (file s 0) f -> encodes (file s 1) units -> encodes (file s 2) extra -> untouched s ->
  ensures load_all [] s (fun _ t =>
    at_rest t /\ (satisfiable (f ++ units ++ extra) -> consistent (db t))).
Proof.
  intros Hf Hunits Hextra Hs. start. steps. call prepare_spec; [easy|]. intros ? t [Ht _]. steps.
  call (load_spec f); [easy..|]. intros ? t0 (Ht0 & Hfiles0 & Hload0). steps.
  call (load_spec units); [now rewrite Hfiles0|easy|]. intros ? t1 (Ht1 & Hfiles1 & Hload1). steps.
  call (load_spec extra); [now rewrite Hfiles1, Hfiles0|easy|]. intros ? t2 (Ht2 & _ & Hload2).
  split; [easy|]. intros [u Hu]. destruct (valuation_to_interpretation (names t) u) as [v Huv].
  assert (satisfies_all u f /\ satisfies_all u units /\ satisfies_all u extra) as (? & ? & ?)
    by (repeat split; intros c Hc; apply Hu; rewrite !in_app_iff; tauto).
  exists v. apply (Hload2 u), (Hload1 u), (Hload0 u); try assumption. now rewrite (proj1 Hs).
Qed.

Lemma check_refutation_spec f units extra s :
  encodes (file s 0) f -> encodes (file s 1) units -> encodes (file s 2) extra -> untouched s ->
  ensures check_refutation [] s (fun _ _ => ~ satisfiable (f ++ units ++ extra)).
Proof.
  intros. start. steps. call (load_all_spec f units extra); [easy..|]. intros ? t [Ht Hloaded].
  steps.
  call follow_proof_spec; [easy|]. intros refuted u (_ & _ & Hsteps). steps.
  now intros []%Hloaded%Hsteps.
Qed.

Lemma check_cubes_spec f units extra s :
  encodes (file s 0) f -> encodes (file s 1) units -> encodes (file s 2) extra -> untouched s ->
  ensures check_cubes [] s (fun _ _ => ~ satisfiable (f ++ units ++ extra)).
Proof.
  intros. start. steps. call (load_all_spec f units extra); [easy..|]. intros ? t [Ht Hloaded].
  steps.
  call follow_rounds_spec; [easy..|]. tauto.
Qed.
