(** * No candidate is left out of a step in LPR or LSR

    Its groups do not name the clauses that the witness satisfies, so counting
    is not enough. An index lists the clauses of each literal, and those of the
    disturbed literals are gone through.

    A list may hold too much, so a deletion leaves the index alone. Dead ids go
    when their list is used. For the others, the whole index is given up once it
    has grown by as much as it costs to build anew. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Trie Table LitMap Step Propagation Witness Groups.
Import ListNotations.
Local Open Scope uint63_scope.

Definition holders := litmap (list clause_id).
Record index := { lists : holders; room : int }.

Fixpoint enter (id : clause_id) (c : clause) (h : holders) : holders :=
  match c with
  | [] => h
  | l :: rest => enter id rest (update h l (id :: lookup h l))
  end.

Definition plus_length {A} (n : int) (xs : list A) : int := fold_left (fun n _ => n + 1) xs n.

Definition index_all (size : int) (db : database) : index :=
  let entries := Table.bindings db in
  {| room := fold_left (fun n e => plus_length n (snd e)) entries (size + width db);
     lists := fold_left (fun h e => enter (fst e) (snd e) h) entries (constant size []) |}.

Definition extend (id : clause_id) (c : clause) (ix : index) : option index :=
  let size := plus_length 0 c in
  if room ix <? size then None else
  Some {| lists := enter id c (lists ix); room := room ix - size |}.

(** The elements of [xs] that satisfy [p], in front of [kept]. *)
Fixpoint keep {A} (p : A -> bool) (xs kept : list A) : list A :=
  match xs with
  | [] => kept
  | x :: rest => keep p rest (if p x then x :: kept else kept)
  end.

Definition is_live (db : database) (id : clause_id) : bool :=
  if Table.find id db then true else false.

Definition prune_list (db : database) (h : holders) (l : literal) : holders :=
  let ids := lookup h l in
  if forallb (is_live db) ids then h else update h l (keep (is_live db) ids []).

Definition prune (db : database) (ls : list literal) (ix : index) : index :=
  {| lists := fold_left (prune_list db) ls (lists ix); room := room ix |}.

Definition names (groups : list group) : table unit :=
  fold_left (fun t g => Table.add (fst g) tt t) groups (Table.empty (plus_length 0 groups lor 1)).

(** An id may have passed to another clause since it was listed. *)
Definition is_left_out (db : database) (s : substitution) (ns : table unit) id : bool :=
  if Table.find id ns then false else
  match Table.find id db with
  | Some c => negb (existsb (makes_true s) c) && existsb (disturbs s) c
  | None => false
  end.

Fixpoint none_left_out db s ns (h : holders) (ls : list literal) : checked unit :=
  match ls with
  | [] => Valid tt
  | l :: rest =>
      match List.find (is_left_out db s ns) (lookup h l) with
      | Some id => Invalid (CandidateLeftOut id)
      | None => none_left_out db s ns h rest
      end
  end.

(** ** No list is too short *)

Definition lists_all (h : holders) (db : database) : Prop :=
  forall id c l, Table.find id db = Some c -> In l c -> In id (lookup h l).

Lemma in_enter id c j l : forall h,
  j = id /\ In l c \/ In j (lookup h l) -> In j (lookup (enter id c h) l).
Proof.
  induction c as [|k rest IH]; cbn [enter In]; [tauto|]. intros h Hj. apply IH.
  rewrite lookup_update. destruct (eqb_reflect l k) as [->|]; cbn [In]; intuition congruence.
Qed.

Lemma index_all_lists_all size db : lists_all (lists (index_all size db)) db.
Proof.
  intros id c l Hlive%Table.bindings_complete Hl. cbn [index_all lists].
  induction (Table.bindings db) as [|e es IH] using rev_ind; [easy|].
  rewrite fold_left_app. apply in_enter. apply in_app_or in Hlive as [|[->|[]]]; auto.
Qed.

Lemma extend_lists_all id c ix ix' db :
  lists_all (lists ix) db -> extend id c ix = Some ix' -> lists_all (lists ix') (Table.add id c db).
Proof.
  unfold extend. destruct (_ <? _); [easy|]. intros Hall [= <-] j d l Hlive Hl.
  rewrite Table.find_add in Hlive. apply in_enter.
  destruct (eqb_reflect j id); [injection Hlive as ->|]; eauto.
Qed.

Lemma remove_lists_all id h db : lists_all h db -> lists_all h (Table.remove id db).
Proof. intros Hall j c l. rewrite Table.find_remove. destruct (j =? id); [easy|apply Hall]. Qed.

Lemma in_keep {A} (p : A -> bool) x xs : forall kept,
  p x = true -> In x xs \/ In x kept -> In x (keep p xs kept).
Proof.
  induction xs as [|y rest IH]; cbn [keep In]; [tauto|]. intros kept Hx Hin. apply IH; [easy|].
  destruct (p y) eqn:Hy; cbn [In]; intuition congruence.
Qed.

Lemma prune_lists_all db ls ix : lists_all (lists ix) db -> lists_all (lists (prune db ls ix)) db.
Proof.
  cbn [prune lists]. generalize (lists ix).
  induction ls as [|k rest IH]; [easy|]. intros h Hall. apply IH.
  unfold prune_list. destruct (forallb _ _); [easy|]. intros id c l Hlive Hl.
  rewrite lookup_update. destruct (eqb_reflect l k) as [<-|]; [|eauto].
  apply in_keep; [unfold is_live; now rewrite Hlive|eauto].
Qed.

Lemma names_sound groups id : Table.find id (names groups) <> None -> named groups id.
Proof.
  unfold names, named. generalize (plus_length 0 groups lor 1) as n. intros n.
  induction groups as [|g groups IH] using rev_ind;
    [cbn [fold_left]; now rewrite Table.find_empty|].
  rewrite fold_left_app, map_app, in_app_iff. cbn [fold_left map In]. rewrite Table.find_add.
  destruct (id =? _) eqn:Hsame; [apply eqb_correct in Hsame|]; auto.
Qed.

Lemma listed_candidates_are_all db s groups h ls :
  lists_all h db -> (forall l, disturbs s l = true -> In l ls) ->
  none_left_out db s (names groups) h ls = Valid tt -> names_all_candidates db s groups.
Proof.
  intros Hall Hls Hcheck id c l Hlive Hin Hl.
  assert (Hid : is_left_out db s (names groups) id = false).
  { apply Hls in Hl. clear Hls. induction ls as [|k rest IH]; [easy|].
    cbn [none_left_out] in Hcheck.
    destruct (List.find _ _) eqn:Hnone; [easy|].
    destruct Hl as [->|]; [apply (find_none _ _ Hnone)|]; eauto. }
  unfold is_left_out in Hid. rewrite Hlive in Hid.
  destruct (Table.find id (names groups)) eqn:Hnamed; [right; apply names_sound; congruence|].
  destruct (existsb (makes_true s) c); [now left|].
  now rewrite (proj2 (existsb_exists _ c)) in Hid by eauto.
Qed.
