(** * The checker

    It loads the formula into a database and applies one step after another.
    Each step keeps a satisfiable database satisfiable. *)

From Coq Require Import List Uint63.
From Lrat Require Import Semantics Trie Table LitMap Step Propagation Index State Rule Target.
From Lrat Require Import Dimacs Parser Reader.
Import ListNotations.
Local Open Scope uint63_scope.

Inductive progress :=
| Running (s : state)
| Refuted
| Ended (s : state)
| Failed (why : fault).

Definition check_step (blank : assignment) (s : state) (next : option step) : progress :=
  match next with
  | None => Ended s
  | Some (Delete ids) => Running (fold_left delete_clause ids s)
  | Some (Add id lemma w prefix groups) =>
      match check_lemma blank s id lemma w prefix groups with
      | Valid s => if is_empty lemma then Refuted else Running (add_clause id lemma s)
      | Invalid why => Failed why
      end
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

(** From here on, a formula has its last clause first, as the reader gives it. *)
Fixpoint load (id : clause_id) (f : formula) (db : database) : database :=
  match f with
  | [] => db
  | c :: rest => load (id - 1) rest (Table.add id c db)
  end.

(** Array lengths affect speed alone. They follow the size of the formula, not
    that of its numbers, and leave room for what the proof adds. *)
Definition headroom : int := 131071.

Definition larger (m n : int) : int := if m <? n then n else m.

Definition dense_literals (f : formula) : int :=
  let largest := fold_left (fun n c => fold_left larger c n) f 0 in
  let size := fold_left (fun n c => fold_left (fun n _ => n + 2) c n) f 0 in
  (if largest <? size then largest else size) + headroom.

Definition blank_for (f : formula) : assignment := constant (dense_literals f) false.

Definition first_state (f : formula) : state :=
  let count := plus_length 0 f in
  let db := load count f (Table.empty (2 * count + headroom)) in
  {| clauses := db; counted := None; indexed := None |}.

(** A formula that holds the empty clause needs no lemma to say so. *)
Definition run_all (blank : assignment) (f : formula) (proof : stream) : progress :=
  let trivial := has_empty_clause f in
  match run blank proof 62 1 (1 << 62) (first_state f) with
  | Ended s => if trivial then Refuted else Ended s
  | stopped => stopped
  end.

Definition refute (cnf : reader) (assumed : text) (proof : stream) : verdict :=
  match clauses_read Formula cnf, units_read assumed with
  | Some f, Some units =>
      let f := rev_append units f in
      match run_all (blank_for f) f proof with
      | Refuted => Accepted
      | Ended _ => NoEmptyClause
      | Failed why => InvalidStep why
      | Running _ => TooManySteps
      end
  | _, _ => Malformed
  end.

Definition entails (cnf target : reader) (proof : stream) : verdict :=
  match clauses_read Formula cnf, clauses_read Target target with
  | Some f, Some goals =>
      let blank := blank_for f in
      match run_all blank f proof with
      | Refuted => Accepted
      | Ended s => check_target blank (clauses s) (rev_append goals [])
      | Failed why => InvalidStep why
      | Running _ => TooManySteps
      end
  | _, _ => Malformed
  end.

(** ** A satisfiable formula is never refuted *)

Definition safe (p : progress) : Prop :=
  match p with
  | Running s | Ended s => sound s
  | Refuted => False
  | Failed _ => True
  end.

Lemma check_step_safe blank s next : is_blank blank -> sound s -> safe (check_step blank s next).
Proof.
  intros Hblank Hs. destruct next as [[id lemma w prefix groups|ids]|]; [cbn| |easy].
  - destruct (check_lemma _ _ _ _ _ _ _) eqn:Hvalid; [|easy].
    apply check_lemma_sound in Hvalid as (Hup & v & Hv & Hlemma); [|easy..].
    destruct lemma; [now destruct Hlemma as (? & [] & _)|now apply (add_clause_sound v)].
  - revert s Hs. induction ids as [|id rest IH]; [easy|].
    intros s Hs. now apply IH, delete_clause_sound.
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

Lemma first_state_sound f : satisfiable f -> sound (first_state f).
Proof.
  intros [v Hv]. split; [|easy]. exists v. apply load_models; [easy|].
  intros id c. now rewrite Table.find_empty.
Qed.

Lemma blank_for_is_blank f : is_blank (blank_for f).
Proof. intro. apply lookup_constant. Qed.

Lemma run_all_safe f proof : satisfiable f -> safe (run_all (blank_for f) f proof).
Proof.
  intros Hsatisfiable. unfold run_all.
  pose proof (run_safe _ proof 62 (blank_for_is_blank f) 1 (1 << 62) _
                (first_state_sound _ Hsatisfiable)) as Hsafe.
  destruct (run _ _ _ _ _ _); try exact Hsafe.
  destruct (has_empty_clause f) eqn:Hempty; [|exact Hsafe].
  apply existsb_exists in Hempty as ([|] & Hin & ?); [|easy]. destruct Hsatisfiable as [v Hv].
  destruct (Hv [] Hin) as (? & [] & _).
Qed.

Lemma satisfiable_rev f : satisfiable (rev f) -> satisfiable f.
Proof. intros [v Hv]. exists v. intros c Hc%in_rev. auto. Qed.

Lemma refute_sound cnf assumed proof :
  refute cnf assumed proof = Accepted ->
  exists f units, clauses_read Formula cnf = Some f /\ units_read assumed = Some units /\
                  ~ satisfiable (rev f ++ units).
Proof.
  unfold refute. destruct (clauses_read _ _) as [f|], (units_read _) as [units|]; [|discriminate..].
  intros Haccepted. exists f, units. do 2 (split; [reflexivity|]).
  rewrite <- (rev_involutive units), <- rev_app_distr, <- rev_append_rev.
  intros Hsafe%satisfiable_rev%(run_all_safe _ proof).
  destruct (run_all _ _ proof); [discriminate|exact Hsafe|discriminate..].
Qed.

Lemma entails_sound cnf target proof :
  entails cnf target proof = Accepted ->
  exists f t, clauses_read Formula cnf = Some f /\ clauses_read Target target = Some t /\
              (satisfiable (rev f) -> satisfiable (rev t)).
Proof.
  unfold entails.
  destruct (clauses_read Formula _) as [f|], (clauses_read Target _) as [t|]; [|discriminate..].
  rewrite <- rev_alt. intros Haccepted. exists f, t. do 2 (split; [reflexivity|]).
  intros Hsafe%satisfiable_rev%(run_all_safe _ proof).
  destruct (run_all _ f proof); [discriminate|destruct Hsafe| |discriminate].
  exact (check_target_sound _ _ _ (blank_for_is_blank f) Haccepted (proj1 Hsafe)).
Qed.
