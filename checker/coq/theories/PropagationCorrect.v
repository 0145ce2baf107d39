(** * Storing clauses, and unit propagation *)

From Lrat Require Import Tactics Clauses Rules.

Notation db s := (rows s "clauses").
Notation falsified s := (tables s "falsified").
Notation lemma s := (arrays s "lemma").
Notation lasting s := (lasts (falsified s) (arrays s "trail")).
Notation well_stored s :=
  (counted (db s) (tables s "counts") /\ free_from (tables s "top" 0) (db s)).

(** Leaves [forall t, arrays t to = items -> rest]. *)
Ltac copy :=
  lazymatch goal with |- wp (Copy _ ?to) _ _ _ =>
    inline; steps; for_loop (fun (done : list N) t => arrays t to = done);
    [reflexivity|let H := fresh in intros ? ? ? ? _ H; steps; now rewrite H|]
  end.

Lemma store_spec slot s : well_stored s ->
  ensures store [slot] s (fun _ t => well_stored t /\ db t = put (db s) slot (lemma s)).
Proof.
  intros [Hcounts Hfree]. start. steps.
  for_loop (fun done t =>
    forall l, tables t "counts" l = tables s "counts" l + count (N.eqb l) done).
  - intros l. rewrite count_nil. lia.
  - intros done k rest t _ Ht. steps. intros l. rewrite count_app, count_one. unfold put.
    destruct (N.eqb_spec l k) as [->|]; rewrite Ht; lia.
  - intros t Ht. assert (counted (put (db s) slot (lemma s)) (tables t "counts")).
    { intros l. eapply at_most_put; [apply Hcounts|]. rewrite Ht. lia. }
    steps; rewrite ?put_same; repeat split; try easy;
      intros other Hother; rewrite put_other by lia; apply Hfree; lia.
Qed.

Lemma delete_spec slot s : well_stored s ->
  ensures delete [slot] s (fun _ t => well_stored t /\ db t = put (db s) slot []).
Proof.
  intros [Hcounts Hfree]. start. steps.
  for_loop (fun done t =>
    forall l, tables s "counts" l <= tables t "counts" l + count (N.eqb l) done).
  - intros l. lia.
  - intros done k rest t _ Ht. steps. intros l. rewrite count_app, count_one. unfold put.
    specialize (Ht l). destruct (N.eqb_spec l k) as [->|]; lia.
  - intros t Ht. steps. repeat split.
    + intros l. eapply at_most_put; [apply Hcounts|]. rewrite count_nil, N.add_0_r. apply Ht.
    + intros other Hother. unfold put. destruct (other =? slot); auto.
Qed.

Lemma falsify_spec s : achieves falsify s (fun t =>
  among (lasting t) (lasting s) /\
  forall v, agrees v (falsified s) -> v (locals s "l") = false -> agrees v (falsified t)).
Proof.
  start. steps; [|easy]. split; [apply lasts_falsify|]. intros v Hv Hl k.
  destruct (put_cases (falsified s) (locals s "l") 1 k) as [[-> _]|[_ ->]]; auto.
Qed.

Lemma backtrack_spec s :
  ensures backtrack [] s (fun _ t => forall l, falsified t l <> 0 -> lasting s l).
Proof.
  start. steps. for_loop (fun done t => forall l, falsified t l <> 0 -> lasts (falsified s) done l).
  - now split.
  - intros done k rest t _ Ht. steps. intros l. unfold lasts in *. rewrite in_app_iff. cbn [In].
    destruct (put_cases (falsified t) k 0 l) as [[_ ->]|[? ->]]; [easy|].
    intros []%Ht. intuition congruence.
  - intros t Ht. now steps.
Qed.

Lemma assume_false_spec s : blank (falsified s) ->
  ensures assume_false [] s (fun tautology t =>
    among (lasting t) (lasting s) /\
    (forall l, falsified t l <> 0 -> l = 0 \/ In l (lemma t)) /\
    incl (lemma t) (arrays s "literals") /\
    (forall v, sat v (arrays s "literals") -> sat v (lemma t)) /\
    (tautology <> 0 -> forall v, sat v (lemma t))).
Proof.
  intros Hblank. start. steps.
  for_loop (fun done t =>
    among (lasting t) (lasting s) /\
    (forall l, falsified t l <> 0 -> l = 0 \/ In l (lemma t)) /\
    incl (lemma t) done /\ (forall v, sat v done -> sat v (lemma t)) /\
    (locals t "tautology" <> 0 -> forall v, sat v (lemma t))).
  - unfold among, incl. intuition auto.
  - intros done k rest t _ (Hlasts & Hfalse & Hincl & Hsat & Htautology).
    assert (Hgrows : forall v, sat v (lemma t) -> sat v (lemma t ++ [k]))
      by (intros v; apply sat_incl, incl_appl, incl_refl).
    assert (Hnew : forall v : interpretation, v k = true -> sat v (lemma t ++ [k]))
      by (intros v ?; exists k; auto using in_elt).
    assert (Hold : forall (v : interpretation) l, falsified t l <> 0 -> v l = true ->
      sat v (lemma t)).
    { intros v l [->|]%Hfalse Hl; [now rewrite zero_is_false in Hl|now exists l]. }
    assert (Hdone : forall v, sat v (done ++ [k]) -> sat v done \/ v k = true).
    { intros v (l & [|[<-|[]]]%in_app_or & ?); [left; now exists l|now right]. }
    assert (among (lasts (put (falsified t) k 1) (arrays t "trail" ++ [k])) (lasting s))
      by (intros l Hl%lasts_falsify; auto).
    assert (forall l, put (falsified t) k 1 l <> 0 -> l = 0 \/ In l (lemma t ++ [k])).
    { intros l. destruct (put_cases (falsified t) k 1 l) as [[-> _]|[_ ->]]; [auto using in_elt|].
      intros []%Hfalse; auto using in_or_app. }
    steps; (split; [assumption|split; [assumption|split; [|split]]]);
      auto using incl_appl, incl_app_app, incl_refl; try (intros v []%Hdone; eauto).
    intros _ v. destruct (v (N.lxor k 1)) eqn:Hk; eauto using true_by_negation.
  - intros t Ht. now steps.
Qed.

(** What the inner loop of [propagate] knows of the literals that it has been through. *)
Definition scanned (falsified : N -> N) (ls : list N) (open unit : N) : Prop :=
  forall l, In l ls -> falsified l = 0 -> open <> 0 /\ (open = 1 -> l = unit).

Lemma propagate_spec first last s :
  ensures propagate [first; last] s (fun conflict t =>
    among (lasting t) (lasting s) /\
    forall v, models v (db s) -> agrees v (falsified s) -> conflict = 0 /\ agrees v (falsified t)).
Proof.
  start. steps.
  while_loop (fun t =>
    among (lasting t) (lasting s) /\
    forall v, models v (db s) -> agrees v (falsified s) -> agrees v (falsified t)).
  - easy.
  - intros t [Hlasts Hagrees] _. steps. rewrite size_zero in Hif.
    for_loop (fun done u => scanned (falsified t) done (locals u "open") (locals u "unit")).
    + easy.
    + intros done k rest u _ Hu. steps. intros l [Hl|[<-|[]]]%in_app_or Hopen.
      * specialize (Hu l Hl Hopen). destruct (falsified t k =? 0); lia.
      * rewrite Hopen. cbn [N.eqb]. lia.
    + intros u Hu.
      assert (Htrue : forall v, models v (db s) -> agrees v (falsified s) ->
                locals u "open" <> 0 /\ (locals u "open" = 1 -> v (locals u "unit") = true)).
      { intros v Hv Hs. destruct (Hv _ Hif) as (l & Hin & Hl).
        destruct (N.eq_dec (falsified t l) 0) as [Hopen|Hfalse%(Hagrees v Hv Hs)]; [|congruence].
        destruct (Hu l Hin Hopen) as [? Hunit]. split; [easy|]. now intros <-%Hunit. }
      steps.
      * use falsify_spec. intros w [Hw Hfalsify]. steps. split; [unfold among in *; auto|].
        intros v Hv Hs. apply Hfalsify; [auto|]. rewrite negation.
        now destruct (Htrue v Hv Hs) as [_ ->].
      * split; [easy|]. intros v Hv Hs. now destruct (Htrue v Hv Hs).
      * pass_over. now steps.
  - intros t [Hlasts Hagrees] _. steps. auto.
Qed.
