(** * Is every clause of the target live?

    The ids of the live clauses are indexed by a hash of their sets of
    literals. The index only narrows the search, so nothing is proved about it. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Trie Table LitMap Step Propagation.
Import ListNotations.
Local Open Scope uint63_scope.

Definition scramble (l : literal) : int :=
  let x := l * 0x1E3779B97F4A7C15 in (x lxor (x >> 31)) * 0x3F58476D1CE4E5B9.

(** A sum ignores order, and [seen] drops repeats. *)
Fixpoint hash (seen : assignment) (c : clause) (sum : int) : int :=
  match c with
  | [] => sum
  | l :: rest =>
      if is_false seen l then hash seen rest sum else hash (falsify seen l) rest (sum + scramble l)
  end.

Definition index := table (list clause_id).

Definition with_hash (h : int) (ix : index) : list clause_id :=
  match Table.find h ix with Some ids => ids | None => [] end.

Definition insert (blank : assignment) (ix : index) (e : clause_id * clause) : index :=
  let h := hash blank (snd e) 0 in Table.add h (fst e :: with_hash h ix) ix.

Definition build_index (blank : assignment) (db : database) : index :=
  fold_left (insert blank) (Table.bindings db) (Table.empty (width db)).

Definition subset (blank : assignment) (c d : clause) : bool :=
  forallb (is_false (fold_left falsify d blank)) c.

Definition is_live_as blank db (goal : clause) (id : clause_id) : bool :=
  match Table.find id db with
  | Some c => subset blank c goal && subset blank goal c
  | None => false
  end.

Fixpoint find_all blank db (ix : index) (position : int) (target : formula) : verdict :=
  match target with
  | [] => Accepted
  | goal :: rest =>
      if existsb (is_live_as blank db goal) (with_hash (hash blank goal 0) ix)
      then find_all blank db ix (position + 1) rest
      else TargetClauseMissing position
  end.

Definition check_target (blank : assignment) (db : database) (target : formula) : verdict :=
  find_all blank db (build_index blank db) 1 target.

(** ** Soundness *)

Lemma falsified_among l d : forall a,
  is_false (fold_left falsify d a) l = true -> In l d \/ is_false a l = true.
Proof.
  induction d as [|k rest IH]; cbn [fold_left In]; [auto|]. intros a [|Hl]%IH; [auto|].
  unfold is_false, falsify in Hl. rewrite lookup_update in Hl. destruct (eqb_reflect l k); auto.
Qed.

Lemma subset_satisfies v blank c d :
  is_blank blank -> subset blank c d = true -> satisfies v c -> satisfies v d.
Proof.
  unfold subset. rewrite forallb_forall. intros Hblank Hsubset (l & Hin & Hl).
  apply Hsubset, falsified_among in Hin as [|Hfalse]; [now exists l|now rewrite Hblank in Hfalse].
Qed.

Lemma check_target_sound blank db target :
  is_blank blank -> check_target blank db target = Accepted -> consistent db -> satisfiable target.
Proof.
  unfold check_target. intros Hblank Hcheck [v Hv]. exists v. revert Hcheck. generalize 1.
  induction target as [|goal rest IH]; [easy|]. cbn [find_all]. intros position.
  destruct (existsb _ _) eqn:Hfound; [|easy]. intros Hrest c [<-|]; [|eauto].
  apply existsb_exists in Hfound as (id & _ & Hid). unfold is_live_as in Hid.
  destruct (Table.find id db) as [c|] eqn:Hlive; [|easy].
  apply andb_prop in Hid as [Hsubset _]. eauto using subset_satisfies.
Qed.
