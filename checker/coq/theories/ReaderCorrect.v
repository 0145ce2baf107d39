(** * The reader gives a formula exactly if the bytes denote it *)

From Coq Require Import Bool List ZArith Uint63.
From Lrat Require Import Semantics Dimacs.
From Lrat Require Import Scanner ScannerCorrect Parser ParserCorrect Reader.
Import ListNotations.
Local Open Scope uint63_scope.

(** ** Lines up to a letter that starts one *)

Notation run := (fold_left advance).

Section UpToLetter.
Context {A : Type} (k : sink A) (within : scanner A -> stage) (letter : int) (leave : A -> stage).
Context (Hletter : word_or_separator Indented letter = Stuck).
Context (Hadvance : forall s b, advance (within s) b =
  if (b =? letter) && only_spaces_yet (fst s) then leave (snd s) else within (scan k s b)).

Lemma run_unstuck t s :
  fold_left next t (fst s) <> Stuck -> run t (within s) = within (fold_left (scan k) t s).
Proof.
  induction t as [|b t IH] using rev_ind; [easy|]. rewrite !fold_left_app. cbn [fold_left].
  intros Hnext. rewrite IH, Hadvance, scan_place by (intros Hstuck; now rewrite Hstuck in Hnext).
  destruct (eqb_reflect b letter) as [->|]; [|easy]. now destruct (fold_left next t (fst s)).
Qed.

Lemma run_lines t ls x :
  lines t ls -> run t (within (LineStart, x)) = within (LineStart, fold_left (take_line k) ls x).
Proof.
  intros Hscan%(scan_lines k _ _ x). rewrite run_unstuck, <- ?(scan_place k), Hscan; [easy|].
  now rewrite <- (scan_place k), Hscan.
Qed.

Lemma run_to_letter t ls indent rest x : lines t ls -> Forall space indent ->
  run (t ++ indent ++ letter :: rest) (within (LineStart, x)) =
  run rest (leave (fold_left (take_line k) ls x)).
Proof.
  intros Hlines Hindent. rewrite !fold_left_app, (run_lines t ls) by easy.
  destruct (scan_indent k indent Hindent LineStart (fold_left (take_line k) ls x))
    as (to & Hscan & Hto); [easy|].
  rewrite run_unstuck, Hscan by (rewrite <- (scan_place k), Hscan; now destruct to).
  cbn [fold_left]. rewrite Hadvance, eqb_refl. cbn [fst]. now rewrite Hto.
Qed.

Lemma letter_or_not t x :
  run t (within (LineStart, x)) = within (fold_left (scan k) t (LineStart, x)) \/
  exists u ls indent rest, t = u ++ indent ++ letter :: rest /\ lines u ls /\ Forall space indent.
Proof.
  induction t as [|b t [IH|(u & ls & indent & rest & -> & Hu)]] using rev_ind; [now left|..].
  - rewrite !fold_left_app, IH. cbn [fold_left]. rewrite Hadvance, scan_place. cbn [fst].
    destruct (eqb_reflect b letter) as [->|]; [|now left].
    destruct (scanned_text t) as (u & ls & indent & Ht & Hu & Hindent).
    destruct (fold_left next t LineStart); try (now left); right; exists u, ls, indent, [];
      rewrite app_assoc, <- Ht; [rewrite Hindent|]; auto.
  - right. exists u, ls, indent, (rest ++ [b]). now rewrite <- !app_assoc.
Qed.

End UpToLetter.

Definition p_or_lost (no_number_yet : bool) : stage := if no_number_yet then AfterP else Lost.
Local Notation in_preamble_by lemma := (lemma _ no_number Preamble 112 p_or_lost).
Local Notation in_body_by lemma := (lemma _ parsing Body 37 AfterPercent).

Lemma checked_numbers (k : sink bool) (P : Z -> Prop) ls :
  (forall ok, on_break k ok = ok) ->
  (forall ok n, small n -> take k ok n = true <-> ok = true /\ P n) ->
  Forall small (concat ls) -> fold_left (take_line k) ls true = true <-> Forall P (concat ls).
Proof.
  intros Hbreak Hnumber. replace (fold_left _ ls true) with (fold_left (take k) (concat ls) true).
  - induction (concat ls) as [|n ns IH] using rev_ind; [now split|].
    rewrite fold_left_app, !Forall_app, !Forall_cons_iff. intros (Hns & Hn & _).
    cbn [fold_left]. rewrite Hnumber, IH by easy. intuition.
  - generalize true. induction ls as [|ns ls IH]; [easy|]. intros ok. cbn [concat fold_left].
    unfold take_line at 2. now rewrite fold_left_app, Hbreak.
Qed.

Lemma no_number_iff t ls :
  lines t ls -> fold_left (take_line no_number) ls true = true <-> concat ls = [].
Proof.
  intros Hsmall%lines_small. rewrite (checked_numbers _ (fun _ => False)); try easy.
  split; [now destruct 1|now intros ->].
Qed.

Lemma clean_iff t :
  is_clean (fold_left (scan only_zeros) t (LineStart, true)) = true <->
  exists ns, numbers t ns /\ Forall (eq 0%Z) ns.
Proof.
  transitivity (fold_left (scan only_zeros) t (LineStart, true) = (LineStart, true));
    [now destruct (fold_left _ _ _) as [[] []]|].
  assert (Hzeros : forall ls, lines t ls ->
            fold_left (take_line only_zeros) ls true = true <-> Forall (eq 0%Z) (concat ls)).
  { intros ls Hsmall%lines_small. apply checked_numbers; try easy.
    intros ok n Hn. unfold take. cbn. now rewrite andb_true_iff, is_zero_iff. }
  rewrite scan_lines_iff. split.
  - intros (ls & Hls & Hok). exists (concat ls). split; [now exists ls|now apply Hzeros].
  - intros (ns & (ls & Hls & <-) & Hok%Hzeros); eauto.
Qed.

(** ** The stages, from the last to the first *)

Section Stages.
Context (r : role) (ended : formula).

Definition gives (now : stage) (t : text) : Prop := conclusion r (run t now) = inl ended.

Lemma lost_gives t : ~ gives Lost t.
Proof. now induction t. Qed.

Lemma trailer_gives p t :
  gives (Trailer p (LineStart, true)) t <->
  parsed r p = inl ended /\ (r = Target -> exists ns, numbers t ns /\ Forall (eq 0%Z) ns).
Proof.
  assert (Hrun : forall s, run t (Trailer p s) = Trailer p (fold_left (scan only_zeros) t s))
    by (induction t; cbn [fold_left advance]; auto).
  unfold gives. rewrite Hrun, <- clean_iff. cbn [conclusion].
  destruct r, (is_clean _); cbn; intuition congruence.
Qed.

Lemma percent_gives p t :
  gives (AfterPercent p) t <->
  exists after b trailer, t = after ++ b :: trailer /\ Forall space after /\ break b /\
                          gives (Trailer p (LineStart, true)) trailer.
Proof.
  split.
  - induction t as [|b t IH]; [easy|]. unfold gives at 1. cbn [fold_left advance].
    destruct (spaceP b); [|destruct (breakP b); [now exists [], b, t|now intros ?%lost_gives]].
    intros (after & e & trailer & -> & ? & ?)%IH. exists (b :: after), e, trailer. auto.
  - intros (after & b & trailer & -> & Hafter & Hb & Hgives).
    induction Hafter as [|? ? [[= ->]| ->]]; [destruct Hb as [-> | ->]|..]; assumption.
Qed.

Lemma body_gives p t :
  gives (Body (LineStart, p)) t <->
  exists body ls rest,
    t = body ++ rest /\ lines body ls /\ parsed r (take_lines ls p) = inl ended /\ ending r rest.
Proof.
  unfold gives. split.
  - destruct (in_body_by (@letter_or_not) (fun _ _ => eq_refl) t p)
      as [->|(body & ls & indent & rest & -> & Hbody & Hindent)].
    + destruct (fold_left _ t _) as [[] last] eqn:Hscan; try easy.
      apply scan_lines_iff in Hscan as (ls & ? & ->). exists t, ls, [].
      rewrite app_nil_r. auto using no_trailer.
    + rewrite (in_body_by (@run_to_letter) eq_refl (fun _ _ => eq_refl) body ls) by easy.
      intros (after & b & trailer & -> & ? & ? & []%trailer_gives)%percent_gives.
      eexists body, ls, _. repeat split; try easy. now apply (percent_line r indent after).
  - intros (body & ls & rest & -> & Hbody & Hparsed & [|indent after b trailer]).
    + now rewrite app_nil_r, (in_body_by (@run_lines) eq_refl (fun _ _ => eq_refl) body ls).
    + change (bytes _) with [37]. cbn [app].
      rewrite (in_body_by (@run_to_letter) eq_refl (fun _ _ => eq_refl) body ls) by easy.
      apply percent_gives. exists after, b, trailer. now rewrite trailer_gives.
Qed.

Lemma expect_gives wanted after t :
  gives (Expect wanted after) t -> exists rest, t = wanted :: rest /\ gives after rest.
Proof.
  destruct t as [|b t]; [easy|]. unfold gives at 1. cbn [fold_left advance].
  destruct (eqb_reflect b wanted) as [->|]; [eauto|now intros ?%lost_gives].
Qed.

Lemma after_blank_gives b unbroken after t :
  gives (after_blank b unbroken after) t <-> blank b /\ gives (after (unbroken && is_space b)) t.
Proof.
  unfold after_blank, blank. pose proof (lost_gives t).
  destruct (spaceP b), (breakP b); rewrite ?andb_true_r, ?andb_false_r; tauto.
Qed.

Lemma before_cnf_gives t unbroken :
  gives (BeforeCnf unbroken) t <->
  exists gap b rest, t = gap ++ [99; 110; 102] ++ b :: rest /\ Forall blank gap /\ blank b /\
    gives (Body (LineStart, WantVariables (unbroken && forallb is_space gap && is_space b))) rest.
Proof.
  split.
  - revert unbroken. induction t as [|b t IH]; [easy|]. intros unbroken.
    unfold gives at 1. cbn [fold_left advance]. destruct (eqb_reflect b 99) as [->|_].
    + intros (? & -> & ([|b rest] & -> & Hrest)%expect_gives)%expect_gives; [easy|].
      apply (after_blank_gives b) in Hrest as []. exists [], b, rest. now rewrite andb_true_r.
    + intros [? (gap & e & rest & -> & ? & ?)%IH]%after_blank_gives. exists (b :: gap), e, rest.
      cbn [forallb]. rewrite andb_assoc. auto.
  - intros (gap & b & rest & -> & Hgap & Hb & Hrest). revert unbroken Hrest.
    induction Hgap as [|e gap He _ IH]; cbn [forallb]; intros unbroken.
    + rewrite andb_true_r. intros Hrest. now apply (after_blank_gives b).
    + rewrite andb_assoc. intros Hrest%IH. unfold gives. cbn [app fold_left advance].
      replace (e =? 99) with false by now destruct He as [[[= ->]| ->]|[-> | ->]].
      now apply after_blank_gives.
Qed.

Lemma after_p_gives t :
  gives AfterP t <->
  exists gap b rest,
    t = gap ++ [99; 110; 102] ++ b :: rest /\ gap <> [] /\ Forall blank (b :: gap) /\
    gives (Body (LineStart, WantVariables (forallb is_space (b :: gap)))) rest.
Proof.
  split.
  - destruct t as [|e t]; [easy|].
    intros [? Ht]%(after_blank_gives e true BeforeCnf).
    apply before_cnf_gives in Ht as (gap & b & rest & -> & ? & ? & ?).
    exists (e :: gap), b, rest. cbn [forallb]. rewrite andb_comm. now repeat split; auto.
  - intros ([|e gap] & b & rest & -> & ? & Hblank & Hrest); [easy|].
    rewrite !Forall_cons_iff in Hblank. apply (after_blank_gives e true BeforeCnf). split; [easy|].
    apply before_cnf_gives. exists gap, b, rest. now rewrite andb_comm.
Qed.

Lemma preamble_gives t :
  gives (Preamble (LineStart, true)) t <->
  exists comments indent rest,
    t = comments ++ indent ++ 112 :: rest /\ numbers comments [] /\ Forall space indent /\
    gives AfterP rest.
Proof.
  unfold gives at 1. split.
  - destruct (in_preamble_by (@letter_or_not) (fun _ _ => eq_refl) t true)
      as [->|(comments & ls & indent & rest & -> & Hls & Hindent)]; [easy|].
    rewrite (in_preamble_by (@run_to_letter) eq_refl (fun _ _ => eq_refl) comments ls) by easy.
    destruct (fold_left _ ls true) eqn:Hnone; [|now intros ?%lost_gives].
    apply (no_number_iff comments) in Hnone; [|easy].
    exists comments, indent, rest. repeat split; try easy. now exists ls.
  - intros (comments & indent & rest & -> & (ls & Hls & Hnone) & ? & ?).
    apply (no_number_iff comments) in Hnone; [|easy].
    now rewrite (in_preamble_by (@run_to_letter) eq_refl (fun _ _ => eq_refl) comments ls), Hnone.
Qed.

Lemma start_gives t :
  gives Start t <->
  exists mark rest, t = mark ++ rest /\ (mark = [] \/ mark = [0xEF; 0xBB; 0xBF]) /\
                    gives (Preamble (LineStart, true)) rest.
Proof.
  split.
  - destruct t as [|b t]; [easy|]. unfold gives at 1. cbn [fold_left advance].
    destruct (eqb_reflect b 0xEF) as [->|]; [|exists [], (b :: t); auto].
    intros (? & -> & (rest & -> & ?)%expect_gives)%expect_gives. exists [0xEF; 0xBB; 0xBF], rest.
    auto.
  - intros (mark & rest & -> & [-> | ->] & Hrest); [|exact Hrest].
    destruct rest as [|b rest]; [easy|]. unfold gives in *. cbn [app fold_left advance] in *.
    destruct (eqb_reflect b 0xEF) as [->|]; [exfalso|exact Hrest].
    induction rest as [|e rest IH]; [easy|]. apply IH. cbn in Hrest. unfold in_preamble in Hrest.
    now rewrite andb_false_r in Hrest.
Qed.

End Stages.

(** ** The reader and the statement agree *)

Lemma last_stage_read file : last_stage (read file) = run (file ++ [last_break file]) Start.
Proof.
  enough (read file = Build_reader (run file Start) (existsb (eqb CR) file) (existsb (eqb LF) file))
    as -> by now rewrite fold_left_app.
  unfold read. induction file as [|b file IH] using rev_ind; [easy|].
  rewrite !fold_left_app, !existsb_app, IH. cbn [existsb]. now rewrite !orb_false_r.
Qed.

Lemma all_spaces t : forallb is_space t = true <-> Forall space t.
Proof.
  rewrite forallb_forall, Forall_forall. split; intros Hall b ?%Hall; now destruct (spaceP b).
Qed.

Theorem clauses_read_iff r file f : clauses_read r (read file) = Some (rev f) <-> denotes r file f.
Proof.
  transitivity (gives r (rev f) Start (file ++ [last_break file])).
  { unfold clauses_read, gives. rewrite last_stage_read.
    destruct (conclusion _ _); split; now intros [= ->]. }
  rewrite start_gives. split.
  - intros (mark & t & Hfile & Hmark & Ht).
    apply preamble_gives in Ht as (comments & indent & u & -> & ? & ? & Hu).
    apply after_p_gives in Hu as (gap & b & v & -> & ? & ? & Hv).
    apply body_gives in Hv as (body & ls & rest & -> & Hls & Hparsed & ?).
    apply (parsed_sound _ _ _ (all_spaces _) _ (lines_small _ _ Hls)) in Hparsed.
    rewrite rev_involutive in Hparsed.
    now apply (dimacs_file _ _ _ mark comments indent gap b body ls rest).
  - intros [mark comments indent gap b body ls rest -> ? ? ? ? ? Hls Hcontent ?].
    eexists mark, _. repeat split; [easy|].
    apply preamble_gives. eexists comments, indent, _. repeat split; [easy..|].
    apply after_p_gives. eexists gap, b, _. repeat split; [easy..|].
    apply body_gives. exists body, ls, rest. repeat split; try easy.
    exact (parsed_complete _ _ _ (all_spaces _) _ (lines_small _ _ Hls) _ Hcontent).
Qed.

Corollary clauses_read_sound r file ended :
  clauses_read r (read file) = Some ended -> denotes r file (rev ended).
Proof. now rewrite <- clauses_read_iff, rev_involutive. Qed.

Theorem units_read_iff argument units : units_read argument = Some units <-> assumes argument units.
Proof.
  unfold units_read.
  replace (scan _ _ LF) with (fold_left (scan parsing) (argument ++ [LF]) (LineStart, no_clauses))
    by apply fold_left_app.
  split.
  - destruct (fold_left _ _ _) as [[] p] eqn:Hscan; try easy.
    apply scan_lines_iff in Hscan as (ls & Hls & ->). rewrite take_lines_below by easy.
    unfold no_clauses. edestruct taken_numbers as [->|(f & c & Hnumbers & _ & Hc & ->)];
      [exact (lines_small _ _ Hls)|easy|].
    destruct f as [|d f _] using rev_ind; [|now rewrite rev_unit]. intros [= <-].
    rewrite <- rev_alt, rev_involutive. exists c. repeat split; [now exists ls|easy].
  - intros (c & (ls & Hls & Hnumbers) & Hc & ->). unfold no_clauses.
    rewrite (scan_lines _ _ ls), take_lines_below, Hnumbers, take_literals by easy.
    now rewrite app_nil_r, <- rev_alt, rev_involutive.
Qed.
