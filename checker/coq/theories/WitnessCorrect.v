(** * A lemma with a valid witness keeps the clauses satisfiable

    Take a model of the live clauses that falsifies the lemma. It agrees with what the
    prefix has assigned. The groups show that it satisfies the image of every clause and
    of the lemma. So the witness turns it into a model of both. *)

From Lrat Require Import Tactics Clauses Rules PropagationCorrect.

Notation delta s := (tables s "delta").

(** Every model that agrees with the assignment satisfies the image of [c]. *)
Definition image_follows (clauses : database) (false_literals deltas : N -> N) (c : list N) :=
  forall v, models v clauses -> agrees v false_literals -> sat v (map (image deltas) c).

Notation follows_in s := (image_follows (db s) (falsified s) (delta s)).

Definition assigns_less (smaller larger : N -> N) : Prop :=
  forall l, smaller l <> 0 -> larger l <> 0.

Lemma follows_from_less clauses smaller larger deltas c :
  assigns_less smaller larger ->
  image_follows clauses smaller deltas c -> image_follows clauses larger deltas c.
Proof. intros Hless Hc v Hv Hagrees. apply Hc; [easy|]. intros l ?. auto. Qed.

Lemma follows_if_true clauses false_literals deltas c :
  In 1 (map (image deltas) c) -> image_follows clauses false_literals deltas c.
Proof. intros Hin v _ _. exists 1. auto using one_is_true. Qed.

Lemma set_witness_spec s : counted (db s) (tables s "counts") -> identity (delta s) ->
  ensures set_witness [] s (fun occurrences t =>
    (forall x, delta t x <> 0 -> x <> 0 /\ In x (arrays t "domain")) /\
    at_most occurrences (endangered (delta t)) (db s)).
Proof.
  intros Hcounts Hidentity. start. steps.
  for_loop (fun done t => forall x, delta t x <> 0 -> x <> 0 /\ In x done).
  - intros x. now rewrite Hidentity.
  - intros done y rest t _ Ht. steps. intros x. unfold put.
    destruct (N.eqb_spec x y) as [->|]; [auto using in_elt|]. intros []%Ht. auto using in_or_app.
  - intros t Ht. steps.
    for_loop (fun done u =>
      at_most (locals u "occurrences") (of_variables done (endangered (delta t))) (db s)).
    + apply at_most_no_variable.
    + intros done x rest u _ Hu. steps. exact (at_most_one_more_variable _ _ _ _ x _ Hcounts Hu).
    + intros u Hu. steps. split; [easy|]. intros slots Hslots.
      eapply N.le_trans; [apply count_weaken|now apply Hu]. intros l Hl.
      unfold of_variables. rewrite Hl. apply existsb_exists. exists (l / 2).
      split; [|apply N.eqb_refl]. apply Ht. intros Hzero. unfold endangered, image in Hl.
      now rewrite Hzero, N.lxor_0_r, N.eqb_refl in Hl.
Qed.

Lemma clear_witness_spec s : (forall x, delta s x <> 0 -> In x (arrays s "domain")) ->
  ensures clear_witness [] s (fun _ t => identity (delta t)).
Proof.
  intros Hdomain. start.
  for_loop (fun done t => forall x, delta t x <> 0 -> delta s x <> 0 /\ ~ In x done).
  - now split.
  - intros done y rest t _ Ht. steps. intros x. rewrite in_app_iff. cbn [In].
    destruct (put_cases (delta t) y 0 x) as [[_ ->]|[? ->]]; [easy|].
    intros []%Ht. intuition congruence.
  - intros t Ht x. destruct (N.eq_dec (delta t x) 0) as [|[?%Hdomain ?]%Ht]; easy.
Qed.

Lemma assume_image_false_spec s :
  ensures assume_image_false [] s (fun conflict t =>
    among (lasting t) (lasting s) /\
    forall v, agrees v (falsified s) ->
      (forall l, In l (map (image (delta s)) (arrays s "candidate")) -> v l = false) ->
      conflict = 0 /\ agrees v (falsified t)).
Proof.
  start. steps.
  for_loop (fun (_ : list N) t =>
    among (lasting t) (lasting s) /\
    forall v, agrees v (falsified s) ->
      (forall l, In l (map (image (delta s)) (arrays s "candidate")) -> v l = false) ->
      agrees v (falsified t)).
  - easy.
  - intros done k rest t Hk [Hlasts Hagrees].
    assert (Hin : In (image (delta s) k) (map (image (delta s)) (arrays s "candidate")))
      by (rewrite Hk; apply in_map, in_elt).
    steps; [| |easy].
    + split; [easy|]. intros v Hs Hfalse.
      apply (Hagrees v Hs Hfalse), true_by_negation in Hif0.
      now rewrite (Hfalse _ Hin) in Hif0 at 1.
    + use falsify_spec. intros u [Hu Hfalsify]. split; [unfold among in *; auto|].
      intros v Hs Hfalse. apply Hfalsify; [auto|]. exact (Hfalse _ Hin).
  - intros t [Hlasts Hagrees]. steps. auto.
Qed.

Lemma check_candidate_spec first last s :
  ensures check_candidate [first; last] s (fun _ t =>
    assigns_less (falsified t) (falsified s) /\ follows_in s (arrays s "candidate")).
Proof.
  start. steps. call assume_image_false_spec. intros conflict t [Hlasts Himage]. steps.
  - call propagate_spec. intros conflict' u [Hlasts' Hhints]. steps.
    call backtrack_spec. intros ? w Hw. split; [now intros l []%Hw%Hlasts'%Hlasts|].
    intros v Hv Hs. edestruct sat_or_false as [|Hfalse]; [eassumption|].
    now destruct (Himage v Hs Hfalse) as [_ []%(Hhints v Hv)].
  - call backtrack_spec. intros ? w Hw. split; [now intros l []%Hw%Hlasts|].
    intros v Hv Hs. edestruct sat_or_false as [|Hfalse]; [eassumption|].
    now destruct (Himage v Hs Hfalse).
Qed.

Lemma check_own_image_spec s :
  ensures check_own_image [] s (fun _ t =>
    assigns_less (falsified t) (falsified s) /\ follows_in s (lemma s)).
Proof.
  start. steps. for_loop (fun (_ : list N) (_ : state) => True).
  - easy.
  - intros done k rest t Hk _. steps; [|easy]. split; [easy|].
    apply follows_if_true, in_map_iff. exists k. rewrite Hk. auto using in_elt.
  - intros t _. steps. copy. intros u Hu. steps. call check_candidate_spec. now rewrite Hu.
Qed.

Lemma visit_spec s :
  achieves visit s (fun t =>
    let c := db s (locals s "slot") in
    tables t "marks" = put (tables s "marks") (locals s "slot") 1 /\
    locals t "seen" = locals s "seen" + count (endangered (delta s)) c /\
    locals t "endangered" = count (endangered (delta s)) c /\
    (locals t "satisfied" <> 0 -> In 1 (map (image (delta s)) c))).
Proof.
  start. steps.
  for_loop (fun done t =>
    locals t "endangered" = count (endangered (delta s)) done /\
    (locals t "satisfied" <> 0 -> In 1 (map (image (delta s)) done))).
  - easy.
  - intros done k rest t _ [Hcount Hsatisfied]. steps.
    rewrite count_app, count_one, Hcount, map_app, in_app_iff. split; [reflexivity|].
    fold (image (delta s) k). cbn [map In]. destruct (N.eqb_spec (image (delta s) k) 1); auto.
  - intros t [Hcount Hsatisfied]. steps. now rewrite Hcount.
Qed.

Lemma check_groups_spec occurrences mode s :
  at_most occurrences (endangered (delta s)) (db s) ->
  ensures check_groups [occurrences; mode] s (fun _ t =>
    assigns_less (falsified t) (falsified s) /\
    forall slot, db s slot <> [] -> follows_in s (db s slot)).
Proof.
  intros Hoccurrences.
  pose (settled slot := count (endangered (delta s)) (db s slot) = 0 \/ follows_in s (db s slot)).
  pose (progress := visited settled (endangered (delta s)) (db s)).
  start. steps.
  while_loop (fun t =>
    assigns_less (falsified t) (falsified s) /\ progress (tables t "marks") (locals t "seen")).
  - split; [easy|apply visited_none].
  - intros t [Hless Hprogress] _. steps.
    set (slot := item (arrays s "hints") _) in *.
    use visit_spec. intros u (Hmarks & Hseen & Hcount & Hsatisfied).
    assert (Hnext : settled slot -> progress (tables u "marks") (locals u "seen"))
      by (rewrite Hmarks, Hseen; now apply visited_one_more).
    steps.
    + split; [easy|]. apply Hnext. left. congruence.
    + copy. intros w Hw. steps. call check_candidate_spec. rewrite Hw. intros ? z [Hz Hfollows].
      steps. split; [intros l ?; auto|]. apply Hnext. right. eapply follows_from_less; eassumption.
    + split; [easy|]. apply Hnext. right. now apply follows_if_true, Hsatisfied.
  - intros t [Hless Hprogress] _. step.
    summary (fun u => progress (tables u "marks") (locals u "seen")).
    + steps; [|easy].
      for_loop (fun (_ : list N) u => progress (tables u "marks") (locals u "seen")).
      * easy.
      * intros _ slot _ u _ Hu. steps; [|easy].
        use visit_spec. intros w (Hmarks & Hseen & Hcount & Hsatisfied). steps.
        rewrite Hmarks, Hseen. apply visited_one_more; [easy..|].
        destruct Hif1; [left; congruence|right; now apply follows_if_true, Hsatisfied].
      * easy.
    + intros u Hu. steps. pass_over. split; [easy|]. intros slot Hlive.
      destruct (visited_all _ _ _ _ _ _ slot Hu Hoccurrences Hif) as [[Hzero|]|Hzero]; [|easy|];
        intros v Hv _; now apply not_endangered, Hv.
Qed.

Lemma check_witness_spec mode s : counted (db s) (tables s "counts") -> identity (delta s) ->
  ensures check_witness [mode] s (fun _ t =>
    identity (delta t) /\ among (lasting t) (lasting s) /\
    forall v, models v (db s) -> agrees v (falsified s) ->
      exists w, models w (db s) /\ sat w (lemma s)).
Proof.
  intros Hcounts Hidentity. start. steps. copy. intros t Htrail. steps.
  call set_witness_spec; [easy..|]. intros occurrences u [Hdomain Hoccurrences]. steps.
  call check_groups_spec; [easy|]. intros ? t1 [Hless1 Hclauses]. steps.
  call check_own_image_spec. intros ? t2 [Hless2 Hlemma]. steps.
  call clear_witness_spec; [apply Hdomain|]. intros ? t3 Hcleared. steps.
  copy. intros t4 ->. rewrite Htrail. split; [easy|split].
  - intros l []. split; auto.
  - intros v Hv Hagrees. destruct (apply_witness v (delta u)) as [w Hw].
    { now destruct (N.eq_dec (delta u 0) 0) as [|[]%Hdomain]. }
    exists w. split.
    + intros slot Hlive. now apply Hw, Hclauses.
    + now apply Hw, (follows_from_less _ _ _ _ _ Hless1 Hlemma).
Qed.
