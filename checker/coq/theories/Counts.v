(** * Counting the occurrences of each literal

    A RAT step must name every live clause that holds the negated pivot. If
    the clauses it names account for all occurrences of that literal, none is
    left out, and the database need not be scanned.

    Soundness needs only that no count is too low. A counter that reaches
    [max_int] stays there, so none overflows. *)

From Coq Require Import List ZArith Lia Uint63 ZifyBool ZifyUint63.
From Lrat Require Import Semantics Trie Table LitMap Step Propagation.
Import ListNotations.
Local Open Scope uint63_scope.

Definition counts := litmap int.
Definition entry : Type := clause_id * clause.

Definition increment (n : int) : int := if n =? max_int then n else n + 1.
Definition decrement (n : int) : int := if n =? max_int then n else n - 1.

Definition set_count (cs : counts) (l : literal) (n : int) : counts :=
  if n =? initial cs then reset cs l else update cs l n.

(** Applies [change] to the count of each literal, once for each occurrence in [c]. *)
Fixpoint adjust (change : int -> int) (c : clause) (cs : counts) : counts :=
  match c with
  | [] => cs
  | l :: rest => adjust change rest (set_count cs l (change (lookup cs l)))
  end.

(** What [adjust] does to the count [n] of one literal. *)
Fixpoint adjust_one (change : int -> int) (l : literal) (c : clause) (n : int) : int :=
  match c with
  | [] => n
  | k :: rest => adjust_one change l rest (if l =? k then change n else n)
  end.

Definition count_all (size : int) (db : database) : counts :=
  fold_left (fun cs (e : entry) => adjust increment (snd e) cs)
    (Table.bindings db) (constant size 0).

(** ** No count is too low *)

Fixpoint occurrences (l : literal) (c : clause) : Z :=
  match c with
  | [] => 0
  | k :: rest => (if (l =? k)%uint63 then 1 else 0) + occurrences l rest
  end.

Fixpoint total (l : literal) (es : list entry) : Z :=
  match es with
  | [] => 0
  | e :: rest => occurrences l (snd e) + total l rest
  end.

Definition at_least (n : int) (amount : Z) : Prop := n = max_int \/ (amount <= to_Z n)%Z.

(** [l] occurs at most [n] times in the entries that satisfy [P]. *)
Definition bounds (n : int) (l : literal) (P : entry -> Prop) : Prop :=
  forall es, NoDup es -> (forall e, In e es -> P e) -> at_least n (total l es).

Definition live (db : database) (e : entry) : Prop := Table.find (fst e) db = Some (snd e).

Definition covers (cs : counts) (P : entry -> Prop) : Prop := forall l, bounds (lookup cs l) l P.

Lemma lookup_set_count cs l n k : lookup (set_count cs l n) k = if k =? l then n else lookup cs k.
Proof.
  unfold set_count.
  destruct (eqb_reflect n (initial cs)) as [->|]; [apply lookup_reset|apply lookup_update].
Qed.

Lemma lookup_adjust change l c : forall cs,
  lookup (adjust change c cs) l = adjust_one change l c (lookup cs l).
Proof.
  induction c as [|k rest IH]; intros cs; cbn [adjust adjust_one]; [reflexivity|].
  rewrite IH, lookup_set_count. now destruct (eqb_reflect l k) as [->|].
Qed.

Lemma occurrences_nonnegative l c : (0 <= occurrences l c)%Z.
Proof. induction c as [|k]; cbn [occurrences]; [|destruct (l =? k)]; lia. Qed.

Lemma occurrences_positive l c : In l c -> (0 < occurrences l c)%Z.
Proof.
  induction c as [|k rest IH]; [easy|]. cbn [occurrences].
  pose proof (occurrences_nonnegative l rest).
  intros [->|Hin%IH]; [rewrite eqb_refl|destruct (l =? k)]; lia.
Qed.

Lemma total_middle l e before after :
  total l (before ++ e :: after) = (total l (before ++ after) + occurrences l (snd e))%Z.
Proof. induction before; cbn [total app]; lia. Qed.

Lemma at_least_less n x y : at_least n x -> (y <= x)%Z -> at_least n y.
Proof. intros [|] ?; [now left|right; lia]. Qed.

Lemma at_least_adjust change (delta : Z) l c :
  (forall n x, at_least n x -> at_least (change n) (x + delta)) ->
  forall n x, at_least n x -> at_least (adjust_one change l c n) (x + delta * occurrences l c).
Proof.
  intros Hchange. induction c as [|k rest IH]; intros n x Hn; cbn [adjust_one occurrences].
  - apply (at_least_less _ _ _ Hn). lia.
  - destruct (l =? k); [apply Hchange in Hn|]; apply IH in Hn; apply (at_least_less _ _ _ Hn); lia.
Qed.

Lemma at_least_increment n x : at_least n x -> at_least (increment n) (x + 1).
Proof. unfold at_least, increment. destruct (eqb_reflect n max_int); [auto|lia]. Qed.

Lemma at_least_decrement n x : at_least n x -> at_least (decrement n) (x + -1).
Proof. unfold at_least, decrement. destruct (eqb_reflect n max_int); [auto|lia]. Qed.

Lemma in_or_all {A} (P : A -> Prop) x xs :
  (forall y, In y xs -> y = x \/ P y) -> In x xs \/ forall y, In y xs -> P y.
Proof.
  induction xs as [|y rest IH]; simpl; intros Hall; [tauto|].
  destruct (Hall y); auto. destruct IH; auto. right. intros z [<-|]; auto.
Qed.

Lemma bounds_add n l (P Q : entry -> Prop) new :
  bounds n l P -> (forall e, Q e -> e = new \/ P e) ->
  bounds (adjust_one increment l (snd new) n) l Q.
Proof.
  intros Hn HQ es Hdistinct Hes.
  pose proof (at_least_adjust _ _ l (snd new) at_least_increment n) as Hadjust.
  destruct (in_or_all P new es) as [(before & after & ->)%in_split|Hold]; [auto|..].
  - apply NoDup_remove in Hdistinct as [Hdistinct Habsent].
    rewrite total_middle, <- (Z.mul_1_l (occurrences _ _)). apply Hadjust, Hn; [easy|].
    intros e Hin. destruct (HQ e) as [->|]; [|easy..].
    apply Hes. rewrite in_app_iff in *. simpl. tauto.
  - apply (at_least_less _ _ _ (Hadjust _ (Hn es Hdistinct Hold))).
    pose proof (occurrences_nonnegative l (snd new)). lia.
Qed.

Lemma bounds_remove n l (P Q : entry -> Prop) old :
  bounds n l P -> P old -> (forall e, Q e -> e <> old /\ P e) ->
  bounds (adjust_one decrement l (snd old) n) l Q.
Proof.
  intros Hn Hold HQ es Hdistinct Hes.
  assert (Hwith : at_least n (total l (old :: es))).
  { apply Hn.
    - constructor; [|easy]. now intros [? _]%Hes%HQ.
    - intros e [<-|[_ ?]%Hes%HQ]; easy. }
  apply (at_least_adjust _ _ l (snd old) at_least_decrement) in Hwith.
  apply (at_least_less _ _ _ Hwith). cbn [total]. lia.
Qed.

Lemma bounds_zero l P e : bounds 0 l P -> P e -> ~ In l (snd e).
Proof.
  intros Hzero He Hin%occurrences_positive. destruct (Hzero [e]) as [|Htotal].
  - repeat constructor. easy.
  - now intros ? [<-|[]].
  - lia.
  - cbn [total] in Htotal. lia.
Qed.

Lemma covers_add cs db id c :
  covers cs (live db) -> covers (adjust increment c cs) (live (Table.add id c db)).
Proof.
  intros Hcs l. rewrite lookup_adjust. apply (bounds_add _ _ _ _ (id, c) (Hcs l)).
  intros [j d]. unfold live. cbn [fst snd]. rewrite Table.find_add.
  destruct (eqb_reflect j id) as [->|]; [intros [= ->]|]; auto.
Qed.

Lemma covers_remove cs db id c :
  covers cs (live db) -> Table.find id db = Some c ->
  covers (adjust decrement c cs) (live (Table.remove id db)).
Proof.
  intros Hcs Hlive l. rewrite lookup_adjust. apply (bounds_remove _ _ _ _ (id, c) (Hcs l) Hlive).
  intros [j d]. unfold live. cbn [fst snd]. rewrite Table.find_remove.
  destruct (eqb_reflect j id); [easy|split; congruence].
Qed.

Lemma covers_count_all size db : covers (count_all size db) (live db).
Proof.
  assert (Hlisted : forall e, live db e -> In e (Table.bindings db))
    by (intros []; apply Table.bindings_complete).
  unfold count_all. revert Hlisted. generalize (live db) as P.
  induction (Table.bindings db) as [|new es IH] using rev_ind; intros P Hlisted l.
  - intros [|e es] _ Hes; [right; cbn [total]; apply to_Z_bounded|].
    destruct (Hlisted e). apply Hes. now left.
  - rewrite fold_left_app. cbn [fold_left]. rewrite lookup_adjust.
    apply (bounds_add _ _ (fun e => In e es)); [now apply IH|].
    intros e [|[<-|[]]]%Hlisted%in_app_or; auto.
Qed.
