(** * Transformations

    The steps keep the live clauses satisfiable, and each clause of the target contains one. *)

From Lrat Require Import Semantics Tactics Clauses Naming Rules Claims.
From Lrat Require Import PropagationCorrect WitnessCorrect RulesCorrect LoadingCorrect.

Lemma require_live_spec f k s : encodes (file s k) f -> blank (falsified s) ->
  ensures require_live [k] s (fun _ _ =>
    forall u v, corresponds (names s) u v -> models v (db s) -> satisfies_all u f).
Proof.
  intros Hfile Hs. start.
  each_clause Hfile (fun done t =>
    blank (falsified t) /\
    forall u v, corresponds (names s) u v -> models v (db s) -> satisfies_all u done);
      [easy| |easy].
  destruct Hdone as [Hblank Hdone]. steps. call assume_false_spec; [easy|].
  intros ? w (Hlasts & Hfalse & Hincl & _). steps. rewrite size_zero in Hif.
  for_loop (fun seen (_ : state) => forall l, In l seen -> falsified w l <> 0).
  - easy.
  - intros seen l rest x _ Hseen. steps. intros m [|[<-|[]]]%in_app_or; auto.
  - intros x Hall. steps. call backtrack_spec. intros ? z Hz. steps.
    exists (done ++ [c]). split; [easy|split; [now intros l [?%Hblank _]%Hz%Hlasts|]].
    intros u v Huv Hv other [|[<-|[]]]%in_app_or; [now apply (Hdone u v)|].
    apply (renamed_clause _ _ _ _ _ Huv Hc). destruct (Hv _ Hif) as (l & Hin & Hl).
    destruct (Hfalse l (Hall l Hin)) as [->|]; [now rewrite zero_is_false in Hl|]. exists l. auto.
Qed.

Lemma check_transformation_spec f target s :
  encodes (file s 0) f -> encodes (file s 2) target -> untouched s ->
  ensures check_transformation [] s (fun _ _ => satisfiable f -> satisfiable target).
Proof.
  intros Hf Htarget Hs. start. steps. call prepare_spec; [easy|]. intros ? t [Ht Hnames]. steps.
  call (load_spec f); [easy..|]. intros ? t0 (Ht0 & Hfiles & Hload). steps.
  assert (Hloaded : satisfiable f -> consistent (db t0)).
  { intros [u Hu]. destruct (valuation_to_interpretation (names t) u) as [v Huv].
    exists v. apply (Hload u); [easy..|]. now rewrite (proj1 Hs). }
  call follow_proof_spec; [easy|]. intros refuted w (Hw & _ & Hsteps). steps.
  - call (require_live_spec target); [now rewrite Hfiles|easy|].
    intros ? ? Hlive [_ [v Hv]]%Hloaded%Hsteps.
    destruct (interpretation_to_valuation _ v Hnames) as [u Huv]. exists u. now apply (Hlive u v).
  - now intros []%Hloaded%Hsteps.
Qed.
