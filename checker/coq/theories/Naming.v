(** * The literals of a file, and the checker's numbers for them

    The checker knows a variable by its position in a list of names. A valuation of the
    names gives an interpretation of the numbers. If no name is listed twice, the converse
    holds too. *)

From Coq Require Import ZArith ZifyN Uint63.
From Lrat Require Import Semantics Dimacs Encoding Tactics Clauses.

Lemma code_injective l k : code l = code k -> l = k.
Proof.
  unfold code. intros. apply to_Z_inj. pose proof (to_Z_bounded l). pose proof (to_Z_bounded k).
  lia.
Qed.

Lemma code_variable l : code (variable l) = code l / 2.
Proof.
  unfold code, variable. rewrite lsr_spec. change (2 ^ to_Z 1)%Z with 2%Z.
  pose proof (to_Z_bounded l). lia.
Qed.

Lemma code_sign l : is_positive l = negb (N.odd (code l)).
Proof.
  pose proof (is_even_spec l) as Heven. pose proof (variable_and_sign (code l)) as Hcode.
  pose proof (to_Z_bounded l). unfold is_positive.
  destruct (is_even l), (N.odd (code l)); try easy; unfold code in Hcode; cbn [N.b2n] in Hcode; lia.
Qed.

Lemma code_proper l : proper l -> code l <> 0.
Proof.
  intros [Hl _] Hzero. pose proof (code_variable l) as Hvariable. rewrite Hzero in Hvariable.
  unfold code in Hvariable. lia.
Qed.

(** The checker's literal [d] stands for the literal [l] of a file. *)
Definition renames (names : list N) (l : literal) (d : N) : Prop :=
  0 < d / 2 < size names /\ item names (d / 2) = code l / 2 /\ N.odd d = N.odd (code l).

Lemma renames_intro names l x : 0 < x < size names -> item names x = code l / 2 ->
  renames names l (2 * x + (code l - 2 * (code l / 2))).
Proof.
  intros Hx Hname. unfold renames. replace ((2 * x + _) / 2) with x by lia. repeat split; try easy.
  pose proof (variable_and_sign (code l)).
  replace (code l - _) with (N.b2n (N.odd (code l))) by lia.
  rewrite N.add_comm, N.odd_add_mul_2. now destruct (N.odd (code l)).
Qed.

Lemma renames_one_literal names l k d : renames names l d -> renames names k d -> l = k.
Proof.
  intros (_ & ? & ?) (_ & ? & ?). apply code_injective.
  rewrite (variable_and_sign (code l)), (variable_and_sign (code k)). congruence.
Qed.

Definition corresponds (names : list N) (u : valuation) (v : interpretation) : Prop :=
  forall l d, renames names l d -> holds u l <-> v d = true.

Lemma corresponds_intro names u (v : interpretation) :
  (forall l d, renames names l d -> v d = xorb (u (variable l)) (N.odd d)) -> corresponds names u v.
Proof.
  intros Hv l d Hd. unfold holds. rewrite (Hv l d Hd), code_sign. destruct Hd as (_ & _ & ->).
  now destruct (u (variable l)), (N.odd (code l)).
Qed.

Lemma interpretation_of (value : N -> bool) :
  exists v : interpretation, forall d, 0 < d / 2 -> v d = xorb (value (d / 2)) (N.odd d).
Proof.
  unshelve eexists
    (Build_interpretation (fun d => xorb ((0 <? d / 2) && value (d / 2)) (N.odd d)) _ _).
  - reflexivity.
  - intros l. cbv beta. now rewrite negate_variable, negate_sign, negb_xorb_r.
  - intros d Hd%N.ltb_lt. cbn [truth_of]. now rewrite Hd.
Qed.

Lemma valuation_to_interpretation names u : exists v, corresponds names u v.
Proof.
  destruct (interpretation_of (fun x => u (of_Z (Z.of_N (item names x))))) as [v Hv].
  exists v. apply corresponds_intro. intros l d (Hd & Hname & _).
  rewrite Hv, Hname, <- code_variable by easy. unfold code.
  now rewrite Z2N.id, of_to_Z by apply to_Z_bounded.
Qed.

Definition distinct_names (names : list N) : Prop :=
  exists number, forall x, x < size names -> number (item names x) = x.

Lemma interpretation_to_valuation names v : distinct_names names -> exists u, corresponds names u v.
Proof.
  intros [number Hnumber]. exists (fun x => v (2 * number (code x))). apply corresponds_intro.
  intros l d (Hd & Hname & _). rewrite code_variable, <- Hname, Hnumber by easy.
  rewrite (variable_and_sign d) at 1. destruct (N.odd d); cbn [N.b2n].
  - rewrite xorb_true_r, <- negation. f_equal. now destruct (d / 2).
  - now rewrite xorb_false_r, N.add_0_r.
Qed.

Lemma Forall2_in_left {A B} (R : A -> B -> Prop) xs ys x :
  Forall2 R xs ys -> In x xs -> exists y, In y ys /\ R x y.
Proof. induction 1 as [|? y ? ? ? _ IH]; [easy|]. intros [<-|(? & ? & ?)%IH]; cbn; eauto. Qed.

Lemma Forall2_in_right {A B} (R : A -> B -> Prop) xs ys y :
  Forall2 R xs ys -> In y ys -> exists x, In x xs /\ R x y.
Proof. induction 1 as [|x ? ? ? ? _ IH]; [easy|]. intros [<-|(? & ? & ?)%IH]; cbn; eauto. Qed.

Lemma renamed_clause names u v c ds :
  corresponds names u v -> Forall2 (renames names) c ds -> satisfies u c <-> sat v ds.
Proof.
  intros Huv Hc. split.
  - intros (l & (d & ? & Hd)%(Forall2_in_left _ _ _ _ Hc) & ?). exists d.
    now rewrite <- (Huv l d Hd).
  - intros (d & (l & ? & Hd)%(Forall2_in_right _ _ _ _ Hc) & ?). exists l. now rewrite (Huv l d Hd).
Qed.

(** ** Walking through an encoded formula *)

Definition encodes (words : list N) (f : formula) : Prop :=
  words = encode f /\ Forall (Forall proper) f.

Lemma encodes_denoted r file f : denotes r file f -> encodes (encode f) f.
Proof. now intros [? ? ? ? ? ? ? ? _ _ _ _ _ _ _ [] _]. Qed.

Lemma encodes_assumed argument units : assumes argument units -> encodes (encode units) units.
Proof.
  intros (ls & _ & Hls & ->). split; [easy|]. apply Forall_map. revert Hls. apply Forall_impl. auto.
Qed.

Lemma encode_app f g : encode (f ++ g) = encode f ++ encode g.
Proof. apply flat_map_app. Qed.

(** The clauses [done] are those before the position. *)
Definition read_up_to (f : formula) (position : N) (done : formula) : Prop :=
  exists rest, f = done ++ rest /\ position = size (encode done).

Lemma read_nothing f : read_up_to f 0 [].
Proof. now exists f. Qed.

Lemma read_all words f position done :
  encodes words f -> read_up_to f position done -> size words <= position -> done = f.
Proof.
  intros [-> _] ([|c rest] & -> & ->); [now rewrite app_nil_r|].
  rewrite encode_app. cbn [encode flat_map]. rewrite !size_app. change (size [0]) with 1. lia.
Qed.

Lemma read_last f position done c : read_up_to f position (done ++ [c]) -> In c f.
Proof. intros (rest & -> & _). auto using in_or_app, in_elt. Qed.

Lemma item_app_right a b i : item (a ++ b) (size a + i) = item b i.
Proof. unfold item, size. now rewrite N2Nat.inj_add, Nat2N.id, app_nth2_plus. Qed.

Lemma item_app_left a b i : i < size a -> item (a ++ b) i = item a i.
Proof. unfold item, size. intros. apply app_nth1. lia. Qed.

Lemma item_middle a b : item (a ++ b) (size a) = hd 0 b.
Proof. rewrite <- (N.add_0_r (size a)), item_app_right. now destruct b. Qed.

Lemma read_more words f position done :
  encodes words f -> read_up_to f position done -> position < size words ->
  exists c, Forall proper c /\ read_up_to f (position + size (map code c) + 1) (done ++ [c]) /\
    forall a b, c = a ++ b -> item words (position + size (map code a)) = hd 0 (map code b).
Proof.
  intros [-> Hproper] ([|c rest] & -> & ->); [rewrite app_nil_r; lia|]. intros _. exists c.
  split; [|split].
  - now apply Forall_elt in Hproper.
  - exists rest. rewrite <- app_assoc, encode_app. cbn [encode flat_map].
    now rewrite app_nil_r, !size_app, N.add_assoc.
  - intros a b ->. rewrite encode_app, item_app_right. cbn [encode flat_map].
    rewrite map_app, <- !app_assoc, item_middle. now destruct b.
Qed.
