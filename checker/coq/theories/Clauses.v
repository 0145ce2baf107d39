(** * What the words in the checker's containers mean

    Literals here are the dense ones of [Rules.v]. [Naming.v] ties them to the
    literals of [Semantics.v]. *)

From Coq Require Import ZifyN.
From Lrat Require Import Tactics.

(** ** Literals *)

Lemma negate_twice l : N.lxor (N.lxor l 1) 1 = l.
Proof. now rewrite N.lxor_assoc, N.lxor_nilpotent, N.lxor_0_r. Qed.

Lemma negate_variable l : N.lxor l 1 / 2 = l / 2.
Proof. rewrite <- !N.div2_div. now destruct l as [|[| |]]. Qed.

Lemma negate_sign l : N.odd (N.lxor l 1) = negb (N.odd l).
Proof. now destruct l as [|[| |]]. Qed.

Lemma variable_and_sign l : l = 2 * (l / 2) + N.b2n (N.odd l).
Proof. rewrite <- N.div2_div. apply N.div2_odd. Qed.

Record interpretation := {
  truth_of :> N -> bool;
  zero_is_false : truth_of 0 = false;
  negation : forall l, truth_of (N.lxor l 1) = negb (truth_of l) }.

Lemma one_is_true (v : interpretation) : v 1 = true.
Proof. change 1 with (N.lxor 0 1). now rewrite negation, zero_is_false. Qed.

Lemma true_by_negation (v : interpretation) l : v (N.lxor l 1) = false -> v l = true.
Proof. rewrite negation. now destruct (v l). Qed.

(** ** Clauses *)

Definition sat (v : interpretation) (c : list N) : Prop := exists l, In l c /\ v l = true.

Lemma sat_or_false v c : sat v c \/ forall l, In l c -> v l = false.
Proof.
  destruct (existsb v c) eqn:Hc; [left; now apply existsb_exists|right]. intros l Hl.
  apply not_true_is_false. intros Htrue. apply not_true_iff_false in Hc.
  apply Hc, existsb_exists. eauto.
Qed.

Lemma sat_nil v : ~ sat v [].
Proof. now intros (l & [] & _). Qed.

Lemma sat_incl v c d : incl c d -> sat v c -> sat v d.
Proof. intros Hincl (l & Hin & Hl). exists l. auto. Qed.

Lemma size_zero l : size l = 0 <-> l = [].
Proof. now destruct l. Qed.

(** The live clauses, by slot. *)
Definition database := N -> list N.

(** The empty list stands for no clause, and asks nothing of [v]. *)
Definition allows (v : interpretation) (c : list N) : Prop := c <> [] -> sat v c.
Definition models (v : interpretation) (db : database) : Prop := forall slot, allows v (db slot).
Definition consistent (db : database) : Prop := exists v, models v db.

Lemma models_put v db slot c : models v db -> allows v c -> models v (put db slot c).
Proof. intros Hdb Hc other. unfold put. now destruct (other =? slot). Qed.

(** ** Counts of literals *)

Definition count (p : N -> bool) (ls : list N) : N := size (filter p ls).

Lemma count_app p a b : count p (a ++ b) = count p a + count p b.
Proof. unfold count. now rewrite filter_app, size_app. Qed.

Lemma count_nil p : count p [] = 0.
Proof. reflexivity. Qed.

Lemma count_one p l : count p [l] = if p l then 1 else 0.
Proof. unfold count. cbn [filter]. now destruct (p l). Qed.

Lemma count_cons p l ls : count p (l :: ls) = (if p l then 1 else 0) + count p ls.
Proof. now rewrite <- count_one, <- count_app. Qed.

Lemma count_zero p ls l : count p ls = 0 -> In l ls -> p l = false.
Proof.
  intros Hzero (a & b & ->)%in_split. rewrite count_app, count_cons in Hzero.
  destruct (p l); [lia|easy].
Qed.

(** The live clauses hold at most [n] literals with the property [p]. *)
Definition at_most (n : N) (p : N -> bool) (db : database) : Prop :=
  forall slots, NoDup slots -> count p (flat_map db slots) <= n.

Lemma at_most_put n m p db slot c :
  at_most n p db -> n + count p c <= m + count p (db slot) -> at_most m p (put db slot c).
Proof.
  intros Hn Hm slots Hslots. set (others := filter (fun s => negb (s =? slot)) slots).
  assert (Hothers : count p (flat_map (put db slot c) slots) <=
                    (if in_dec N.eq_dec slot slots then count p c else 0) +
                    count p (flat_map db others)).
  { subst others. induction Hslots as [|s slots Hnew _ IH]; [easy|].
    cbn [flat_map filter]. rewrite count_app. unfold put at 1.
    destruct (N.eqb_spec s slot); cbn [negb flat_map]; rewrite ?count_app;
      destruct (in_dec _ slot slots), (in_dec _ slot (s :: slots)); cbn [In] in *;
      subst; try tauto; lia. }
  assert (Hall : NoDup (slot :: others)).
  { constructor; [|now apply NoDup_filter]. unfold others. now rewrite filter_In, N.eqb_refl. }
  apply Hn in Hall. cbn [flat_map] in Hall. rewrite count_app in Hall. destruct (in_dec _ _ _); lia.
Qed.

Definition counted (db : database) (counts : N -> N) : Prop :=
  forall l, at_most (counts l) (N.eqb l) db.

Definition free_from (top : N) (db : database) : Prop := forall slot, top <= slot -> db slot = [].

(** ** Partial assignments, as tables of the false literals *)

Definition agrees (v : interpretation) (falsified : N -> N) : Prop :=
  forall l, falsified l <> 0 -> v l = false.

Definition blank (falsified : N -> N) : Prop := forall l, falsified l <> 0 -> l = 0.

(** The literal will still be false after backtracking. *)
Definition lasts (falsified : N -> N) (trail : list N) (l : N) : Prop :=
  falsified l <> 0 /\ ~ In l trail.

Definition among (P Q : N -> Prop) : Prop := forall l, P l -> Q l.

Lemma lasts_falsify falsified trail l :
  among (lasts (put falsified l 1) (trail ++ [l])) (lasts falsified trail).
Proof.
  intros k. unfold lasts. rewrite in_app_iff. cbn [In].
  destruct (put_cases falsified l 1 k) as [[-> _]|[_ ->]]; tauto.
Qed.

(** ** Witnesses *)

Definition image (delta : N -> N) (l : N) : N := N.lxor l (delta (l / 2)).

Definition endangered (delta : N -> N) (l : N) : bool :=
  negb (image delta l =? l) && negb (image delta l =? 1).

Definition identity (delta : N -> N) : Prop := forall x, delta x = 0.

(** Giving each literal the value of its image turns one interpretation into another. *)
Lemma apply_witness (v : interpretation) delta : delta 0 = 0 ->
  exists w, forall c, sat v (map (image delta) c) -> sat w c.
Proof.
  intros Hzero. unshelve eexists (Build_interpretation (fun l => v (image delta l)) _ _).
  - cbv beta. unfold image. change (0 / 2) with 0. rewrite Hzero. apply zero_is_false.
  - intros l. cbv beta. rewrite <- negation. unfold image. f_equal.
    now rewrite negate_variable, !N.lxor_assoc, (N.lxor_comm 1).
  - intros c (k & (l & <- & Hin)%in_map_iff & Hl). now exists l.
Qed.

Lemma not_endangered v delta c :
  count (endangered delta) c = 0 -> sat v c -> sat v (map (image delta) c).
Proof.
  intros Hzero (l & Hin & Hl). exists (image delta l). split; [now apply in_map|].
  apply (count_zero _ _ l) in Hzero; [|easy]. unfold endangered in Hzero.
  destruct (N.eqb_spec (image delta l) l) as [->|]; [easy|].
  destruct (N.eqb_spec (image delta l) 1) as [->|]; [apply one_is_true|easy].
Qed.

Definition of_variables (xs : list N) (p : N -> bool) (l : N) : bool :=
  p l && existsb (N.eqb (l / 2)) xs.

Lemma count_weaken (p q : N -> bool) ls :
  (forall l, p l = true -> q l = true) -> count p ls <= count q ls.
Proof.
  intros Hpq. induction ls as [|l ls IH]; [easy|]. rewrite !count_cons. specialize (Hpq l).
  destruct (p l), (q l); lia.
Qed.

Lemma at_most_no_variable p db : at_most 0 (of_variables [] p) db.
Proof.
  intros slots _. induction (flat_map db slots) as [|l ls IH]; [easy|].
  rewrite count_cons. unfold of_variables at 1. now rewrite andb_false_r.
Qed.

Lemma at_most_one_more_variable db counts p xs x n :
  counted db counts -> at_most n (of_variables xs p) db ->
  at_most (n + (if p (2 * x) then counts (2 * x) else 0) +
               (if p (2 * x + 1) then counts (2 * x + 1) else 0)) (of_variables (xs ++ [x]) p) db.
Proof.
  intros Hcounts Hn slots Hslots. specialize (Hn slots Hslots).
  pose proof (Hcounts (2 * x) slots Hslots). pose proof (Hcounts (2 * x + 1) slots Hslots).
  set (part l ls := if p l then count (N.eqb l) ls else 0).
  assert (Hsplit : forall ls, count (of_variables (xs ++ [x]) p) ls <=
                   count (of_variables xs p) ls + part (2 * x) ls + part (2 * x + 1) ls).
  { clear. unfold part. induction ls as [|l ls IH]; [apply N.le_0_l|]. rewrite !count_cons.
    revert IH. generalize (count (of_variables (xs ++ [x]) p) ls) (count (of_variables xs p) ls).
    intros a b IH. unfold of_variables. rewrite existsb_app. cbn [existsb]. rewrite orb_false_r.
    destruct (N.eqb_spec (l / 2) x) as [Hx|_].
    - assert (l = 2 * x \/ l = 2 * x + 1) as [-> | ->] by lia; clear Hx;
        rewrite N.eqb_refl, orb_true_r, andb_true_r; destruct (p (2 * x)), (p (2 * x + 1)); lia.
    - rewrite orb_false_r. destruct (p (2 * x)), (p (2 * x + 1)); lia. }
  specialize (Hsplit (flat_map db slots)). unfold part in Hsplit.
  destruct (p (2 * x)), (p (2 * x + 1)); lia.
Qed.

(** Distinct marked slots, which all satisfy [P], hold [seen] literals with the property [p]. *)
Definition visited (P : N -> Prop) (p : N -> bool) (db : database) (marks : N -> N) (seen : N) :=
  exists slots, NoDup slots /\ (forall s, In s slots -> marks s <> 0 /\ P s) /\
                seen = count p (flat_map db slots).

Lemma visited_none P p db marks : visited P p db marks 0.
Proof. exists []. now repeat split; try constructor. Qed.

Lemma visited_one_more (P : N -> Prop) p db marks seen slot :
  visited P p db marks seen -> marks slot = 0 -> P slot ->
  visited P p db (put marks slot 1) (seen + count p (db slot)).
Proof.
  intros (slots & Hdistinct & Hslots & ->) Hnew HP. exists (slot :: slots). split; [|split].
  - constructor; [|easy]. now intros []%Hslots.
  - intros s [<-|[]%Hslots]; [now rewrite put_same|]. unfold put. now destruct (s =? slot).
  - cbn [flat_map]. rewrite count_app. lia.
Qed.

(** Once all occurrences have been seen, no other clause can have one. *)
Lemma visited_all (P : N -> Prop) p db marks seen n slot :
  visited P p db marks seen -> at_most n p db -> n <= seen -> P slot \/ count p (db slot) = 0.
Proof.
  intros (slots & Hdistinct & Hslots & ->) Hn Hseen.
  destruct (in_dec N.eq_dec slot slots) as [[]%Hslots|Hnew]; [now left|right].
  specialize (Hn (slot :: slots) (NoDup_cons _ Hnew Hdistinct)). cbn [flat_map] in Hn.
  rewrite count_app in Hn. lia.
Qed.
