(** * Tactics for the rules of [Logic.v]

    [start] opens a goal [ensures] or [achieves]. [steps] runs straight code, splits at
    each [If], and stops before a loop, a call, or a statement that has a name of its
    own. There one of [while_loop], [for_loop], [call], [use], [summary] or [inline] goes on.

    Assertions are functions of a state [s], and mention it only as in [arrays s "name"].
    So a predicate that has a name takes contents, and not a state. *)

From Coq Require Export Lia.
From Lrat Require Export Logic.

(** Carries out the reads from views. *)
Ltac simplify :=
  cbn beta iota delta [locals arrays tables rows inputs state_of initial];
  lazy beta iota zeta delta
    [local_of array_of table_of rows_of input_of same_name same_kind listed entered
     value truth values values_of comes_out result_of related local_named array_named].

Ltac by_extensionality :=
  let s := fresh in let t := fresh in let H := fresh in
  repeat lazymatch goal with |- forall _, _ => intro end;
  intros s t H; cbv beta;
  repeat match goal with
  | |- context [locals s ?x] => rewrite (H OfLocal x : locals s x = _)
  | |- context [arrays s ?x] => rewrite (H OfArray x : arrays s x = _)
  | |- context [tables s ?x] => rewrite (H OfTable x : tables s x = _)
  | |- context [rows s ?x] => rewrite (H OfRows x : rows s x = _)
  | |- context [inputs s ?x] => rewrite (H OfInput x : inputs s x = _)
  end;
  exact (fun same => same).

(** Moves on to what follows the statement that has just ended. *)
Ltac resume :=
  lazymatch goal with
  | |- goes_on ?c ?Q ?R ?v => change (wp c v Q R)
  | |- ends ?P ?v => change (P (state_of v)); cbv beta
  | |- returns ?P ?n ?v => change (P n (state_of v)); cbv beta
  | |- _ => idtac
  end.

(** [resume], below the hypotheses that a rule has left in the goal. *)
Ltac resume_below :=
  lazymatch goal with
  | |- forall x : _, _ => let x := fresh x in intro x; resume_below; revert x
  | |- _ => resume
  end.

Ltac start :=
  lazymatch goal with
  | |- ensures ?p ?ns ?s ?P =>
      let p := eval hnf in p in change (ensures p ns s P); split; [by_extensionality|]
  | |- achieves _ _ _ => split; [by_extensionality|inline]
  end; simplify
with inline :=
  lazymatch goal with
  | |- wp ?c ?v ?Q ?R => let c := eval hnf in c in change (wp c v Q R)
  end.

(** The condition of an [If] becomes the newest hypothesis. *)
Ltac step :=
  lazymatch goal with
  | |- wp Skip _ _ _ => apply wp_skip; resume
  | |- wp (Seq _ _) _ _ _ => apply wp_seq
  | |- wp (Assign _ _) _ _ _ => apply wp_assign; resume; simplify
  | |- wp (Store _ _ _) _ _ _ => apply wp_store; resume; simplify
  | |- wp (StoreRow _ _ _) _ _ _ => apply wp_store_row; resume; simplify
  | |- wp (Push _ _) _ _ _ => apply wp_push; resume; simplify
  | |- wp (Clear _) _ _ _ => apply wp_clear; resume; simplify
  | |- wp (Release _) _ _ _ => apply wp_release; resume; simplify
  | |- wp (Receive _ _) _ _ _ => apply wp_receive; resume; simplify
  | |- wp (If _ _ _) _ _ _ => apply wp_if; simplify; let H := fresh "Hif" in intro H
  | |- wp (Return _) _ _ _ => apply wp_return; resume; simplify
  | |- wp (Fail _ _) _ _ _ => apply wp_fail
  | |- wp (When _ _) _ _ _ => inline
  | |- wp (Require _ _ _) _ _ _ => inline
  | |- wp (Do _ _) _ _ _ => inline
  end.

Ltac steps := repeat step; simplify.

Ltac by_computation := vm_compute; reflexivity.

(** Leaves three goals: the start, [forall t, P -> condition -> body], and
    [forall t, P -> negated condition -> rest]. *)
Ltac while_loop P :=
  eapply (wp_while _ _ _ P); [by_computation|by_extensionality|cbv beta; resume_below; simplify..].

(** Leaves three goals: the start, [forall done n rest t, items = done ++ n :: rest ->
    P done -> body], and [forall t, P items -> rest]. *)
Ltac for_loop P :=
  eapply (wp_for _ _ _ P); [by_computation|by_extensionality|cbv beta; resume_below; simplify..].

(** Leaves two goals: the statement achieves [P], and [forall t, P -> rest]. *)
Ltac summary P :=
  eapply (wp_summary _ _ _ P);
  [by_computation|by_extensionality|cbv beta; resume_below; simplify..].

(** Each leaves the premises of [spec], and then [forall result t, postcondition -> rest]
    after a call, or [forall t, postcondition -> rest] after a statement. *)
Tactic Notation "call" uconstr(spec) :=
  eapply wp_call;
  [by_computation|simplify; eapply spec; simplify|cbv beta; resume_below; simplify].

Tactic Notation "use" uconstr(spec) :=
  eapply wp_achieves; [by_computation|eapply spec; simplify|cbv beta; resume_below; simplify].

(** Passes over a statement without [Return], and forgets all that it may write. *)
Fixpoint may_return (c : statement) : bool :=
  match c with
  | Return _ => true
  | Seq a b | If _ a b => may_return a || may_return b
  | While _ body | For _ _ body => may_return body
  | _ => false
  end.

Definition is_returned (o : outcome) : bool := match o with Returned _ _ => true | _ => false end.

Lemma no_return declared fuel c :
  may_return c = false -> forall s, is_returned (exec declared fuel c s) = false.
Proof.
  assert (Hthen : forall o next,
    is_returned o = false -> (forall s, is_returned (next s) = false) ->
    is_returned (and_then o next) = false) by (intros []; cbn; auto).
  induction c; cbn [may_return exec]; rewrite ?orb_false_iff; intros Hc s; try easy;
    try (destruct p; destruct (eval_all _ _); [now destruct (exec _ _ _ _)|easy]);
    repeat match goal with |- context [match ?o with _ => _ end] => destruct o end;
    try easy; intuition auto.
  - generalize fuel at 2. intros rounds. revert s. induction rounds; intros s; cbn; [easy|].
    destruct (test s c) as [[]|]; auto.
  - revert s. induction l0; intros s; cbn; auto.
Qed.

Lemma achieves_anything c s : may_return c = false -> achieves c s (fun _ => True).
Proof.
  intros Hc. split; [easy|]. intros d fuel t _. apply (no_return d fuel) with (s := t) in Hc.
  destruct (exec d fuel c t) as [u| | | |]; try easy. exists (Base u).
  now split; [apply same_base|].
Qed.

Ltac pass_over :=
  eapply wp_achieves; [by_computation|apply achieves_anything; by_computation|];
  let t := fresh "t" in intros t _; resume; simplify.

(** ** Facts about containers *)

Lemma put_same {A} (f : N -> A) k a : put f k a k = a.
Proof. unfold put. now rewrite N.eqb_refl. Qed.

Lemma put_other {A} (f : N -> A) k a j : j <> k -> put f k a j = f j.
Proof. unfold put. now intros ->%N.eqb_neq. Qed.

Lemma put_cases {A} (f : N -> A) k a j : j = k /\ put f k a j = a \/ j <> k /\ put f k a j = f j.
Proof. unfold put. destruct (N.eqb_spec j k); auto. Qed.

Lemma size_app a b : size (a ++ b) = size a + size b.
Proof. unfold size. rewrite app_length. lia. Qed.
