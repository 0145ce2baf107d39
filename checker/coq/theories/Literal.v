(** * Negating a literal, and making one true *)

From Coq Require Import Bool List ZArith Uint63.
From Lrat Require Import Semantics.
Local Open Scope uint63_scope.

Definition negate (l : literal) : literal := l lxor 1.

Lemma variable_negate l : variable (negate l) = variable l.
Proof.
  apply to_Z_inj. unfold variable, negate.
  rewrite !lsr_spec, lxor_spec', <- !Z.shiftr_div_pow2, Z.shiftr_lxor by easy.
  apply Z.lxor_0_r.
Qed.

Lemma is_positive_negate l : is_positive (negate l) = negb (is_positive l).
Proof.
  unfold is_positive, negate. rewrite !is_even_bit, lxor_spec.
  now destruct (bit l 0).
Qed.

Lemma literal_ext l m :
  variable l = variable m -> is_positive l = is_positive m -> l = m.
Proof.
  unfold variable, is_positive. rewrite !is_even_bit. intros Hvariable Hsign.
  rewrite (bit_split l), (bit_split m), Hvariable.
  now destruct (bit l 0), (bit m 0).
Qed.

Lemma negate_twice l : negate (negate l) = l.
Proof.
  apply literal_ext; [now rewrite !variable_negate|].
  rewrite !is_positive_negate. apply negb_involutive.
Qed.

Lemma holds_negate v l : holds v (negate l) <-> ~ holds v l.
Proof.
  unfold holds. rewrite variable_negate, is_positive_negate.
  destruct (v (variable l)), (is_positive l); simpl; intuition congruence.
Qed.

Lemma holds_dec v l : holds v l \/ ~ holds v l.
Proof. unfold holds. destruct (bool_dec (v (variable l)) (is_positive l)); auto. Qed.

Lemma satisfies_dec v c : satisfies v c \/ ~ satisfies v c.
Proof.
  unfold satisfies. rewrite <- Exists_exists.
  induction c as [|l c IH]; [rewrite Exists_nil | rewrite Exists_cons].
  - tauto.
  - destruct (holds_dec v l); tauto.
Qed.

(** [v], changed so that [pivot] holds. *)
Definition force (v : valuation) (pivot : literal) : valuation :=
  fun x => if x =? variable pivot then is_positive pivot else v x.

Lemma force_pivot v pivot : holds (force v pivot) pivot.
Proof. unfold holds, force. now rewrite eqb_refl. Qed.

Lemma force_other v pivot l :
  l <> negate pivot -> holds v l -> holds (force v pivot) l.
Proof.
  unfold holds, force. intros Hother Hl.
  destruct (variable l =? variable pivot) eqn:Hsame; [|exact Hl].
  apply eqb_correct in Hsame.
  destruct (bool_dec (is_positive pivot) (is_positive l)) as [|Hsign]; [easy|].
  contradict Hother. apply literal_ext.
  - now rewrite variable_negate.
  - rewrite is_positive_negate. now destruct (is_positive pivot), (is_positive l).
Qed.
