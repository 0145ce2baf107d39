(** * The candidates of a RAT step

    The assignment [a] falsifies the lemma and holds the units of the hints
    before the first candidate, which is the paper's extension 2. A candidate
    with a true literal needs no hints, which is extension 1. *)

From Coq Require Import Bool List ZArith Lia Uint63 ZifyBool ZifyUint63.
From Lrat Require Import Semantics Literal Trie Table Step Propagation Occurrences.
Import ListNotations.
Local Open Scope uint63_scope.

(** The literals of [c] other than [l], in front of [kept]. *)
Fixpoint without (l : literal) (c kept : clause) : clause :=
  match c with
  | [] => kept
  | k :: rest => without l rest (if k =? l then kept else k :: kept)
  end.

Definition check_resolvent db a (negated_pivot : literal) id c hints : option fault :=
  match contradict db a (without negated_pivot c []) hints with
  | Conflict => None
  | Stalled _ => Some (CandidateWithoutConflict id)
  | BadHint why => Some why
  end.

(** [remaining] counts the occurrences of the negated pivot outside the
    candidates so far, of which [last] is the latest. *)
Fixpoint check_candidates db a (negated_pivot : literal) (last : clause_id) (remaining : int)
    (candidates : list candidate) : option fault :=
  match candidates with
  | [] => if remaining =? 0 then None else Some CandidateLeftOut
  | (id, hints) :: rest =>
      if id <=? last then Some (CandidateOutOfOrder id) else
      match Table.find id db with
      | None => Some (CandidateNotLive id)
      | Some c =>
          let others := adjust_one decrement negated_pivot c remaining in
          if others =? remaining then Some (CandidateWithoutPivot id) else
          match check_resolvent db a negated_pivot id c hints with
          | None => check_candidates db a negated_pivot id others rest
          | Some why => Some why
          end
      end
  end.

(** ** Soundness *)

Definition satisfies_without (v : valuation) (l : literal) (c : clause) : Prop :=
  exists k, In k c /\ k <> l /\ holds v k.

Lemma in_without l k c : forall kept, In k (without l c kept) -> In k c /\ k <> l \/ In k kept.
Proof.
  induction c as [|m rest IH]; cbn [without In]; [auto|]. intros kept [|Hkept]%IH; [tauto|].
  destruct (eqb_reflect m l); [auto|]. destruct Hkept as [<-|]; auto.
Qed.

Lemma check_resolvent_sound v db a l id c hints :
  models v db -> agrees v a -> check_resolvent db a l id c hints = None -> satisfies_without v l c.
Proof.
  unfold check_resolvent. intros Hv Ha. destruct (contradict _ _ _ _) eqn:Hconflict; [|easy..].
  destruct (conflict_satisfies _ _ _ _ _ Hv Ha Hconflict) as (k & [|[]]%in_without & Hk).
  now exists k.
Qed.

(** [unchecked] are the live clauses that no candidate has named yet. *)
Lemma check_candidates_sound v db a l candidates :
  models v db -> agrees v a ->
  forall last remaining (unchecked : entry -> Prop),
  check_candidates db a l last remaining candidates = None ->
  bounds remaining l unchecked ->
  (forall e, live db e -> (last <? fst e) = true -> unchecked e) ->
  forall e, live db e -> unchecked e -> In l (snd e) -> satisfies_without v l (snd e).
Proof.
  intros Hv Ha. induction candidates as [|[id hints] rest IH]; cbn [check_candidates];
    intros last remaining unchecked Hcheck Hbounds Hlater e Hlive He Hin.
  - destruct (eqb_reflect remaining 0) as [->|]; [|easy].
    now destruct (bounds_zero _ _ _ Hbounds He).
  - destruct (id <=? last) eqn:Horder; [easy|].
    destruct (Table.find id db) as [c|] eqn:Hc; [|easy].
    destruct (_ =? remaining); [easy|].
    destruct (check_resolvent _ _ _ _ _ _) eqn:Hresolvent; [easy|].
    destruct (eqb_reflect (fst e) id) as [Hsame|Hother].
    + replace (snd e) with c by (unfold live in Hlive; congruence).
      eapply check_resolvent_sound; eassumption.
    + apply (IH _ _ (fun e => fst e <> id /\ unchecked e) Hcheck); auto.
      * apply (bounds_remove _ _ _ _ (id, c) Hbounds).
        -- apply Hlater; [exact Hc|]. clear - Horder. cbn [fst]. unfold clause_id in *. lia.
        -- intros other [Hid ?]. split; [now intros ->|easy].
      * intros [j d] Hj Hafter. cbn [fst] in *. unfold clause_id in *.
        split; [|apply Hlater; [easy|cbn [fst]]]; clear - Horder Hafter; lia.
Qed.

(** A model that falsifies the lemma stays a model when the pivot is made true. *)
Lemma force_models v db a pivot count candidates :
  models v db -> agrees v a -> bounds count (negate pivot) (live db) ->
  check_candidates db a (negate pivot) 0 count candidates = None ->
  models (force v pivot) db.
Proof.
  intros Hv Ha Hcount Hcheck id c Hlive.
  assert (satisfies_without v (negate pivot) c) as (k & Hin & Hother & Hk).
  { destruct (Hv id c Hlive) as (k & Hin & Hk).
    destruct (eqb_reflect k (negate pivot)) as [->|]; [|now exists k].
    apply (check_candidates_sound _ _ _ _ _ Hv Ha _ _ _ Hcheck Hcount) with (e := (id, c)); auto. }
  exists k. auto using force_other.
Qed.
