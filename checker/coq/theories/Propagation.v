(** * Unit propagation along hints

    An assignment is the set of literals that are assumed false. It is a
    persistent value, so there is no trail: going back to an earlier
    assignment makes the primitive array undo the later writes.

    Clauses are kept as they were read. Every function treats a repeated
    literal as one, and runs in constant stack. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Literal Trie Table LitMap Step.
Import ListNotations.
Local Open Scope uint63_scope.

Definition database := table clause.
Definition assignment := litmap bool.

Definition is_false (a : assignment) (l : literal) : bool := lookup a l.
Definition is_true (a : assignment) (l : literal) : bool := lookup a (negate l).
Definition falsify (a : assignment) (l : literal) : assignment := update a l true.

(** Assumes the literals of [c] false, unless one of them is true by then. *)
Fixpoint assume (a : assignment) (c : clause) : option assignment :=
  match c with
  | [] => Some a
  | l :: rest => if is_true a l then None else assume (falsify a l) rest
  end.

Fixpoint false_except (a : assignment) (unit : literal) (c : clause) : bool :=
  match c with
  | [] => true
  | l :: rest => if is_false a l || (l =? unit) then false_except a unit rest else false
  end.

Inductive status := Falsified | Unit (l : literal) | Open.

Fixpoint classify (a : assignment) (c : clause) : status :=
  match c with
  | [] => Falsified
  | l :: rest =>
      if is_false a l then classify a rest else if false_except a l rest then Unit l else Open
  end.

Inductive propagation := Conflict | Stalled (a : assignment) | BadHint (why : fault).

Fixpoint propagate (db : database) (a : assignment) (hints : list clause_id) : propagation :=
  match hints with
  | [] => Stalled a
  | hint :: rest =>
      match Table.find hint db with
      | None => BadHint (HintNotLive hint)
      | Some c =>
          match classify a c with
          | Falsified => Conflict
          | Unit l => propagate db (falsify a (negate l)) rest
          | Open =>
              if existsb (is_true a) c then propagate db a rest else BadHint (HintNotUnit hint)
          end
      end
  end.

(** Assumes [c] false and follows the hints. *)
Definition contradict (db : database) (a : assignment) (c : clause) (hints : list clause_id) :=
  match assume a c with
  | None => Conflict
  | Some a => propagate db a hints
  end.

(** ** Soundness *)

Definition models (v : valuation) (db : database) : Prop :=
  forall id c, Table.find id db = Some c -> satisfies v c.

Definition consistent (db : database) : Prop := exists v, models v db.

Definition agrees (v : valuation) (a : assignment) : Prop :=
  forall l, is_false a l = true -> ~ holds v l.

Definition is_blank (a : assignment) : Prop := forall l, is_false a l = false.

(** What a result says about a model that agrees with the assumptions. *)
Definition admits (result : propagation) (v : valuation) : Prop :=
  match result with
  | Conflict => False
  | Stalled a => agrees v a
  | BadHint _ => True
  end.

Lemma agrees_blank v a : is_blank a -> agrees v a.
Proof. intros Hblank l. now rewrite Hblank. Qed.

Lemma agrees_falsify v a l : agrees v a -> ~ holds v l -> agrees v (falsify a l).
Proof.
  intros Ha Hl k. unfold is_false, falsify. rewrite lookup_update.
  destruct (eqb_reflect k l) as [->|]; [easy|apply Ha].
Qed.

Lemma assume_sound v c : forall a,
  agrees v a -> ~ satisfies v c -> exists a', assume a c = Some a' /\ agrees v a'.
Proof.
  induction c as [|l rest IH]; intros a Ha Hc; cbn [assume]; [eauto|].
  assert (Hl : ~ holds v l) by (contradict Hc; exists l; simpl; auto).
  destruct (is_true a l) eqn:Htrue.
  - now apply Ha in Htrue; rewrite holds_negate in Htrue.
  - apply IH; [now apply agrees_falsify|].
    intros (k & Hin & Hk). apply Hc. exists k. simpl. auto.
Qed.

Lemma false_except_sound v a unit c :
  agrees v a -> satisfies v c -> false_except a unit c = true -> holds v unit.
Proof.
  intros Ha (k & Hin & Hk). induction c as [|l rest IH]; [easy|]. cbn [false_except].
  destruct (_ || _) eqn:Hl; [|easy]. destruct Hin as [->|]; [intros _|now apply IH].
  apply orb_prop in Hl as [Hl|Hl]; [now apply Ha in Hl|now apply eqb_correct in Hl as <-].
Qed.

Lemma classify_sound v a c :
  agrees v a -> satisfies v c ->
  match classify a c with Falsified => False | Unit l => holds v l | Open => True end.
Proof.
  intros Ha (k & Hin & Hk). induction c as [|l rest IH]; [easy|]. cbn [classify].
  destruct (is_false a l) eqn:Hl.
  - destruct Hin as [->|]; [now apply Ha in Hl|now apply IH].
  - destruct (false_except a l rest) eqn:Hrest; [|easy].
    destruct Hin as [->|]; [easy|]. apply (false_except_sound v a l rest); [easy|now exists k|easy].
Qed.

Lemma propagate_sound v db hints :
  models v db -> forall a, agrees v a -> admits (propagate db a hints) v.
Proof.
  intros Hv. induction hints as [|hint rest IH]; intros a Ha; cbn [propagate]; [exact Ha|].
  destruct (Table.find hint db) as [c|] eqn:Hlive; [|easy].
  pose proof (classify_sound v a c Ha (Hv _ _ Hlive)) as Hc.
  destruct (classify a c).
  - exact Hc.
  - apply IH, agrees_falsify; [easy|]. rewrite holds_negate. tauto.
  - destruct (existsb _ _); [now apply IH|easy].
Qed.

Lemma contradict_sound v db a c hints :
  models v db -> agrees v a -> ~ satisfies v c -> admits (contradict db a c hints) v.
Proof.
  intros Hv Ha Hc. unfold contradict.
  destruct (assume_sound v c a Ha Hc) as (a' & -> & Ha'). now apply propagate_sound.
Qed.
