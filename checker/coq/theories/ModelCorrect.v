(** * Models

    ["values"] has one literal of the model for each variable. The model does not
    contradict itself if those literals satisfy the model's own unit clauses. *)

From Lrat Require Import Semantics Tactics Clauses Naming Rules Claims LoadingCorrect.

Notation chosen s := (tables s "values").

Definition taken_from (model : formula) (list_of_names : list N) (table : N -> N) : Prop :=
  forall x, table x <> 0 -> exists l, In [l] model /\ renames list_of_names l (table x).

Definition is_hit (list_of_names : list N) (table : N -> N) (c : clause) : Prop :=
  exists l d, In l c /\ renames list_of_names l d /\ table (d / 2) = d.

Lemma set_values_spec model k s : encodes (file s k) model -> chosen s = (fun _ => 0) ->
  ensures set_values [k] s (fun _ t => taken_from model (names s) (chosen t)).
Proof.
  intros Hfile Hs. start.
  each_clause Hfile (fun (_ : formula) t => taken_from model (names s) (chosen t)); [| |easy].
  { now rewrite Hs. }
  steps. for_loop (fun (_ : list N) u => taken_from model (names s) (chosen u)); [easy| |eauto].
  intros before d after u Hd Hu. steps. intros x. unfold put.
  destruct (x =? d / 2); [intros _|apply Hu].
  destruct Hc as [|l ? ? ? Hl []]; [easy| |unfold size in Hif; cbn [length] in Hif; lia].
  exists l. split; [eauto using read_last|].
  assert (Hin : In d (before ++ d :: after)) by apply in_elt.
  rewrite <- Hd in Hin. now destruct Hin as [<-|[]].
Qed.

Lemma first_unsatisfied_spec f k s : encodes (file s k) f ->
  ensures first_unsatisfied [k] s (fun number _ =>
    number = 0 -> forall c, In c f -> is_hit (names s) (chosen s) c).
Proof.
  intros Hfile. start. steps.
  each_clause Hfile (fun done (_ : state) => forall c, In c done -> is_hit (names s) (chosen s) c);
    [easy| |now steps].
  steps. for_loop (fun (_ : list N) u => locals u "satisfied" <> 0 ->
    is_hit (names s) (chosen s) c).
  - easy.
  - intros before d after u Hd Hu. steps; [intros _|easy].
    destruct (Forall2_in_right _ _ _ d Hc) as (l & ? & ?);
      [rewrite Hd; apply in_elt|now exists l, d].
  - intros u Hu. steps; [lia|]. exists (done ++ [c]). split; [easy|].
    intros other [|[<-|[]]]%in_app_or; auto.
Qed.

Lemma hit_by_model model list_of_names table c :
  taken_from model list_of_names table -> is_hit list_of_names table c ->
  exists l, In l c /\ In [l] model.
Proof.
  intros Htaken (l & d & Hin & Hd & Hvalue). exists l. split; [easy|].
  specialize (Htaken (d / 2)). rewrite Hvalue in Htaken. destruct Htaken as (k & ? & Hk).
  - intros ->. now destruct Hd.
  - now rewrite (renames_one_literal _ _ _ _ Hd Hk).
Qed.

Lemma all_hit_satisfiable list_of_names table f :
  distinct_names list_of_names -> (forall c, In c f -> is_hit list_of_names table c) ->
    satisfiable f.
Proof.
  intros Hnames Hhit. destruct (interpretation_of (fun x => negb (N.odd (table x)))) as [v Hv].
  destruct (interpretation_to_valuation _ v Hnames) as [u Huv]. exists u.
  intros c (l & d & Hin & Hd & Hvalue)%Hhit. exists l. split; [easy|]. apply (Huv l d Hd).
  rewrite Hv, Hvalue by apply Hd. now destruct (N.odd d).
Qed.

Lemma check_model_spec f units model s :
  encodes (file s 0) f -> encodes (file s 1) units -> encodes (file s 2) model ->
  chosen s = (fun _ => 0) ->
  ensures check_model [] s (fun _ _ =>
    satisfiable model /\ forall c, In c (f ++ units) -> exists l, In l c /\ In [l] model).
Proof.
  intros Hf Hunits Hmodel Hs. start. steps. call receive_names_spec. intros ? t Hnames. steps.
  call (set_values_spec model); [easy..|]. intros ? u Htaken. steps.
  call (first_unsatisfied_spec model); [easy|]. intros ? ? Hitself. steps.
  call (first_unsatisfied_spec f); [easy|]. intros ? ? Hclauses. steps.
  call (first_unsatisfied_spec units); [easy|]. intros ? ? Hassumed. steps.
  split; [eauto using all_hit_satisfiable|].
  intros c [|]%in_app_or; eauto using hit_by_model.
Qed.
