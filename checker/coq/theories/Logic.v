(** * Weakest preconditions, for proofs by symbolic execution

    [wp c v Q R] says: if [c] starts in the state [v] and comes to its end, then [Q]
    holds, and if it returns, then [R] does. It claims nothing about a run that
    fails or is stopped, so no proof has to rule out an overflow or a bad index.

    A [view] describes a state by the writes that led to it, so that reading from it
    is a computation. After a loop or a call, only what that code may write is
    unknown. An invariant or a postcondition need not mention anything else.

    [Tactics.v] applies these rules. *)

From Lrat Require Export Frame.

(** ** Views *)

Inductive view :=
| Base (s : state)
| SetLocal (v : view) (x : name) (n : N)
| SetArray (v : view) (x : name) (l : list N)
| SetTable (v : view) (x : name) (f : N -> N)
| SetRows (v : view) (x : name) (f : N -> list N)
| SetInput (v : view) (x : name) (messages : list (list N))
| SetLocals (v : view) (f : name -> N)
| Overwrite (v : view) (ps : list place) (t : state).

Fixpoint local_of (v : view) (y : name) : N :=
  match v with
  | Base s => locals s y
  | SetLocal v x n => if same_name y x then n else local_of v y
  | SetLocals _ f => f y
  | Overwrite v ps t => if listed OfLocal y ps then locals t y else local_of v y
  | SetArray v _ _ | SetTable v _ _ | SetRows v _ _ | SetInput v _ _ => local_of v y
  end.

Fixpoint array_of (v : view) (y : name) : list N :=
  match v with
  | Base s => arrays s y
  | SetArray v x l => if same_name y x then l else array_of v y
  | Overwrite v ps t => if listed OfArray y ps then arrays t y else array_of v y
  | SetLocal v _ _ | SetTable v _ _ | SetRows v _ _ | SetInput v _ _ | SetLocals v _ => array_of v y
  end.

Fixpoint table_of (v : view) (y : name) : N -> N :=
  match v with
  | Base s => tables s y
  | SetTable v x f => if same_name y x then f else table_of v y
  | Overwrite v ps t => if listed OfTable y ps then tables t y else table_of v y
  | SetLocal v _ _ | SetArray v _ _ | SetRows v _ _ | SetInput v _ _ | SetLocals v _ => table_of v y
  end.

Fixpoint rows_of (v : view) (y : name) : N -> list N :=
  match v with
  | Base s => rows s y
  | SetRows v x f => if same_name y x then f else rows_of v y
  | Overwrite v ps t => if listed OfRows y ps then rows t y else rows_of v y
  | SetLocal v _ _ | SetArray v _ _ | SetTable v _ _ | SetInput v _ _ | SetLocals v _ => rows_of v y
  end.

Fixpoint input_of (v : view) (y : name) : list (list N) :=
  match v with
  | Base s => inputs s y
  | SetInput v x messages => if same_name y x then messages else input_of v y
  | Overwrite v ps t => if listed OfInput y ps then inputs t y else input_of v y
  | SetLocal v _ _ | SetArray v _ _ | SetTable v _ _ | SetRows v _ _ | SetLocals v _ => input_of v y
  end.

Definition state_of (v : view) : state :=
  Build_state (local_of v) (array_of v) (table_of v) (rows_of v) (input_of v).

Definition same (s t : state) : Prop := forall k x, same_at k x s t.

Definition extensional (P : state -> Prop) : Prop := forall s t, same s t -> P s -> P t.

Lemma same_sym s t : same s t -> same t s.
Proof. intros H k x. specialize (H k x). now destruct k. Qed.

Lemma same_trans s t u : same s t -> same t u -> same s u.
Proof. intros H1 H2 k x. eauto using same_at_trans. Qed.

Lemma same_base s : same s (state_of (Base s)).
Proof. now intros []. Qed.

Lemma same_overwrite s t v ps :
  same s (state_of v) -> (forall k x, ~ In (k, x) ps -> same_at k x t s) ->
  same t (state_of (Overwrite v ps t)).
Proof.
  intros Hs Ht k x. specialize (Hs k x). specialize (Ht k x). rewrite <- listed_iff in Ht.
  destruct k; cbn in *; (destruct (listed _ x ps); [easy|now rewrite Ht]).
Qed.

(** ** Expressions, where they are defined *)

Definition result_of (op : operator) (a b : N) : N :=
  match op with
  | Add => a + b | Sub => a - b | Mul => a * b | Div => a / b
  | BitAnd => N.land a b | BitOr => N.lor a b | BitXor => N.lxor a b
  end.

Fixpoint value (v : view) (e : expression) : N :=
  match e with
  | Constant n => n
  | Local x => local_of v x
  | Binary op a b => result_of op (value v a) (value v b)
  | Select c a b => if truth v c then value v a else value v b
  | Lookup t key => table_of v t (value v key)
  | Length l => size (values v l)
  | Item l i => item (values v l) (value v i)
  end
with truth (v : view) (c : condition) : bool :=
  match c with
  | Compare r a b => related r (value v a) (value v b)
  | Not c => negb (truth v c)
  | Both c d => truth v c && truth v d
  end
with values (v : view) (l : sequence) : list N :=
  match l with
  | Nothing => []
  | Array a => array_of v a
  | Row r key => rows_of v r (value v key)
  end.

(** [truth v c = b], as a proposition about numbers. *)
Fixpoint comes_out (v : view) (c : condition) (b : bool) : Prop :=
  match c with
  | Compare Equal x y => if b then value v x = value v y else value v x <> value v y
  | Compare Less x y => if b then value v x < value v y else value v y <= value v x
  | Compare AtMost x y => if b then value v x <= value v y else value v y < value v x
  | Not c => comes_out v c (if b then false else true)
  | Both c d => if b then comes_out v c b /\ comes_out v d b else comes_out v c b \/ comes_out v d b
  end.

Fixpoint values_of (v : view) (es : list expression) : list N :=
  match es with [] => [] | e :: es => value v e :: values_of v es end.

Lemma comes_out_truth v c : comes_out v c (truth v c).
Proof.
  induction c as [[] a b|c IH|c IHc d IHd]; cbn [comes_out truth related].
  - now destruct (N.eqb_spec (value v a) (value v b)).
  - now destruct (N.ltb_spec (value v a) (value v b)).
  - now destruct (N.leb_spec (value v a) (value v b)).
  - now destruct (truth v c).
  - destruct (truth v c), (truth v d); cbn; auto.
Qed.

Scheme expression_mutual := Induction for expression Sort Prop
  with condition_mutual := Induction for condition Sort Prop
  with sequence_mutual := Induction for sequence Sort Prop.
Combined Scheme syntax_mutual from expression_mutual, condition_mutual, sequence_mutual.

Definition if_defined {A} (o : option A) (a : A) : Prop := forall b, o = Some b -> b = a.

Lemma evaluation s v : same s (state_of v) ->
  (forall e, if_defined (eval s e) (value v e)) /\
  (forall c, if_defined (test s c) (truth v c)) /\
  (forall l, if_defined (items s l) (values v l)).
Proof.
  intros Hs. apply syntax_mutual; intros; intros result; cbn [eval test items value truth values];
    repeat match goal with
    | H : if_defined ?o _ |- context [?o] => destruct o; [rewrite (H _ eq_refl)|]; clear H
    end; try easy; try now intros [= <-].
  - unfold word. destruct (_ <? _); congruence.
  - intros [= <-]. apply (Hs OfLocal).
  - destruct op; cbn [operate result_of]; unfold word;
      try match goal with |- context [if ?b then _ else _] => destruct b end; congruence.
  - intros [= <-]. now rewrite (Hs OfTable).
  - destruct (_ <? _); congruence.
  - destruct (truth v c); cbn; congruence.
  - destruct (truth v c); cbn; congruence.
  - intros [= <-]. apply (Hs OfArray).
  - intros [= <-]. now rewrite (Hs OfRows).
Qed.

Lemma eval_all_values s v es : same s (state_of v) -> if_defined (eval_all s es) (values_of v es).
Proof.
  intros Hs. induction es as [|e es IH]; intros ns; cbn [eval_all values_of]; [congruence|].
  destruct (eval s e) eqn:He, (eval_all s es); try easy.
  apply (evaluation s v Hs) in He. rewrite (IH _ eq_refl). congruence.
Qed.

(** ** The rules *)

Definition meets (Q : view -> Prop) (R : N -> view -> Prop) (o : outcome) : Prop :=
  match o with
  | Next s => exists v, same s (state_of v) /\ Q v
  | Returned n s => exists v, same s (state_of v) /\ R n v
  | _ => True
  end.

Definition wp (c : statement) (v : view) (Q : view -> Prop) (R : N -> view -> Prop) : Prop :=
  forall declared fuel s, same s (state_of v) -> meets Q R (exec declared fuel c s).

(** The shapes that [Q] and [R] take. *)
Definition ends (P : state -> Prop) (v : view) : Prop := P (state_of v).
Definition goes_on (c : statement) Q R (v : view) : Prop := wp c v Q R.
Definition returns (P : N -> state -> Prop) (n : N) (v : view) : Prop := P n (state_of v).
Definition never_returns (n : N) (v : view) : Prop := False.

Ltac evaluate Hs :=
  repeat match goal with
  | |- meets _ _ (match ?o with Some _ => _ | None => Stopped end) =>
      let H := fresh in
      destruct o eqn:H; [apply (evaluation _ _ Hs) in H; subst|exact I]
  | |- meets _ _ (if fits_in ?d ?x ?n then _ else _) => destruct (fits_in d x n); [|exact I]
  end.

Ltac same_after_write Hs :=
  let k := fresh in let y := fresh in
  intros k y; pose proof (Hs k y); destruct k; cbn in *; unfold set;
  change same_name with String.eqb; try destruct (String.eqb _ _); easy.

Ltac write_rule :=
  let HQ := fresh in let Hs := fresh in
  intros HQ ? ? ? Hs; cbn [exec]; evaluate Hs;
  rewrite ?(Hs OfArray), ?(Hs OfTable), ?(Hs OfRows), ?(Hs OfInput);
  eexists; split; [|exact HQ]; same_after_write Hs.

Section Rules.
Context (v : view) (Q : view -> Prop) (R : N -> view -> Prop).

Lemma wp_skip : Q v -> wp Skip v Q R.
Proof. intros HQ d fuel s Hs. now exists v. Qed.

Lemma wp_seq a b : wp a v (goes_on b Q R) R -> wp (Seq a b) v Q R.
Proof.
  intros Ha d fuel s Hs. specialize (Ha d fuel s Hs). cbn [exec].
  destruct (exec d fuel a s); try exact Ha. destruct Ha as (w & Hw & Hb). now apply Hb.
Qed.

Lemma wp_assign x e : Q (SetLocal v x (value v e)) -> wp (Assign x e) v Q R.
Proof. write_rule. Qed.

Lemma wp_store t key e :
  Q (SetTable v t (put (table_of v t) (value v key) (value v e))) -> wp (Store t key e) v Q R.
Proof. write_rule. Qed.

Lemma wp_store_row r key l :
  Q (SetRows v r (put (rows_of v r) (value v key) (values v l))) -> wp (StoreRow r key l) v Q R.
Proof. write_rule. Qed.

Lemma wp_push a e : Q (SetArray v a (array_of v a ++ [value v e])) -> wp (Push a e) v Q R.
Proof. write_rule. Qed.

Lemma wp_clear a : Q (SetArray v a []) -> wp (Clear a) v Q R.
Proof. write_rule. Qed.

Lemma wp_release a : Q (SetArray v a []) -> wp (Release a) v Q R.
Proof. write_rule. Qed.

Lemma wp_receive a c :
  Q (SetInput (SetArray v a (hd [] (input_of v c))) c (tl (input_of v c))) ->
  wp (Receive a c) v Q R.
Proof. write_rule. Qed.

Lemma wp_if c yes no :
  (comes_out v c true -> wp yes v Q R) -> (comes_out v c false -> wp no v Q R) ->
  wp (If c yes no) v Q R.
Proof.
  intros Hyes Hno d fuel s Hs. cbn [exec]. evaluate Hs. pose proof (comes_out_truth v c).
  destruct (truth v c); [now apply Hyes|now apply Hno].
Qed.

Lemma wp_return e : R (value v e) v -> wp (Return e) v Q R.
Proof. intros HR d fuel s Hs. cbn [exec]. evaluate Hs. now exists v. Qed.

Lemma wp_fail why e : wp (Fail why e) v Q R.
Proof. intros d fuel s Hs. cbn [exec]. now destruct (eval s e). Qed.

(** The state [s] differs from [v] only at the places [ps], and has the property [P]. *)
Definition within (ps : list place) (P : state -> Prop) (s : state) : Prop :=
  exists t, same s (state_of (Overwrite v ps t)) /\ P (state_of (Overwrite v ps t)).

Lemma within_start ps P s :
  extensional P -> same s (state_of v) -> P (state_of v) -> within ps P s.
Proof.
  intros HP Hs Hv. assert (same s (state_of (Overwrite v ps s))).
  { apply (same_overwrite s); auto using same_at_refl. }
  exists s. eauto using same_trans, same_sym.
Qed.

Lemma within_after ps P c d fuel s s' :
  extensional P -> incl (targets c) ps ->
  (forall k x, ~ In (k, x) ps -> same_at k x s (state_of v)) ->
  exec d fuel c s = Next s' -> meets (ends P) R (Next s') -> within ps P s'.
Proof.
  intros HP Hps Hs Hexec (w & Hw & Hends).
  assert (same s' (state_of (Overwrite v ps s'))).
  { apply (same_overwrite (state_of v)); [now intros []|]. intros k x Hx.
    pose proof (exec_leaves d fuel k x c s) as Hleaves. rewrite Hexec in Hleaves.
    apply same_at_trans with s; [apply Hleaves|]; auto. }
  exists s'. eauto using same_trans, same_sym.
Qed.

Lemma outside_overwrite ps s t k x :
  same s (state_of (Overwrite v ps t)) -> ~ In (k, x) ps -> same_at k x s (state_of v).
Proof.
  intros Hs. specialize (Hs k x). rewrite <- listed_iff.
  destruct k; cbn in *; now destruct (listed _ x ps).
Qed.

(** Sums up [c] by the property [P], as after a conditional whose branches should join. *)
Lemma wp_summary P ps c :
  writes c = ps -> extensional P -> wp c v (ends P) R ->
  (forall t, P (state_of (Overwrite v ps t)) -> Q (Overwrite v ps t)) -> wp c v Q R.
Proof.
  intros <- HP Hc HQ d fuel s Hs. specialize (Hc d fuel s Hs).
  destruct (exec d fuel c s) eqn:Hexec; try exact Hc.
  apply (within_after (writes c)) with (P := P) in Hexec as (t & ? & ?); auto.
  - eexists. eauto.
  - intros p. apply in_writes.
Qed.

Lemma wp_while P ps c body :
  writes body = ps -> extensional P -> P (state_of v) ->
  (forall t, P (state_of (Overwrite v ps t)) -> comes_out (Overwrite v ps t) c true ->
             wp body (Overwrite v ps t) (ends P) R) ->
  (forall t, P (state_of (Overwrite v ps t)) -> comes_out (Overwrite v ps t) c false ->
             Q (Overwrite v ps t)) ->
  wp (While c body) v Q R.
Proof.
  intros Hps HP Hstart Hbody HQ d fuel s Hs. cbn [exec].
  apply (within_start ps P s HP) in Hstart; [clear Hs|easy].
  generalize fuel at 2. intros rounds. revert s Hstart.
  induction rounds as [|rounds IH]; intros s (t & Hs & Ht); cbn [repeat_while]; [easy|].
  destruct (test s c) eqn:Htest; [apply (evaluation _ _ Hs) in Htest as ->|easy].
  pose proof (comes_out_truth (Overwrite v ps t) c) as Hc. destruct (truth _ c); [|eexists; eauto].
  specialize (Hbody t Ht Hc d fuel s Hs). destruct (exec d fuel body s) eqn:Hexec; try exact Hbody.
  apply IH. eapply within_after; eauto using outside_overwrite. subst ps. intros p. apply in_writes.
Qed.

(** The invariant [P] is given the items that the loop has been through. *)
Lemma wp_for (P : list N -> state -> Prop) ps x l body :
  writes (For x l body) = ps -> (forall done, extensional (P done)) -> P [] (state_of v) ->
  (forall done n rest t, values v l = done ++ n :: rest -> P done (state_of (Overwrite v ps t)) ->
     wp body (SetLocal (Overwrite v ps t) x n) (ends (P (done ++ [n]))) R) ->
  (forall t, P (values v l) (state_of (Overwrite v ps t)) -> Q (Overwrite v ps t)) ->
  wp (For x l body) v Q R.
Proof.
  intros Hps HP Hstart Hbody HQ d fuel s Hs. cbn [exec].
  destruct (items s l) as [rest|] eqn:Hl; [apply (evaluation _ _ Hs) in Hl|easy].
  apply (within_start ps _ s (HP [])) in Hstart; [clear Hs|easy].
  assert (Hin : forall p, In p (targets (For x l body)) -> In p ps) by (subst ps; apply in_writes).
  cbn [targets In] in Hin. change rest with ([] ++ rest) in Hl. revert s Hl Hstart.
  generalize (@nil N).
  induction rest as [|n rest IH]; intros done s Hl (t & Hs & Ht); cbn [for_each].
  - rewrite app_nil_r in Hl. subst done. eexists. eauto.
  - assert (Hn : same (with_local s x n) (state_of (SetLocal (Overwrite v ps t) x n)))
      by (clear - Hs; same_after_write Hs).
    specialize (Hbody done n rest t (eq_sym Hl) Ht d fuel _ Hn).
    destruct (exec d fuel body _) eqn:Hexec; try exact Hbody.
    apply (IH (done ++ [n])); [now rewrite <- app_assoc|].
    apply (within_after ps _ body d fuel (with_local s x n)); auto; [intros p; auto|].
    intros k y Hy. apply same_at_trans with s; [|eauto using outside_overwrite].
    destruct k; try easy. apply set_other. intros ->. auto.
Qed.

End Rules.

(** ** Specifications *)

(** From [s], the statement [c] ends in a state with the property [P]. It does not return. *)
Definition achieves (c : statement) (s : state) (P : state -> Prop) : Prop :=
  extensional P /\ wp c (Base s) (ends P) never_returns.

Lemma wp_achieves v (Q : view -> Prop) R P ps c :
  writes c = ps -> achieves c (state_of v) P ->
  (forall t, P (state_of (Overwrite v ps t)) -> Q (Overwrite v ps t)) -> wp c v Q R.
Proof.
  intros Hps [HP Hc]. apply wp_summary; [easy..|]. intros d fuel s Hs.
  specialize (Hc d fuel s (same_trans _ _ _ Hs (same_base _))).
  destruct (exec d fuel c s); try exact Hc. now destruct Hc as (? & _ & []).
Qed.

Fixpoint entered (s : state) (parameters : list name) (arguments : list N) : view :=
  match parameters, arguments with
  | x :: xs, n :: ns => SetLocal (entered s xs ns) x n
  | _, _ => SetLocals (Base s) (fun _ => 0)
  end.

(** Called in [s], the procedure gives a result and a state with the property [P]. *)
Definition ensures (p : procedure) (arguments : list N) (s : state) (P : N -> state -> Prop) :=
  let '(Procedure _ parameters body) := p in
  (forall n, extensional (P n)) /\
    wp body (entered s parameters arguments) (ends (P 0)) (returns P).

Definition global_writes (p : procedure) : list place :=
  let '(Procedure _ _ body) := p in filter is_global (writes body).

Lemma same_entered s t parameters : forall ns,
  same s t -> same (with_locals s (bind parameters ns)) (state_of (entered t parameters ns)).
Proof.
  induction parameters as [|x xs IH]; intros [|n ns] Hs; [same_after_write Hs..|].
  specialize (IH ns Hs). same_after_write IH.
Qed.

Lemma wp_call v (Q : view -> Prop) R P ps x p arguments :
  global_writes p = ps -> ensures p (values_of v arguments) (state_of v) P ->
  (forall n t, P n (state_of (SetLocals (Overwrite v ps t) (locals t))) ->
               Q (SetLocal (Overwrite v ps t) x n)) ->
  wp (Call x p arguments) v Q R.
Proof.
  destruct p as [title parameters body]. intros Hps [HP Hbody] HQ d fuel s Hs. cbn [exec].
  destruct (eval_all s arguments) as [ns|] eqn:Hns; [|easy].
  apply (eval_all_values _ _ _ Hs) in Hns. rewrite <- Hns in Hbody.
  specialize (Hbody d fuel _ (same_entered _ _ parameters ns Hs)).
  assert (Hframe : forall k y, ~ In (k, y) ps -> k <> OfLocal ->
            leaves k y s (exec d fuel body (with_locals s (bind parameters ns)))).
  { intros k y Hy Hk. eapply leaves_from; [|apply exec_leaves]; [now destruct k|].
    contradict Hy. subst ps. apply filter_In. split; [now apply in_writes|now destruct k]. }
  assert (Hback : forall n t w, same t (state_of w) -> P n (state_of w) ->
            (forall k y, ~ In (k, y) ps -> k <> OfLocal -> same_at k y t s) ->
            meets Q R (Next (with_locals t (set (locals s) x n)))).
  { intros n t w Hw Hpost Ht. set (u := with_locals t (locals s)).
    assert (Hu : same u (state_of (Overwrite v ps u))).
    { apply (same_overwrite s); [easy|]. intros k y Hy. specialize (Ht k y Hy).
      destruct k; [easy|now apply Ht..]. }
    assert (Hglobal : forall y, listed OfLocal y ps = false).
    { intros y. apply not_true_is_false. rewrite listed_iff, <- Hps.
      cbn [global_writes]. now rewrite filter_In. }
    exists (SetLocal (Overwrite v ps t) x n). split.
    - intros k y. specialize (Hu k y). destruct k; try exact Hu. cbn in *. unfold set.
      rewrite Hglobal in *. change same_name with String.eqb. now destruct (String.eqb y x).
    - apply HQ, (HP n (state_of w)); [|easy]. apply same_trans with t; [now apply same_sym|].
      intros k y. specialize (Hu k y). now destruct k. }
  destruct (exec d fuel body _); try exact I; destruct Hbody as (w & ? & ?); eapply Hback; eauto.
Qed.

(** What a whole program ensures is true whenever it succeeds. *)
Lemma succeeds_ensures declared p input (claim : Prop) :
  ensures p [] (initial input) (fun _ _ => claim) -> succeeds declared p input -> claim.
Proof.
  destruct p as [title parameters body]. intros [_ Hbody] (fuel & s & Hexec). cbn in Hexec.
  specialize (Hbody declared fuel _
                (same_entered _ _ parameters [] (fun k x => same_at_refl k x _))).
  destruct (exec _ _ body _); try discriminate; now destruct Hbody as (? & _ & ?).
Qed.
