(** * From the files to the live clauses *)

From Lrat Require Import Semantics Encoding Tactics Clauses Naming Rules Claims.
From Lrat Require Import PropagationCorrect WitnessCorrect RulesCorrect.

Notation names s := (arrays s "names").
Notation file s := (rows s "files").

Definition satisfies_all (u : valuation) (f : formula) : Prop := forall c, In c f -> satisfies u c.

Lemma receive_names_spec s : ensures receive_names [] s (fun _ t => distinct_names (names t)).
Proof.
  start. steps.
  for_loop (fun done t => exists number,
    forall x, x < size done -> number (item done x) = x /\ item done x < locals t "least").
  - exists (fun x => x). change (size []) with 0. lia.
  - intros done name rest t _ [number Hnumber]. steps. exists (put number name (size done)).
    intros x. rewrite size_app. change (size [name]) with 1. intros Hx.
    assert (x = size done \/ x < size done) as [->|Hold] by lia.
    + rewrite item_middle. cbn [hd]. rewrite put_same. lia.
    + rewrite item_app_left by easy. apply Hnumber in Hold. rewrite put_other; lia.
  - intros t [number Hnumber]. exists number. apply Hnumber.
Qed.

Lemma next_clause_spec f done k position s :
  encodes (file s k) f -> read_up_to f position done -> position < size (file s k) ->
  ensures next_clause [k; position] s (fun next t =>
    exists c, read_up_to f next (done ++ [c]) /\
      Forall2 (renames (names s)) c (arrays t "literals")).
Proof.
  intros Hfile Hread Hmore.
  destruct (read_more _ _ _ _ Hfile Hread Hmore) as (c & Hproper & Hnext & Hitem). start. steps.
  while_loop (fun t => exists a b,
    c = a ++ b /\ locals t "position" = position + size (map code a) /\
    Forall2 (renames (names s)) a (arrays t "literals")).
  - exists [], c. now rewrite N.add_0_r.
  - intros t (a & b & Hc & Hposition & Ha). specialize (Hitem a b Hc).
    rewrite <- Hposition in Hitem.
    rewrite Hitem. destruct b as [|l b]; [easy|]. intros _. do 5 step. rewrite Hitem. cbn [map hd].
    pass_over. steps. exists (a ++ [l]), b. split; [now rewrite <- app_assoc|split].
    + now rewrite Hposition, map_app, size_app, N.add_assoc.
    + apply Forall2_app; [easy|]. constructor; [|easy]. apply renames_intro; lia.
  - intros t (a & b & Hc & Hposition & Ha). rewrite Hposition, (Hitem a b Hc). intros Hzero.
    destruct b as [|l b].
    + rewrite app_nil_r in Hc. subst a. steps. rewrite Hposition. eauto.
    + subst c. now apply Forall_elt, code_proper in Hproper.
Qed.

(** Proves a [ForEachClause] over the formula of [Hfile : encodes _ f], by the invariant
    [P done]. It leaves the start, the body for the clause [c], and the rest. *)
Ltac each_clause Hfile P :=
  lazymatch type of Hfile with encodes _ ?f =>
    while_loop (fun t => exists done, read_up_to f (locals t "position") done /\ P done t);
    [ exists []; split; [apply read_nothing|]
    | intros t (done & Hread & Hdone) Hmore; step; call (next_clause_spec f done); [assumption..|];
      intros next t' (c & Hnext & Hc)
    | intros t (done & Hread & Hdone) Hend; apply (read_all _ _ _ _ Hfile Hread) in Hend as -> ]
  end.

Lemma drop_repeats_spec s : blank (falsified s) ->
  ensures drop_repeats [] s (fun _ t =>
    blank (falsified t) /\ forall v, sat v (arrays s "literals") -> sat v (lemma t)).
Proof.
  intros Hblank. start. steps. call assume_false_spec; [easy|].
  intros ? t (Hlasts & _ & _ & Hsat & _). steps. call backtrack_spec. intros ? u Hu.
  split; [|easy]. now intros l [?%Hblank _]%Hu%Hlasts.
Qed.

Lemma load_spec f k s : encodes (file s k) f -> at_rest s ->
  ensures load [k] s (fun _ t =>
    at_rest t /\ file t = put (file s) k [] /\
    forall u v, corresponds (names s) u v -> satisfies_all u f -> models v (db s) ->
      models v (db t)).
Proof.
  intros Hfile Hs. start. steps.
  each_clause Hfile (fun (_ : formula) t =>
    at_rest t /\
    forall u v, corresponds (names s) u v -> satisfies_all u f -> models v (db s) ->
      models v (db t)).
  - easy.
  - destruct Hdone as [Ht Hmodels]. steps. call drop_repeats_spec; [easy|].
    intros ? w [Hblank Hsat]. step.
    summary (fun z => forall v, sat v (lemma w) -> sat v (lemma z)).
    { steps; [|easy]. intros v. apply sat_incl, incl_appl, incl_refl. }
    intros z Hz. steps. call store_spec; [easy|]. intros ? y [Hy Hdb].
    exists (done ++ [c]). split; [easy|split; [easy|]]. intros u v Huv Hu Hv. rewrite Hdb.
    apply models_put; [eauto|]. intros _. apply Hz, Hsat, (renamed_clause _ _ _ _ _ Huv Hc).
    eauto using read_last.
  - now steps.
Qed.

(** The containers that must be as they are at the start of the program. *)
Notation untouched s :=
  (db s = (fun _ => []) /\ rows s "kept" = (fun _ => []) /\ falsified s = (fun _ => 0) /\
   delta s = (fun _ => 0) /\ tables s "values" = (fun _ => 0)).

Lemma prepare_spec s : untouched s ->
  ensures prepare [] s (fun _ t => at_rest t /\ distinct_names (names t)).
Proof.
  intros (Hdb & _ & Hfalsified & Hdelta & _). start. steps. call receive_names_spec.
  intros ? t Ht. steps. rewrite Hdb, Hfalsified, Hdelta. repeat split; [| |easy].
  - intros l slots _. induction slots; [apply N.le_0_l|easy].
  - intros l. unfold put. now destruct (N.eqb_spec l 0).
Qed.
