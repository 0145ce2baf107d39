(** * Hash tables with 63-bit keys

    A primitive array of tries. The array has a fixed length, and primitive
    arrays end at about four million cells; the tries take whatever is beyond
    that, or collides, in logarithmic time.

    Primitive arrays are persistent, and cheap as long as only the newest
    version is used. The checker never goes back to an older table. *)

From Coq Require Import List ZArith Lia Uint63 ZifyBool ZifyUint63 PArray.
From Lrat Require Import Trie.
Local Open Scope uint63_scope.

Record table (A : Type) := {
  buckets : array (trie A);
  width : int;
  width_length : width = length buckets;
  width_positive : (0 <? width) = true;
}.
Arguments buckets {A}.
Arguments width {A}.

Definition at_least_one (n : int) : int := if 1 <=? n then n else 1.

Section Operations.
Context {A : Type}.
Implicit Type t : table A.

Lemma make_positive n : (0 <? length (make (at_least_one n) (@Empty A))) = true.
Proof.
  rewrite length_make. destruct (_ <=? _); [|reflexivity].
  unfold at_least_one. destruct (1 <=? n) eqn:?; lia.
Qed.

(** An odd [n] spreads keys best. *)
Definition empty (n : int) : table A :=
  let buckets := make (at_least_one n) Empty in
  Build_table A buckets (length buckets) eq_refl (make_positive n).

Definition bucket k t : trie A := (buckets t).[k mod width t].

Definition replace_bucket k (b : trie A) t : table A :=
  Build_table A (buckets t).[k mod width t <- b] (width t)
    (eq_trans (width_length A t) (eq_sym (length_set _ _ _ _))) (width_positive A t).

Definition find k t : option A := Trie.find k (bucket k t).
Definition add k value t : table A := replace_bucket k (Trie.add k value (bucket k t)) t.
Definition remove k t : table A := replace_bucket k (Trie.remove k (bucket k t)) t.

Definition collect t (cursor : int * list (int * A)) : int * list (int * A) :=
  let (i, rest) := cursor in (i + 1, Trie.bindings (buckets t).[i] rest).

Definition bindings t : list (int * A) :=
  snd (N.iter (Z.to_N (to_Z (width t))) (collect t) (0, nil)).

Lemma slot_in_range k t : (k mod width t <? width t) = true.
Proof.
  apply ltb_spec. rewrite mod_spec. apply Z.mod_pos_bound.
  pose proof (width_positive A t). lia.
Qed.

Lemma find_empty k n : find k (empty n) = None.
Proof. unfold find, bucket. cbn [empty buckets]. now rewrite get_make. Qed.

Lemma find_replace_bucket j k b result t :
  (forall i, Trie.find i b = if i =? k then result else Trie.find i (bucket k t)) ->
  find j (replace_bucket k b t) = if j =? k then result else find j t.
Proof.
  unfold find, bucket. cbn [replace_bucket buckets width]. intros Hb.
  destruct (eqb_reflect (k mod width t) (j mod width t)) as [<-|Hapart].
  - rewrite get_set_same; [apply Hb|]. rewrite <- width_length. apply slot_in_range.
  - rewrite get_set_other by exact Hapart. destruct (eqb_reflect j k); congruence.
Qed.

Lemma find_add j k value t : find j (add k value t) = if j =? k then Some value else find j t.
Proof. apply find_replace_bucket. intro. apply Trie.find_add. Qed.

Lemma find_remove j k t : find j (remove k t) = if j =? k then None else find j t.
Proof. apply find_replace_bucket. intro. apply Trie.find_remove. Qed.

Lemma collect_complete k value t n :
  find k t = Some value -> (Z.of_N n <= to_Z (width t))%Z ->
  let (i, found) := N.iter n (collect t) (0, nil) in
  to_Z i = Z.of_N n /\ ((to_Z (k mod width t) < Z.of_N n)%Z -> In (k, value) found).
Proof.
  unfold find, bucket. generalize (k mod width t) as slot. intros slot Hfind.
  induction n as [|n IH] using N.peano_ind; intros Hn.
  - split; [reflexivity|lia].
  - rewrite N.iter_succ. destruct (N.iter n _ _) as [i found].
    destruct IH as [Hi Hfound]; [lia|]. split; [clear Hfound; lia|].
    intros Hslot. apply Trie.bindings_complete.
    destruct (eqb_reflect slot i) as [<-|]; [now left|]. right. apply Hfound. clear Hfound. lia.
Qed.

Lemma bindings_complete k value t : find k t = Some value -> In (k, value) (bindings t).
Proof.
  intros Hfind. unfold bindings.
  pose proof (collect_complete k value t (Z.to_N (to_Z (width t))) Hfind) as Hcollect.
  rewrite Z2N.id in Hcollect by apply to_Z_bounded.
  destruct (N.iter _ _ _). apply Hcollect; [reflexivity|]. apply ltb_spec, slot_in_range.
Qed.

End Operations.
