(** * Maps from 63-bit keys

    A branch tests one bit of the key. A leaf is split only when a second key
    reaches it, on a bit where the two differ, so the size of a trie follows
    the number of its keys and not their magnitude. *)

From Coq Require Import Bool List ZArith Lia Uint63.
Local Open Scope uint63_scope.

Lemma eqb_reflect (i j : int) : reflect (i = j) (i =? j).
Proof. apply iff_reflect. symmetry. apply Uint63.eqb_spec. Qed.

Definition differing_bit (i j : int) : int := tail0 (i lxor j).

Lemma differing_bit_differs i j :
  i <> j -> bit j (differing_bit i j) = negb (bit i (differing_bit i j)).
Proof.
  intros Hdistinct.
  assert (Hset : bit (i lxor j) (differing_bit i j) = true).
  { destruct (tail0_spec (i lxor j)) as (odd & _ & Hodd).
    - enough (to_Z (i lxor j) <> 0%Z) by (pose proof (to_Z_bounded (i lxor j)); lia).
      rewrite lxor_spec', Z.lxor_eq_0_iff. auto using to_Z_inj.
    - unfold differing_bit. rewrite bitE, Hodd, Z.mul_pow2_bits, Z.sub_diag by apply to_Z_bounded.
      apply Z.testbit_odd_0. }
  rewrite lxor_spec in Hset. now destruct (bit i _), (bit j _).
Qed.

Inductive trie (A : Type) :=
| Empty
| Leaf (key : int) (value : A)
| Branch (position : int) (set unset : trie A).
Arguments Empty {A}.
Arguments Leaf {A}.
Arguments Branch {A}.

Section Operations.
Context {A : Type}.
Implicit Type t : trie A.

Fixpoint find k t : option A :=
  match t with
  | Empty => None
  | Leaf key value => if k =? key then Some value else None
  | Branch p set unset => if bit k p then find k set else find k unset
  end.

Fixpoint add k value t : trie A :=
  match t with
  | Empty => Leaf k value
  | Leaf key _ =>
      if k =? key then Leaf k value
      else
        let p := differing_bit k key in
        if bit k p then Branch p (Leaf k value) t else Branch p t (Leaf k value)
  | Branch p set unset =>
      if bit k p then Branch p (add k value set) unset else Branch p set (add k value unset)
  end.

(** [Branch], unless at most one leaf is left. Testing the bit again spares
    tries an invariant. *)
Definition prune p (set unset : trie A) : trie A :=
  match set, unset with
  | Empty, Empty => Empty
  | Leaf key _, Empty => if bit key p then set else Empty
  | Empty, Leaf key _ => if bit key p then Empty else unset
  | _, _ => Branch p set unset
  end.

Fixpoint remove k t : trie A :=
  match t with
  | Empty => Empty
  | Leaf key _ => if k =? key then Empty else t
  | Branch p set unset =>
      if bit k p then prune p (remove k set) unset else prune p set (remove k unset)
  end.

(** The bindings of [t], in front of [rest]. *)
Fixpoint bindings t (rest : list (int * A)) : list (int * A) :=
  match t with
  | Empty => rest
  | Leaf key value => (key, value) :: rest
  | Branch _ set unset => bindings set (bindings unset rest)
  end.

Local Ltac cases :=
  repeat (cbn [find negb] in *; subst;
    match goal with
    | |- context [?i =? ?j] => destruct (eqb_reflect i j)
    | |- context [bit ?i ?p] => destruct (bit i p) eqn:?
    end);
  cbn [find negb] in *; subst; try congruence.

Lemma find_add j k value t :
  find j (add k value t) = if j =? k then Some value else find j t.
Proof.
  induction t as [|key old|p set IHset unset IHunset]; cbn [add].
  - reflexivity.
  - destruct (eqb_reflect k key) as [|Hdistinct]; [cases|].
    apply differing_bit_differs in Hdistinct.
    destruct (bit k _) eqn:?; cases.
  - destruct (bit k p) eqn:?; cbn [find]; rewrite ?IHset, ?IHunset; cases.
Qed.

Lemma find_prune j p set unset : find j (prune p set unset) = find j (Branch p set unset).
Proof. destruct set, unset; try reflexivity; cbn [prune]; cases. Qed.

Lemma find_remove j k t : find j (remove k t) = if j =? k then None else find j t.
Proof.
  induction t as [|key old|p set IHset unset IHunset]; cbn [remove]; [cases..|].
  destruct (bit k p) eqn:?; rewrite find_prune; cbn [find]; rewrite ?IHset, ?IHunset; cases.
Qed.

Lemma bindings_complete k value t : forall rest,
  find k t = Some value \/ In (k, value) rest -> In (k, value) (bindings t rest).
Proof.
  induction t as [|key old|p set IHset unset IHunset]; cbn [find bindings In]; intros rest.
  - now intros [|].
  - destruct (eqb_reflect k key); intros [|]; auto; left; congruence.
  - destruct (bit k p); intros [|]; auto.
Qed.

End Operations.
