(** * A statement changes only what it names

    Containers cannot alias, so the places that a statement may write can be read
    off its text. [Logic.v] uses that to carry all other facts past loops and calls. *)

From Lrat Require Export Syntax.

Inductive kind := OfLocal | OfArray | OfTable | OfRows | OfInput.
Definition place : Type := kind * name.

(** A copy of [String.eqb] that the tactics can unfold without touching any other term. *)
Definition same_name : name -> name -> bool := Eval cbv in String.eqb.

Definition same_kind (j k : kind) : bool :=
  match j, k with
  | OfLocal, OfLocal | OfArray, OfArray | OfTable, OfTable | OfRows, OfRows
  | OfInput, OfInput => true
  | _, _ => false
  end.

Fixpoint listed (k : kind) (x : name) (ps : list place) : bool :=
  match ps with
  | [] => false
  | (j, y) :: rest =>
      if (if same_kind k j then same_name x y else false) then true else listed k x rest
  end.

Lemma listed_iff k x ps : listed k x ps = true <-> In (k, x) ps.
Proof.
  induction ps as [|[j y] ps IH]; cbn [listed In]; [easy|]. rewrite <- IH.
  change same_name with String.eqb.
  destruct (String.eqb_spec x y), k, j; cbn; intuition congruence.
Qed.

Definition is_global (p : place) : bool := negb (same_kind (fst p) OfLocal).

Fixpoint targets (c : statement) : list place :=
  match c with
  | Skip | Return _ | Fail _ _ => []
  | Seq a b | If _ a b => targets a ++ targets b
  | Assign x _ => [(OfLocal, x)]
  | Store t _ _ => [(OfTable, t)]
  | StoreRow r _ _ => [(OfRows, r)]
  | Push a _ | Clear a | Release a => [(OfArray, a)]
  | Receive a c => [(OfArray, a); (OfInput, c)]
  | While _ body => targets body
  | For x _ body => (OfLocal, x) :: targets body
  | Call x (Procedure _ _ body) _ => (OfLocal, x) :: filter is_global (targets body)
  end.

(** The targets without repeats, which keeps goals small. *)
Definition writes (c : statement) : list place :=
  fold_right (fun p ps => if listed (fst p) (snd p) ps then ps else p :: ps) [] (targets c).

Lemma in_writes c p : In p (targets c) -> In p (writes c).
Proof.
  unfold writes. induction (targets c) as [|[k x] ps IH]; [easy|]. cbn [fold_right fst snd].
  destruct (listed k x _) eqn:Hlisted; [apply listed_iff in Hlisted|]; intros [<-|]; cbn; auto.
Qed.

Definition same_at (k : kind) (x : name) (s t : state) : Prop :=
  match k with
  | OfLocal => locals s x = locals t x
  | OfArray => arrays s x = arrays t x
  | OfTable => tables s x = tables t x
  | OfRows => rows s x = rows t x
  | OfInput => inputs s x = inputs t x
  end.

Lemma same_at_refl k x s : same_at k x s s.
Proof. now destruct k. Qed.

Lemma same_at_trans k x s t u : same_at k x s t -> same_at k x t u -> same_at k x s u.
Proof. destruct k; cbn; congruence. Qed.

Definition leaves (k : kind) (x : name) (s : state) (o : outcome) : Prop :=
  match o with Next t | Returned _ t => same_at k x t s | _ => True end.

Lemma leaves_from k x s t o : same_at k x t s -> leaves k x t o -> leaves k x s o.
Proof. destruct o; cbn; eauto using same_at_trans. Qed.

Lemma leaves_and_then k x s o next :
  leaves k x s o -> (forall t, leaves k x t (next t)) -> leaves k x s (and_then o next).
Proof. destruct o; cbn [and_then]; eauto using leaves_from. Qed.

Lemma set_other {A} (f : name -> A) x y a : x <> y -> set f y a x = f x.
Proof. unfold set. now intros ->%String.eqb_neq. Qed.

Ltac other_place k :=
  destruct k; cbn; try easy; apply set_other; intros ->; cbn in *; tauto.

Scheme statement_mutual := Induction for statement Sort Prop
  with procedure_mutual := Induction for procedure Sort Prop.

Lemma exec_leaves declared fuel k x : forall c s,
  ~ In (k, x) (targets c) -> leaves k x s (exec declared fuel c s).
Proof.
  set (P c := forall s, ~ In (k, x) (targets c) -> leaves k x s (exec declared fuel c s)).
  apply (statement_mutual P (fun '(Procedure _ _ body) => P body)); unfold P; clear P; [..|easy];
    intros until s; intros Hx; cbn [exec targets] in *; rewrite ?in_app_iff in Hx.
  - apply same_at_refl.
  - apply leaves_and_then; auto.
  - destruct (eval s e); other_place k.
  - destruct (eval s key), (eval s e); try easy. destruct (fits_in _ _ _); other_place k.
  - destruct (eval s key), (items s l); other_place k.
  - destruct (eval s e); [|easy]. destruct (fits_in _ _ _); other_place k.
  - other_place k.
  - other_place k.
  - other_place k.
  - destruct (test s c) as [[]|]; [auto..|easy].
  - generalize fuel at 2. intros rounds. revert s.
    induction rounds; intros s; cbn [repeat_while]; [easy|].
    destruct (test s c) as [[]|]; [|apply same_at_refl|easy]. apply leaves_and_then; auto.
  - destruct (items s l) as [ns|]; [|easy]. revert s.
    induction ns as [|n ns]; intros s; cbn [for_each]; [apply same_at_refl|].
    apply leaves_and_then; [|easy].
    apply leaves_from with (with_local s x0 n); [other_place k|]. cbn in Hx. auto.
  - destruct p as [title parameters body], (eval_all s arguments) as [ns|]; [|easy].
    pose proof (H (with_locals s (bind parameters ns))) as Hbody.
    cbn [In] in Hx. rewrite filter_In in Hx.
    destruct (exec _ _ body _); try easy; destruct k; cbn in *; try tauto;
      apply set_other; intros ->; tauto.
  - destruct (eval s e); [apply same_at_refl|easy].
  - now destruct (eval s detail).
Qed.
