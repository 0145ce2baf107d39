(** * The scanner follows [Dimacs.lines]

    It is back at the start of a line exactly after such a text, and its sink
    has then got the text's numbers. *)

From Coq Require Import Bool List ZArith Lia Uint63 ZifyBool ZifyUint63.
From Lrat Require Import Dimacs Scanner.
Import ListNotations.
Local Open Scope uint63_scope.

Lemma eqb_reflect (i j : int) : reflect (i = j) (i =? j).
Proof. apply iff_reflect. symmetry. apply Uint63.eqb_spec. Qed.

(** ** The classes of bytes *)

Lemma spaceP b : reflect (space b) (is_space b).
Proof.
  apply iff_reflect. unfold is_space. rewrite orb_true_iff, !Uint63.eqb_spec.
  split; (intros [H|]; [left|now right]); [now injection H|now subst].
Qed.

Lemma breakP b : reflect (break b) (is_break b).
Proof. apply iff_reflect. unfold is_break. now rewrite orb_true_iff, !Uint63.eqb_spec. Qed.

Lemma digitP b : reflect (digit b) (is_digit b).
Proof. apply iff_reflect. unfold digit, is_digit. lia. Qed.

Lemma digit_value d : digit d -> to_Z (d - 48) = (to_Z d - 48)%Z.
Proof. unfold digit. lia. Qed.

Lemma fits_spec n d : (to_Z d <= 9)%Z ->
  if fits n d then to_Z (10 * n + d) = (10 * to_Z n + to_Z d)%Z
  else (2 ^ 63 <= 10 * to_Z n + to_Z d)%Z.
Proof.
  intros Hd. destruct (fits n d) eqn:Hfits; unfold fits in Hfits; [|lia].
  rewrite add_spec, mul_spec, Zplus_mod_idemp_l. apply Z.mod_small. lia.
Qed.

Lemma numeral_nonnegative w n : numeral w n -> (0 <= n)%Z.
Proof. induction 1; unfold digit in *; lia. Qed.

Definition small (n : Z) : Prop := (Z.abs n < 2 ^ 63)%Z.

Lemma lines_small t ls : lines t ls -> Forall small (concat ls).
Proof.
  intros (ts & _ & Hlines). induction Hlines as [|u ns ts ls Hline]; [constructor|].
  apply Forall_app. split; [|easy]. induction Hline as [| | |w n b u ns Hn]; auto.
  constructor; [|easy]. unfold small. destruct Hn as [? ? ?%numeral_nonnegative|]; lia.
Qed.

(** ** Lines are scanned as their numbers *)

Section Complete.
Context {A : Type} (k : sink A).

Definition take (x : A) (n : Z) : A := on_number k x (n <? 0)%Z (of_Z (Z.abs n)).
Definition take_line (x : A) (ns : list Z) : A := on_break k (fold_left take ns x).

Definition outside_words (at_ : place) : Prop := In at_ [LineStart; Indented; Between].

Lemma scan_numeral from negative x w n :
  (forall d, is_digit d = true -> scan k (from, x) d = (InNumber negative (d - 48), x)) ->
  numeral w n -> (n < 2 ^ 63)%Z -> fold_left (scan k) w (from, x) = (InNumber negative (of_Z n), x).
Proof.
  intros Hfirst. induction 1 as [d Hd|w n d Hw IH Hd]; intros Hsmall.
  - cbn [fold_left]. rewrite Hfirst by now destruct (digitP d). now rewrite <- digit_value, of_to_Z.
  - apply numeral_nonnegative in Hw. pose proof (digit_value d Hd) as Hvalue.
    assert (Hn : to_Z (of_Z n) = n) by (clear Hvalue; unfold digit in Hd; lia).
    pose proof (fits_spec (of_Z n) (d - 48)) as Hfits. rewrite Hn, Hvalue in Hfits. clear Hn Hvalue.
    rewrite fold_left_app, IH by (clear Hfits; unfold digit in Hd; lia). cbn [fold_left scan next].
    destruct (digitP d); [unfold digit in Hd|easy].
    destruct (fits _ _); [rewrite <- Hfits, of_to_Z by (clear Hfits; lia); easy|lia].
Qed.

Lemma scan_number from x w n b :
  outside_words from -> number w n -> blank b \/ b = 99 ->
  scan k (fold_left (scan k) w (from, x)) b = scan k (Between, take x n) b.
Proof.
  intros Hfrom Hw Hb.
  assert (Hend : forall negative m, negative && (m =? 0) = false ->
            scan k (InNumber negative m, x) b = scan k (Between, on_number k x negative m) b).
  { intros negative m Hzero. unfold scan, next. rewrite Hzero.
    now destruct Hb as [[[[= ->]| ->]|[-> | ->]]| ->]. }
  unfold take. destruct Hw as [w n Hw Hn|w n Hw Hn]; pose proof (numeral_nonnegative _ _ Hw).
  - rewrite (scan_numeral from false x w n), Hend; try easy; [do 3 f_equal; [|f_equal]; lia|].
    intros d Hd. destruct Hfrom as [<-|[<-|[<-|[]]]]; cbn; unfold word_or_separator; now rewrite Hd.
  - rewrite fold_left_app.
    replace (fold_left (scan k) _ (from, x)) with (AfterMinus, x)
      by now destruct Hfrom as [<-|[<-|[<-|[]]]].
    rewrite (scan_numeral AfterMinus true x w n), Hend; try lia; try easy.
    + do 3 f_equal; [|f_equal]; lia.
    + intros d Hd. cbn. now rewrite Hd.
Qed.

Lemma scan_comment x t : ~ In LF t -> fold_left (scan k) t (InComment, x) = (InComment, x).
Proof.
  induction t as [|b t IH]; [easy|]. cbn [In fold_left scan next]. intros Hno.
  destruct (eqb_reflect b LF); [tauto|apply IH; tauto].
Qed.

Lemma scan_line t ns : line t ns -> forall from x,
  outside_words from -> fold_left (scan k) t (from, x) = (LineStart, take_line x ns).
Proof.
  induction 1 as [b Hb|t Ht|b t ns Hb _ IH|w n b t ns Hw Hb _ IH]; intros from x Hfrom.
  - now destruct Hb as [-> | ->], Hfrom as [<-|[<-|[<-|[]]]].
  - rewrite !fold_left_app.
    replace (fold_left (scan k) _ (from, x)) with (InComment, x)
      by now destruct Hfrom as [<-|[<-|[<-|[]]]].
    now rewrite scan_comment.
  - destruct Hb as [[= ->]| ->], Hfrom as [<-|[<-|[<-|[]]]]; apply IH; cbv; auto.
  - rewrite fold_left_app. cbn [fold_left]. rewrite (scan_number from x w n); try easy.
    + apply (IH Between). cbv. auto.
    + destruct Hb as [|[= ->]]; auto.
Qed.

Lemma scan_lines t ls x :
  lines t ls -> fold_left (scan k) t (LineStart, x) = (LineStart, fold_left take_line ls x).
Proof.
  intros (ts & -> & Hlines). revert x. induction Hlines as [|u ns ts ls Hu _ IH]; [easy|].
  intros x. cbn [concat]. rewrite fold_left_app, (scan_line u ns); [apply IH|easy|now left].
Qed.

Lemma scan_indent t : Forall space t -> forall from x, only_spaces_yet from = true ->
  exists to, fold_left (scan k) t (from, x) = (to, x) /\ only_spaces_yet to = true.
Proof.
  induction 1 as [|b t Hb _ IH]; intros from x Hfrom; [now exists from|].
  destruct Hb as [[= ->]| ->], from; try easy; now apply (IH Indented).
Qed.

Lemma scan_place t : forall s, fst (fold_left (scan k) t s) = fold_left next t (fst s).
Proof. induction t as [|b t IH]; intros [from x]; [easy|]. cbn [fold_left]. now rewrite IH. Qed.

End Complete.

(** ** Nothing else is *)

(** [start] can be put in front of the line [rest]. *)
Definition extends (start rest : text) : Prop :=
  forall ns, line rest ns -> exists ms, line (start ++ rest) ms.

(** What is known of the current line so far, in each place. *)
Definition so_far (at_ : place) (t : text) : Prop :=
  match at_ with
  | LineStart => t = []
  | Indented => Forall space t
  | Between => forall rest, extends t rest
  | InComment => forall rest, ~ In LF rest -> exists ns, line (t ++ rest ++ [LF]) ns
  | AfterMinus => exists u, t = u ++ [45] /\ forall rest, extends u rest
  | InNumber negative n =>
      exists u w, t = u ++ (if negative then [45] else []) ++ w /\ numeral w (to_Z n) /\
                  forall rest, extends u rest
  | Stuck => True
  end.

Definition arrives (at_ : place) (t : text) : Prop :=
  match at_ with LineStart => exists ns, line t ns | _ => so_far at_ t end.

Lemma spaces_extend t rest : Forall space t -> extends t rest.
Proof. intros Ht ns Hrest. exists ns. induction Ht; [easy|now apply at_space]. Qed.

Lemma separator_arrives spaced t b :
  (blank b \/ b = 99 -> forall rest, extends t (b :: rest)) ->
  (space b -> arrives spaced (t ++ [b])) -> arrives (separator spaced b) (t ++ [b]).
Proof.
  unfold separator, blank. intros Ht Hspaced. destruct (spaceP b); [auto|]. destruct (breakP b).
  - apply Ht with (ns := []); auto using at_break.
  - destruct (eqb_reflect b 99) as [->|]; [|easy]. intros rest Hrest. rewrite <- app_assoc.
    apply Ht with (ns := []); [auto|exact (at_comment rest Hrest)].
Qed.

Lemma space_arrives t b :
  space b -> (forall rest, extends t (b :: rest)) -> arrives Between (t ++ [b]).
Proof. intros Hb Ht rest ns Hrest. rewrite <- app_assoc. now apply (Ht rest ns), at_space. Qed.

Lemma word_or_separator_arrives spaced t b :
  (forall rest, extends t rest) -> (space b -> arrives spaced (t ++ [b])) ->
  arrives (word_or_separator spaced b) (t ++ [b]).
Proof.
  unfold word_or_separator. intros Ht Hspaced. destruct (digitP b).
  - exists t, [b]. rewrite digit_value by easy. auto using one_digit.
  - destruct (eqb_reflect b 45) as [->|]; [now exists t|now apply separator_arrives].
Qed.

Lemma number_arrives negative n t b :
  so_far (InNumber negative n) t -> arrives (next (InNumber negative n) b) (t ++ [b]).
Proof.
  intros (u & w & -> & Hw & Hu). cbn [next]. destruct (digitP b) as [Hb|_].
  - pose proof (fits_spec n (b - 48)) as Hfits. destruct (fits _ _); [|easy].
    rewrite digit_value in Hfits by easy. exists u, (w ++ [b]).
    rewrite Hfits, <- !app_assoc by (clear Hfits; unfold digit in Hb; lia). auto using more_digits.
  - destruct (negative && _) eqn:Hzero; [easy|]. set (word := _ ++ w).
    assert (exists z, number word z) as [z Hz].
    { destruct negative; eexists; [apply (signed w _ Hw)|apply (unsigned w _ Hw)]; lia. }
    assert (Hends : blank b \/ b = 99 -> forall rest, extends (u ++ word) (b :: rest)).
    { intros Hb rest ns Hrest. rewrite <- app_assoc. apply (Hu _ (z :: ns)), at_number; try easy.
      destruct Hb as [| ->]; auto. }
    apply separator_arrives; [easy|]. intros Hb. apply space_arrives; unfold blank in *; auto.
Qed.

Lemma next_arrives from t b : so_far from t -> arrives (next from b) (t ++ [b]).
Proof.
  assert (Hindent : Forall space t -> arrives (word_or_separator Indented b) (t ++ [b])).
  { intros Ht. apply word_or_separator_arrives; [auto using spaces_extend|].
    intros Hb. apply Forall_app. auto. }
  destruct from; [| | | | |apply number_arrives|easy]; cbn [so_far next]; intros Ht.
  - subst t. auto.
  - auto.
  - apply word_or_separator_arrives; auto using space_arrives.
  - destruct (eqb_reflect b LF) as [->|]; [now apply (Ht [])|].
    intros rest Hrest. rewrite <- app_assoc. apply (Ht (b :: rest)). now intros [|].
  - destruct Ht as (u & -> & Hu). destruct (digitP b); [|easy].
    exists u, [b]. rewrite digit_value, <- app_assoc by easy. auto using one_digit.
Qed.

Lemma scanned_text t :
  exists whole ls current,
    t = whole ++ current /\ lines whole ls /\ so_far (fold_left next t LineStart) current.
Proof.
  induction t as [|b t (whole & ls & current & Ht & Hlines & Hcurrent)] using rev_ind.
  - exists [], [], []. repeat split. now exists [].
  - apply (next_arrives _ _ b) in Hcurrent. rewrite fold_left_app. cbn [fold_left].
    destruct (next _ b); subst t; rewrite <- app_assoc; [|now exists whole, ls, (current ++ [b])..].
    destruct Hcurrent as [ns Hline], Hlines as (ts & -> & Hlines).
    exists (concat (ts ++ [current ++ [b]])), (ls ++ [ns]), []. repeat split.
    + rewrite concat_app. cbn [concat]. now rewrite !app_nil_r.
    + eexists. split; [reflexivity|]. apply Forall2_app; auto.
Qed.

Theorem scan_lines_iff {A} (k : sink A) t x y :
  fold_left (scan k) t (LineStart, x) = (LineStart, y) <->
  exists ls, lines t ls /\ y = fold_left (take_line k) ls x.
Proof.
  split; [intros Hscan|intros (ls & Hlines & ->); now apply scan_lines].
  destruct (scanned_text t) as (whole & ls & current & Ht & Hlines & Hcurrent).
  pose proof (scan_place k t (LineStart, x)) as Hplace. rewrite Hscan in Hplace.
  cbn [fst] in Hplace.
  rewrite <- Hplace in Hcurrent. rewrite Hcurrent, app_nil_r in Ht. subst whole.
  exists ls. split; [easy|]. rewrite (scan_lines k t ls) in Hscan by easy. congruence.
Qed.
