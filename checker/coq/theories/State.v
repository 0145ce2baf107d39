(** * The live clauses

    Occurrences are counted, or indexed, from the first step that is not RUP.
    So a proof pays only for what it uses. *)

From Coq Require Import List Uint63.
From Lrat Require Import Semantics Trie Table Step Propagation Counts Index.
Local Open Scope uint63_scope.

Record state := { clauses : database; counted : option counts; indexed : option index }.

Definition add_clause (id : clause_id) (c : clause) (s : state) : state :=
  {| clauses := Table.add id c (clauses s);
     counted := match counted s with Some cs => Some (adjust increment c cs) | None => None end;
     indexed := match indexed s with Some ix => extend id c ix | None => None end |}.

Definition delete_clause (s : state) (id : clause_id) : state :=
  match Table.find id (clauses s) with
  | None => s
  | Some c =>
      {| clauses := Table.remove id (clauses s);
         counted := match counted s with Some cs => Some (adjust decrement c cs) | None => None end;
         indexed := indexed s |}
  end.

(** [size] is the length of the arrays, should they be made now. *)
Definition current_counts (size : int) (s : state) : counts :=
  match counted s with Some cs => cs | None => count_all size (clauses s) end.

Definition current_index (size : int) (s : state) : index :=
  match indexed s with Some ix => ix | None => index_all size (clauses s) end.

Definition with_counts (cs : counts) (s : state) : state :=
  {| clauses := clauses s; counted := Some cs; indexed := indexed s |}.

Definition with_index (ix : index) (s : state) : state :=
  {| clauses := clauses s; counted := counted s; indexed := Some ix |}.

(** ** What holds between steps *)

Definition up_to_date (s : state) : Prop :=
  (forall cs, counted s = Some cs -> covers cs (live (clauses s))) /\
  (forall ix, indexed s = Some ix -> lists_all (lists ix) (clauses s)).

Definition sound (s : state) : Prop := consistent (clauses s) /\ up_to_date s.

Lemma models_add v db id c : models v db -> satisfies v c -> models v (Table.add id c db).
Proof.
  intros Hv Hc j d. rewrite Table.find_add. destruct (j =? id); [now intros [= <-]|apply Hv].
Qed.

Lemma add_clause_sound v id c s :
  up_to_date s -> models v (clauses s) -> satisfies v c -> sound (add_clause id c s).
Proof.
  intros [Hcounts Hindex] Hv Hc. repeat split; cbn [add_clause clauses counted indexed].
  - exists v. now apply models_add.
  - destruct (counted s); [|easy]. intros ? [= <-]. auto using covers_add.
  - destruct (indexed s); [|easy]. eauto using extend_lists_all.
Qed.

Lemma delete_clause_sound s id : sound s -> sound (delete_clause s id).
Proof.
  unfold delete_clause. destruct (Table.find id _) eqn:Hlive; [|easy].
  intros ([v Hv] & Hcounts & Hindex). repeat split; cbn [clauses counted indexed].
  - exists v. intros j d. rewrite Table.find_remove. destruct (j =? id); [easy|apply Hv].
  - destruct (counted s); [|easy]. intros ? [= <-]. auto using covers_remove.
  - auto using remove_lists_all.
Qed.

Lemma current_counts_cover size s :
  up_to_date s -> covers (current_counts size s) (live (clauses s)).
Proof.
  intros [Hcounts _]. unfold current_counts. destruct (counted s); auto using covers_count_all.
Qed.

Lemma current_index_lists_all size s :
  up_to_date s -> lists_all (lists (current_index size s)) (clauses s).
Proof.
  intros [_ Hindex]. unfold current_index. destruct (indexed s); auto using index_all_lists_all.
Qed.

Lemma with_counts_up_to_date cs s :
  up_to_date s -> covers cs (live (clauses s)) -> up_to_date (with_counts cs s).
Proof. intros [_ Hindex] Hcs. split; [now intros ? [= <-]|exact Hindex]. Qed.

Lemma with_index_up_to_date ix s :
  up_to_date s -> lists_all (lists ix) (clauses s) -> up_to_date (with_index ix s).
Proof. intros [Hcounts _] Hix. split; [exact Hcounts|now intros ? [= <-]]. Qed.
