(** * A value for every literal

    Small literals index a primitive array. The others, which only formulas
    with sparse or very many variables have, go to a trie. *)

From Coq Require Import Uint63 PArray.
From Lrat Require Import Semantics Trie.
Local Open Scope uint63_scope.

Record litmap (A : Type) := {
  dense : array A;
  limit : int;
  sparse : trie A;
  initial : A;
  limit_length : limit = length dense;
}.
Arguments dense {A}.
Arguments limit {A}.
Arguments sparse {A}.
Arguments initial {A}.

Section Operations.
Context {A : Type}.
Implicit Type m : litmap A.

(** [value] everywhere, with an array for the literals below [n]. *)
Definition constant (n : int) (value : A) : litmap A :=
  let dense := make n value in Build_litmap A dense (length dense) Empty value eq_refl.

Definition lookup m (l : literal) : A :=
  if l <? limit m then (dense m).[l]
  else match Trie.find l (sparse m) with Some value => value | None => initial m end.

Definition update m (l : literal) (value : A) : litmap A :=
  if l <? limit m then
    Build_litmap A (dense m).[l <- value] (limit m) (sparse m) (initial m)
      (eq_trans (limit_length A m) (eq_sym (length_set _ _ _ _)))
  else
    Build_litmap A (dense m) (limit m) (Trie.add l value (sparse m)) (initial m)
      (limit_length A m).

(** Like [update] with the initial value, but gives memory back. *)
Definition reset m (l : literal) : litmap A :=
  if l <? limit m then update m l (initial m)
  else Build_litmap A (dense m) (limit m) (Trie.remove l (sparse m)) (initial m) (limit_length A m).

Lemma lookup_constant n value l : lookup (constant n value) l = value.
Proof. unfold lookup. cbn. rewrite get_make. now destruct (_ <? _). Qed.

Lemma lookup_update m l value k :
  lookup (update m l value) k = if k =? l then value else lookup m k.
Proof.
  unfold lookup, update. destruct (l <? limit m) eqn:Hl; cbn.
  - destruct (eqb_reflect k l) as [->|].
    + rewrite Hl. apply get_set_same. now rewrite <- limit_length.
    + now rewrite get_set_other by auto.
  - rewrite Trie.find_add. destruct (eqb_reflect k l) as [->|]; [now rewrite Hl|reflexivity].
Qed.

Lemma lookup_reset m l k : lookup (reset m l) k = if k =? l then initial m else lookup m k.
Proof.
  unfold reset. destruct (l <? limit m) eqn:Hl; [apply lookup_update|]. unfold lookup. cbn.
  rewrite Trie.find_remove. destruct (eqb_reflect k l) as [->|]; [now rewrite Hl|reflexivity].
Qed.

End Operations.
