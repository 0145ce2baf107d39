(** * The checker

    It loads the formula into a database and applies one step after another.
    Each step keeps a satisfiable database satisfiable. *)

From Coq Require Import List Uint63.
From Lrat Require Import Semantics Literal Trie Table LitMap Step.
From Lrat Require Import Propagation Occurrences Rat Target.
Import ListNotations.
Local Open Scope uint63_scope.

(** Occurrences are counted from the first RAT step on, so a proof that has
    none does not pay for them. *)
Record state := { clauses : database; tally : option counts }.

Definition add_clause (id : clause_id) (c : clause) (s : state) : state :=
  {| clauses := Table.add id c (clauses s); tally := option_map (adjust increment c) (tally s) |}.

Definition delete_clause (s : state) (id : clause_id) : state :=
  match Table.find id (clauses s) with
  | None => s
  | Some c =>
      {| clauses := Table.remove id (clauses s);
         tally := option_map (adjust decrement c) (tally s) |}
  end.

Definition current_counts (blank : assignment) (s : state) : counts :=
  match tally s with Some cs => cs | None => count_all (limit blank) (clauses s) end.

Inductive progress :=
| Running (s : state)
| Refuted
| Ended (s : state)
| Failed (why : fault).

Definition check_lemma (blank : assignment) (s : state) id lemma hints candidates : progress :=
  let db := clauses s in
  if Table.find id db then Failed IdInUse else
  match contradict db blank lemma hints, lemma with
  | BadHint why, _ => Failed why
  | Conflict, [] => Refuted
  | Conflict, _ :: _ => Running (add_clause id lemma s)
  | Stalled _, [] => Failed EmptyClauseWithoutConflict
  | Stalled a, pivot :: _ =>
      let cs := current_counts blank s in
      match check_candidates db a (negate pivot) 0 (lookup cs (negate pivot)) candidates with
      | None => Running (add_clause id lemma {| clauses := db; tally := Some cs |})
      | Some why => Failed why
      end
  end.

Definition check_step (blank : assignment) (s : state) (next : option step) : progress :=
  match next with
  | None => Ended s
  | Some (Delete ids) => Running (fold_left delete_clause ids s)
  | Some (Add id lemma hints candidates) => check_lemma blank s id lemma hints candidates
  end.

(** Checks [span = 2 ^ depth] steps from position [first] on. Halving the range
    is how a function that must terminate consumes a stream of unknown length. *)
Fixpoint run (blank : assignment) (proof : stream) (depth : nat) (first span : int) (s : state) :=
  match depth with
  | O => check_step blank s (proof first)
  | S depth =>
      let half := span >> 1 in
      match run blank proof depth first half s with
      | Running s => run blank proof depth (first + half) half s
      | stopped => stopped
      end
  end.

Fixpoint load (id : clause_id) (f : formula) (db : database) : database :=
  match f with
  | [] => db
  | c :: rest => load (id + 1) rest (Table.add id c db)
  end.

(** Array lengths affect speed alone. They follow the size of the formula, not
    that of its numbers, and leave room for what the proof adds. *)
Definition headroom : int := 131071.

Definition table_width (f : formula) : int := fold_left (fun n _ => n + 2) f headroom.

Definition larger (m n : int) : int := if m <? n then n else m.

Definition dense_literals (f : formula) : int :=
  let largest := fold_left (fun n c => fold_left larger c n) f 0 in
  let size := fold_left (fun n c => fold_left (fun n _ => n + 2) c n) f 0 in
  (if largest <? size then largest else size) + headroom.

Definition blank_for (f : formula) : assignment := constant (dense_literals f) false.

Definition run_all (blank : assignment) (f : formula) (proof : stream) : progress :=
  run blank proof 62 1 (1 << 62)
    {| clauses := load 1 f (Table.empty (table_width f)); tally := None |}.

Definition refute (f : formula) (proof : stream) : verdict :=
  match run_all (blank_for f) f proof with
  | Refuted => Accepted
  | Ended _ => NoEmptyClause
  | Failed why => InvalidStep why
  | Running _ => TooManySteps
  end.

Definition entails (f target : formula) (proof : stream) : verdict :=
  let blank := blank_for f in
  match run_all blank f proof with
  | Refuted => Accepted
  | Ended s => check_target blank (clauses s) target
  | Failed why => InvalidStep why
  | Running _ => TooManySteps
  end.

(** ** A satisfiable formula is never refuted *)

Definition sound (s : state) : Prop :=
  consistent (clauses s) /\ forall cs, tally s = Some cs -> covers cs (live (clauses s)).

Definition safe (p : progress) : Prop :=
  match p with
  | Running s | Ended s => sound s
  | Refuted => False
  | Failed _ => True
  end.

Lemma models_add v db id c : models v db -> satisfies v c -> models v (Table.add id c db).
Proof.
  intros Hv Hc j d. rewrite Table.find_add. destruct (j =? id); [now intros [= <-]|apply Hv].
Qed.

Lemma add_clause_sound v id c s :
  sound s -> models v (clauses s) -> satisfies v c -> sound (add_clause id c s).
Proof.
  intros [_ Hcounts] Hv Hc. split; cbn [add_clause clauses tally].
  - exists v. now apply models_add.
  - destruct (tally s); [|easy]. intros ? [= <-]. auto using covers_add.
Qed.

Lemma delete_clause_sound s id : sound s -> sound (delete_clause s id).
Proof.
  unfold delete_clause. destruct (Table.find id _) eqn:Hlive; [|easy].
  intros [[v Hv] Hcounts]. split; cbn [clauses tally].
  - exists v. intros j d. rewrite Table.find_remove. destruct (j =? id); [easy|apply Hv].
  - destruct (tally s); [|easy]. intros ? [= <-]. auto using covers_remove.
Qed.

Lemma current_counts_cover blank s : sound s -> covers (current_counts blank s) (live (clauses s)).
Proof.
  intros [_ Hcounts]. unfold current_counts. destruct (tally s); auto using covers_count_all.
Qed.

Lemma check_lemma_safe blank s id lemma hints candidates :
  is_blank blank -> sound s -> safe (check_lemma blank s id lemma hints candidates).
Proof.
  intros Hblank Hs. pose proof Hs as [[v Hv] _]. apply (agrees_blank v) in Hblank.
  unfold check_lemma. destruct (Table.find id _); [easy|].
  destruct (contradict _ _ _ _) as [|a|] eqn:Hresult; [| |easy].
  - apply (conflict_satisfies v) in Hresult; [|easy..].
    destruct lemma; [now destruct Hresult as (? & [] & _)|]. now apply (add_clause_sound v).
  - destruct lemma as [|pivot others]; [easy|].
    destruct (check_candidates _ _ _ _ _ _) eqn:Hcandidates; [easy|].
    pose proof (current_counts_cover blank s Hs) as Hcounts.
    assert (Hcounted : sound {| clauses := clauses s; tally := Some (current_counts blank s) |})
      by (split; [now exists v|now intros ? [= <-]]).
    destruct (satisfies_dec v (pivot :: others)) as [|Hfalse]; [now apply (add_clause_sound v)|].
    pose proof (contradict_sound v _ _ _ hints Hv Hblank Hfalse) as Ha. rewrite Hresult in Ha.
    apply (add_clause_sound (force v pivot)); [easy|..].
    + exact (force_models _ _ _ _ _ _ Hv Ha (Hcounts _) Hcandidates).
    + exists pivot. split; [now left|apply force_pivot].
Qed.

Lemma check_step_safe blank s next : is_blank blank -> sound s -> safe (check_step blank s next).
Proof.
  intros Hblank. destruct next as [[|ids]|]; [now apply check_lemma_safe| |easy].
  revert s. induction ids as [|id rest IH]; [easy|]. intros s Hs. now apply IH, delete_clause_sound.
Qed.

Lemma run_safe blank proof depth :
  is_blank blank -> forall first span s, sound s -> safe (run blank proof depth first span s).
Proof.
  intros Hblank. induction depth as [|depth IH]; intros first span s Hs; cbn [run].
  - now apply check_step_safe.
  - pose proof (IH first (span >> 1) s Hs) as Hhalf.
    destruct (run blank proof depth first _ s); auto.
Qed.

Lemma load_models v f : forall id db,
  (forall c, In c f -> satisfies v c) -> models v db -> models v (load id f db).
Proof. induction f; cbn [load In]; auto 7 using models_add. Qed.

Lemma blank_for_is_blank f : is_blank (blank_for f).
Proof. intro. apply lookup_constant. Qed.

Lemma run_all_safe f proof : satisfiable f -> safe (run_all (blank_for f) f proof).
Proof.
  intros [v Hv]. apply run_safe; [apply blank_for_is_blank|]. split; [|easy].
  exists v. apply load_models; [easy|]. intros id c. now rewrite Table.find_empty.
Qed.
