(** * The parser accepts exactly [Dimacs.content] *)

From Coq Require Import Bool List ZArith Lia Uint63 ZifyBool ZifyUint63.
From Lrat Require Import Semantics Dimacs Scanner ScannerCorrect Parser.
Import ListNotations.
Local Open Scope uint63_scope.

(** ** Literals *)

Notation take_all := (fold_left (take parsing)).
Notation take_lines := (fold_left (take_line parsing)).

Lemma literal_parts l : to_Z l = (2 * to_Z (variable l) + if is_positive l then 0 else 1)%Z.
Proof.
  unfold variable, is_positive. rewrite lsr_spec. change (2 ^ to_Z 1)%Z with 2%Z.
  pose proof (is_even_spec l). pose proof (Z.div_mod (to_Z l) 2). destruct (is_even l); lia.
Qed.

Lemma literal_by_parts l m : variable l = variable m -> is_positive l = is_positive m -> l = m.
Proof.
  intros Hvariable Hsign. apply to_Z_inj.
  now rewrite (literal_parts l), (literal_parts m), Hvariable, Hsign.
Qed.

Lemma literal_of_parts negative n : (to_Z n < 2 ^ 31)%Z ->
  to_Z (variable (literal_of negative n)) = to_Z n /\
  is_positive (literal_of negative n) = negb negative.
Proof.
  intros Hn. pose proof (literal_parts (literal_of negative n)) as Hparts.
  replace (to_Z (literal_of negative n)) with (2 * to_Z n + if negative then 1 else 0)%Z in Hparts
    by (clear Hparts; destruct negative; unfold literal_of; lia).
  destruct negative, (is_positive _); lia.
Qed.

Lemma take_literal h ended current l :
  proper l -> take parsing (Clauses h ended current) (dimacs l) = Clauses h ended (l :: current).
Proof.
  unfold proper, take. intros Hl.
  replace (Z.abs (dimacs l)) with (to_Z (variable l))
    by (unfold dimacs; destruct (is_positive l); lia).
  replace (dimacs l <? 0)%Z with (negb (is_positive l))
    by (unfold dimacs; destruct (is_positive l); lia).
  rewrite of_to_Z. cbn [parsing on_number parse_number].
  destruct (_ =? 0) eqn:?; [lia|]. destruct (_ <? _) eqn:?; [|lia]. do 2 f_equal.
  destruct (literal_of_parts (negb (is_positive l)) (variable l)) as [Hvariable Hsign]; [easy|].
  apply literal_by_parts; [now apply to_Z_inj|now rewrite Hsign, negb_involutive].
Qed.

Lemma small_number_cases h ended current n : small n ->
  n = 0%Z \/ (exists l, proper l /\ n = dimacs l) \/
  take parsing (Clauses h ended current) n = Refused VariableTooLarge.
Proof.
  unfold small. intros Hn. assert (Hsize : to_Z (of_Z (Z.abs n)) = Z.abs n) by lia.
  unfold take. revert Hsize. generalize (of_Z (Z.abs n)) as m. intros m Hm.
  cbn [parsing on_number parse_number].
  destruct (m =? 0) eqn:?; [left; lia|right]. destruct (m <? _) eqn:?; [left|now right].
  exists (literal_of (n <? 0)%Z m). unfold proper, dimacs.
  destruct (literal_of_parts (n <? 0)%Z m) as [-> ->]; [lia|].
  destruct (n <? 0)%Z eqn:?; cbn [negb]; lia.
Qed.

Lemma is_zero_iff n : small n -> (of_Z (Z.abs n) =? 0) = true <-> 0%Z = n.
Proof. unfold small. lia. Qed.

(** ** Clauses *)

Lemma take_literals h ended c : Forall proper c -> forall current,
  take_all (map dimacs c) (Clauses h ended current) = Clauses h ended (rev c ++ current).
Proof.
  induction 1 as [|l c Hl _ IH]; intros current; [easy|]. cbn [map fold_left rev].
  now rewrite take_literal, IH, <- app_assoc.
Qed.

Lemma take_zero h ended current :
  take parsing (Clauses h ended current) 0 = Clauses h (rev current :: ended) [].
Proof. now rewrite rev_alt. Qed.

Lemma take_written h (f : formula) : Forall (Forall proper) f -> forall ended,
  take_all (written f) (Clauses h ended []) = Clauses h (rev f ++ ended) [].
Proof.
  induction 1 as [|c f Hc _ IH]; intros ended; [easy|]. cbn [written flat_map rev].
  rewrite !fold_left_app, take_literals by easy. cbn [fold_left].
  now rewrite take_zero, IH, app_nil_r, rev_involutive, <- app_assoc.
Qed.

Lemma taken_numbers h ended ns : Forall small ns ->
  take_all ns (Clauses h ended []) = Refused VariableTooLarge \/
  exists (f : formula) c,
    ns = written f ++ map dimacs c /\ Forall (Forall proper) f /\ Forall proper c /\
    take_all ns (Clauses h ended []) = Clauses h (rev f ++ ended) (rev c).
Proof.
  induction ns as [|n ns IH] using rev_ind; [right; now exists [], []|].
  intros [Hns Hn%Forall_inv]%Forall_app. rewrite fold_left_app. cbn [fold_left].
  destruct (IH Hns) as [->|(f & c & -> & Hf & Hc & ->)]; [now left|].
  destruct (small_number_cases h (rev f ++ ended) (rev c) n Hn) as [->|[(l & Hl & ->)|]];
    [right; exists (f ++ [c]), []|right; exists f, (c ++ [l])|now left].
  - unfold written. rewrite take_zero, flat_map_app, rev_unit, rev_involutive, Forall_app. cbn.
    rewrite !app_nil_r, app_assoc. auto.
  - rewrite take_literal, map_app, rev_unit, app_assoc, Forall_app by easy. auto 6.
Qed.

(** ** Lines *)

Definition ignores_breaks (p : parser) : Prop :=
  match p with
  | Clauses (Build_header _ _ (BelowHeader _)) _ _ | Refused _ => True
  | _ => False
  end.

Lemma take_lines_below ls : forall p, ignores_breaks p -> take_lines ls p = take_all (concat ls) p.
Proof.
  induction ls as [|ns ls IH]; [easy|]. intros p Hp. cbn [fold_left concat].
  assert (Hnext : ignores_breaks (take_all ns p)).
  { revert p Hp. induction ns as [|n ns IHns]; [easy|]. intros p Hp. apply IHns.
    destruct p; try easy. unfold take. cbn. now destruct (_ =? _); [|destruct (_ <? _)]. }
  rewrite fold_left_app, <- IH by easy. f_equal. unfold take_line.
  now destruct (take_all ns p) as [| |[? ? []]|].
Qed.

Lemma take_refused why ns : take_all ns (Refused why) = Refused why.
Proof. now induction ns. Qed.

Lemma take_lines_refused why ls : take_lines ls (Refused why) = Refused why.
Proof. now rewrite take_lines_below, take_refused. Qed.

Lemma take_lines_above unbroken ls : (List.length (concat ls) < 2)%nat ->
  take_lines ls (WantVariables unbroken) =
  take_all (concat ls) (WantVariables (unbroken && is_empty ls)).
Proof.
  induction ls as [|ns ls IH] using rev_ind; [now rewrite andb_true_r|].
  rewrite concat_app, fold_left_app. cbn [concat fold_left]. rewrite app_nil_r. intros Hshort.
  replace (unbroken && _) with false by now destruct unbroken, ls.
  unfold take_line at 1. rewrite IH, <- fold_left_app by (rewrite app_length in Hshort; lia).
  destruct (concat ls ++ ns) as [|n [|]]; [easy| |cbn in Hshort; lia].
  cbn. unfold take. cbn. now destruct (n <? 0)%Z.
Qed.

Lemma take_header unbroken above headline below v n ns :
  (List.length (concat above) < 2)%nat -> concat above ++ headline = v :: n :: ns ->
  take_lines (above ++ headline :: below) (WantVariables unbroken) =
  if (v <? 0)%Z || (n <? 0)%Z then Refused BadHeader else
  let position := HeaderLine (unbroken && is_empty above) in
  let h := Build_header (of_Z (Z.abs v)) (of_Z (Z.abs n)) position in
  take_lines below (parse_break (take_all ns (Clauses h [] []))).
Proof.
  intros Hshort Hnumbers. rewrite fold_left_app, take_lines_above by easy. cbn [fold_left].
  unfold take_line at 2. rewrite <- fold_left_app, Hnumbers. cbn [fold_left]. unfold take at 2 3.
  destruct (v <? 0)%Z, (n <? 0)%Z; cbn; rewrite ?take_refused; cbn; auto using take_lines_refused.
Qed.

Lemma split_at_second_number (ls : list (list Z)) :
  (List.length (concat ls) < 2)%nat \/
  exists above headline below v n ns, ls = above ++ headline :: below /\
    (List.length (concat above) < 2)%nat /\ concat above ++ headline = v :: n :: ns.
Proof.
  induction ls as [|last ls [Hshort|(above & headline & below & v & n & ns & -> & Hsplit)]]
    using rev_ind; [cbn; auto|..].
  - rewrite concat_app. cbn [concat]. rewrite app_nil_r.
    destruct (concat ls ++ last) as [|v [|n ns]] eqn:Hnumbers; [cbn; auto..|].
    right. now exists ls, last, [], v, n, ns.
  - right. exists above, headline, (below ++ [last]), v, n, ns. now rewrite <- app_assoc.
Qed.

(** ** The counts *)

Lemma empty_clauseP (f : formula) : reflect (In [] f) (has_empty_clause (rev f)).
Proof.
  apply iff_reflect. unfold has_empty_clause. rewrite existsb_exists, in_rev.
  split; [now exists []|now intros ([|] & ? & ?)].
Qed.

Lemma count_problem_none r count unbroken (above : list (list Z)) (inline f : formula) :
  count_problem r count (negb (is_empty (rev inline) || unbroken && is_empty above)) (rev f)
    = None <->
  (Zlength f <> count -> ~ In [] f /\ (inline = [] \/ unbroken = true /\ above = [])) /\
  (r = Target -> (count <= Zlength f)%Z).
Proof.
  assert (Hsafe : is_empty (rev inline) || unbroken && is_empty above = true <->
                  inline = [] \/ unbroken = true /\ above = []).
  { destruct inline as [|c inline _] using rev_ind; rewrite ?rev_unit; [cbn; tauto|].
    pose proof (app_cons_not_nil inline [] c). destruct unbroken, above; cbn; intuition congruence.
    }
  rewrite <- Hsafe. clear Hsafe. unfold count_problem.
  rewrite (Zlength_correct (rev f)), rev_length, <- Zlength_correct.
  destruct (Z.eqb_spec (Zlength f) count); [intuition lia|].
  destruct (_ || _); [|now intuition]. destruct (empty_clauseP f); [now intuition|].
  destruct r, (Z.ltb_spec (Zlength f) count); cbn; intuition (easy || lia).
Qed.

Section Content.
Context (r : role) (Unbroken : Prop) (unbroken : bool) (Hunbroken : unbroken = true <-> Unbroken).
Context (ls : list (list Z)) (Hsmall : Forall small (concat ls)).

Lemma small_parts above headline below v n ns :
  ls = above ++ headline :: below -> concat above ++ headline = v :: n :: ns ->
  to_Z (of_Z (Z.abs n)) = Z.abs n /\ Forall small ns /\ Forall small (concat below).
Proof.
  intros Hls Hnumbers. pose proof Hsmall as Hall. rewrite Hls, concat_app in Hall.
  cbn [concat] in Hall.
  rewrite app_assoc, Hnumbers, Forall_app, !Forall_cons_iff in Hall.
  destruct Hall as ((_ & Hn & ?) & ?). unfold small in Hn. repeat split; [clear - Hn; lia|easy..].
Qed.

Lemma parsed_complete f :
  content r Unbroken ls f -> parsed r (take_lines ls (WantVariables unbroken)) = inl (rev f).
Proof.
  inversion 1 as [above headline below v n inline others ? Hnumbers Hshort Hv Hn Hbelow Hf
                  Hproper Hinline Hmiscount Htarget Hls]; subst f0.
  destruct (small_parts _ _ _ _ _ _ (eq_sym Hls) Hnumbers) as [Hcount _].
  rewrite Hf in Hproper. apply Forall_app in Hproper as [].
  rewrite (take_header _ _ _ _ _ _ _ Hshort Hnumbers).
  replace (_ || _) with false by (clear - Hv Hn; lia). cbv zeta.
  rewrite take_written, app_nil_r by easy. cbn [parse_break is_empty negb].
  destruct (empty_clauseP inline); [easy|].
  rewrite take_lines_below, Hbelow, take_written, <- rev_app_distr, <- Hf by easy. cbn [parsed].
  rewrite Hcount, Z.abs_eq, (proj2 (count_problem_none _ _ _ _ _ _)); try easy.
  now rewrite Hunbroken.
Qed.

Lemma parsed_sound ended :
  parsed r (take_lines ls (WantVariables unbroken)) = inl ended ->
  content r Unbroken ls (rev ended).
Proof.
  destruct (split_at_second_number ls)
    as [Hshort|(above & headline & below & v & n & ns & Hls & Hshort & Hnumbers)].
  { rewrite take_lines_above by easy. destruct (concat ls) as [|n [|]]; [easy| |cbn in Hshort; lia].
    cbn. unfold take. cbn. now destruct (n <? 0)%Z. }
  destruct (small_parts _ _ _ _ _ _ Hls Hnumbers) as (Hcount & Hns & Hbelow).
  rewrite Hls, (take_header _ _ _ _ _ _ _ Hshort Hnumbers).
  destruct (Z.ltb_spec v 0), (Z.ltb_spec n 0); [easy..|]. cbn [orb]. cbv zeta.
  edestruct taken_numbers as [->|(inline & c & Hinline & ? & _ & ->)];
    [exact Hns|cbn; now rewrite take_lines_refused|].
  destruct c as [|l c _] using rev_ind; [|rewrite rev_unit; cbn; now rewrite take_lines_refused].
  cbn [rev map parse_break is_empty negb] in *. rewrite app_nil_r in *.
  destruct (empty_clauseP inline); [now rewrite take_lines_refused|].
  rewrite take_lines_below by easy.
  edestruct taken_numbers as [->|(others & c & Hothers & ? & _ & ->)]; [exact Hbelow|easy|].
  destruct c as [|l c _] using rev_ind; [|now rewrite rev_unit].
  cbn [rev map parsed] in *. rewrite app_nil_r, <- rev_app_distr, Hcount, Z.abs_eq in * by easy.
  destruct (count_problem _ _ _ _) eqn:Hcounts; [easy|]. intros [= <-]. rewrite rev_involutive.
  apply count_problem_none in Hcounts as [Hmiscount Htarget]. rewrite Hunbroken in Hmiscount.
  subst ns.
  apply (counts_then_clauses _ _ _ _ _ v n inline others); try easy. now apply Forall_app.
Qed.

End Content.
