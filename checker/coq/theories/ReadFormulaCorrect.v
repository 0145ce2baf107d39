(** * The program of [ReadFormula.v] follows the automaton of [Reader.v]

    So if it comes to its end, "parsed" has the clauses that the bytes denote. *)

From Coq Require Import ZArith Uint63 ZifyBool ZifyN ZifyUint63.
From Lrat Require Import Semantics Dimacs Tactics Encoding Scanner Parser Reader ReaderCorrect ReadFormula.
Local Open Scope N_scope.

Notation bit := N.b2n.

(** ** Tactics *)

Lemma eqb_code a b : (a =? b)%uint63 = (code a =? code b).
Proof. unfold code. lia. Qed.

Lemma leb_code a b : (a <=? b)%uint63 = (code a <=? code b).
Proof. unfold code. lia. Qed.

Lemma ltb_code a b : (a <? b)%uint63 = (code a <? code b).
Proof. unfold code. lia. Qed.

(** Turns the automaton's tests of machine integers into tests of words. *)
Ltac to_words :=
  unfold is_digit, is_space, is_break; rewrite ?eqb_code, ?leb_code, ?ltb_code;
  repeat match goal with
  | |- context [code ?c] =>
      lazymatch c with _ _ => fail | _ => assert_fails (is_var c) end;
      let n := eval vm_compute in (code c) in change (code c) with n
  end.

(** Removes each [if] whose condition the hypotheses decide. *)
Ltac decide_ifs :=
  to_words;
  repeat match goal with
  | |- context [if ?c then _ else _] =>
      lazymatch c with context [if _ then _ else _] => fail | _ => idtac end;
      first [replace c with true by lia | replace c with false by lia]; cbv iota
  end.

(** Like [steps], but drops the branches that the equation [known] rules out. *)
Ltac run known :=
  repeat lazymatch goal with
  | |- wp (If _ _ _) _ _ _ =>
      step; try lazymatch goal with
      | H : ?c |- _ =>
          lazymatch c with context ["byte"] => fail | _ => idtac end;
          exfalso; revert H; rewrite ?known; clear; lia
      end
  | |- _ => step
  end; simplify.

(** ** From bytes to numbers *)

Definition place_is (at_ : Scanner.place) (place negative magnitude : N) : Prop :=
  match at_ with
  | InNumber sign n => place = IN_NUMBER /\ negative = bit sign /\ magnitude = code n
  | LineStart => place = LINE_START
  | Indented => place = INDENTED
  | Between => place = BETWEEN
  | InComment => place = IN_COMMENT
  | AfterMinus => place = AFTER_MINUS
  | Stuck => False
  end.
Notation has_place s at_ :=
  (place_is at_ (locals s "place") (locals s "negative") (locals s "magnitude")).

(** The number that ends when the scanner goes from one place to the next. *)
Definition number_ended (from to : Scanner.place) : option (bool * int) :=
  match from, to with
  | InNumber _ _, InNumber _ _ => None
  | InNumber sign n, _ => Some (sign, n)
  | _, _ => None
  end.

Definition ended_is (number : option (bool * int)) (ended negative magnitude : N) : Prop :=
  match number with
  | Some (sign, n) => ended = 1 /\ negative = bit sign /\ magnitude = code n
  | None => ended = 0
  end.

Definition is_line_start (at_ : Scanner.place) : bool :=
  match at_ with LineStart => true | _ => false end.

Lemma scan_in_parts {A} (k : sink A) from x b :
  scan k (from, x) b =
  let to := next from b in
  let x := match number_ended from to with Some (sign, n) => on_number k x sign n | None => x end in
  (to, if is_line_start to then on_break k x else x).
Proof. unfold scan. generalize (next from b). now destruct from; intros []. Qed.

Lemma place_tests at_ place negative magnitude : place_is at_ place negative magnitude ->
  is_line_start at_ = (place =? LINE_START) /\
  only_spaces_yet at_ = (place =? LINE_START) || (place =? INDENTED).
Proof. destruct at_; cbn [place_is is_line_start only_spaces_yet]; lia. Qed.

Lemma first_digit b : 48 <= code b -> code (b - 48)%uint63 = code b - 48.
Proof. unfold code. lia. Qed.

Lemma next_digit n b : 48 <= code b <= 57 -> 10 * code n + (code b - 48) < 2 ^ 63 ->
  fits n (b - 48) = true /\ code (10 * n + (b - 48))%uint63 = 10 * code n + (code b - 48).
Proof. unfold code, fits. lia. Qed.

Lemma scan_byte_spec from b s : has_place s from -> locals s "byte" = code b ->
  achieves scan_byte s (fun t =>
    has_place t (next from b) /\
    ended_is (number_ended from (next from b))
      (locals t "ended") (locals t "negative") (locals t "magnitude")).
Proof.
  intros Hplace Hbyte. start.
  destruct from as [| | | | |sign n|]; cbn [place_is] in Hplace;
    [| | | | |destruct Hplace as (Hplace & Hsign & Hn); destruct sign; cbn [bit] in Hsign|easy];
    run Hplace; cbn [next andb]; unfold word_or_separator, separator.
  all: try lazymatch goal with
       | _ : context [10 * _] |- _ => destruct (next_digit n b) as [-> ?]; [lia..|]
       end.
  all: decide_ifs; cbn [place_is number_ended ended_is bit]; rewrite ?first_digit by lia; lia.
Qed.

(** ** From numbers to clauses *)

Definition clauses_are (ended : formula) (current : clause) (clauses has_empty open : N) parsed :=
  clauses = N.of_nat (length ended) /\ has_empty = bit (has_empty_clause ended) /\
  open = bit (negb (is_empty current)) /\ parsed = encode (rev ended) ++ map code (rev current).

Definition parser_is (p : parser) (phase unbroken may_be_lost count clauses has_empty open : N) parsed :=
  match p with
  | WantVariables u =>
      phase = WANT_VARIABLES /\ unbroken = bit u /\ clauses_are [] [] clauses has_empty open parsed
  | WantCount u _ =>
      phase = WANT_COUNT /\ unbroken = bit u /\ clauses_are [] [] clauses has_empty open parsed
  | Clauses (Build_header _ n (HeaderLine u)) ended current =>
      phase = HEADER_LINE /\ (unbroken = bit u /\ count = code n) /\
      clauses_are ended current clauses has_empty open parsed
  | Clauses (Build_header _ n (BelowHeader lost)) ended current =>
      phase = BELOW_HEADER /\ (may_be_lost = bit lost /\ count = code n) /\
      clauses_are ended current clauses has_empty open parsed
  | Refused _ => False
  end.
Notation has_parser s p :=
  (parser_is p (locals s "phase") (locals s "unbroken") (locals s "may_be_lost")
     (locals s "announced") (locals s "clauses") (locals s "has_empty") (locals s "open")
     (arrays s "parsed")).

Lemma encode_snoc f c : encode (f ++ [c]) = encode f ++ map code c ++ [0].
Proof. unfold encode. rewrite flat_map_app. cbn. now rewrite app_nil_r. Qed.

Lemma code_literal sign n : code n < 2 ^ 31 -> code (literal_of sign n) = 2 * code n + bit sign.
Proof. unfold code, literal_of. destruct sign; cbn [bit]; lia. Qed.

Lemma end_clause ended current clauses has_empty open parsed has_empty' :
  clauses_are ended current clauses has_empty open parsed ->
  (open = 0 /\ has_empty' = 1 \/ open <> 0 /\ has_empty' = has_empty) ->
  clauses_are (rev_append current [] :: ended) [] (clauses + 1) has_empty' 0 (parsed ++ [0]).
Proof.
  intros (-> & -> & -> & ->) Hempty. rewrite <- rev_alt. repeat split.
  - cbn [length]. lia.
  - destruct current as [|l current]; cbn in *; [lia|]. destruct (rev current); cbn; intuition easy.
  - cbn [rev map]. now rewrite encode_snoc, app_nil_r, app_assoc.
Qed.

Lemma add_literal ended current clauses has_empty open parsed sign n :
  clauses_are ended current clauses has_empty open parsed -> code n < 2 ^ 31 ->
  clauses_are ended (literal_of sign n :: current) clauses has_empty 1
    (parsed ++ [2 * code n + bit sign]).
Proof.
  intros (-> & -> & -> & ->) Hn. repeat split. cbn [rev]. rewrite map_app, app_assoc. cbn [map].
  now rewrite code_literal.
Qed.

Ltac parser_cases p Hp :=
  destruct p as [u|u v|[v count [u|lost]] ended current|]; cbn [parser_is] in Hp;
  [destruct Hp as (Hphase & Hheader & Hclauses)..|easy].

Lemma take_number_spec p sign n s :
  has_parser s p -> locals s "negative" = bit sign -> locals s "magnitude" = code n ->
  achieves take_number s (fun t => has_parser t (parse_number p sign n)).
Proof.
  intros Hp Hsign Hn. start. parser_cases p Hp; run Hphase; cbn [parse_number]; rewrite ?Hphase, ?Hsign, ?Hn.
  1, 2: destruct sign; cbn [bit parser_is] in *; [lia|tauto].
  all: decide_ifs; cbn [parser_is]; split; [easy|split; [easy|]].
  all: first [eapply end_clause; [eassumption|tauto] | eapply add_literal; [eassumption|lia]].
Qed.

Lemma take_break_spec p s :
  has_parser s p -> achieves take_break s (fun t => has_parser t (parse_break p)).
Proof.
  intros Hp. start. parser_cases p Hp; run Hphase; cbn [parse_break]; try (cbn [parser_is bit]; tauto).
  all: pose proof Hclauses as (Hcount & Hempty & Hopen & _).
  all: destruct current, (has_empty_clause ended); cbn [bit negb is_empty] in *; try lia.
  all: cbn [parser_is]; split; [easy|split; [|easy]].
  all: destruct ended, u; cbn [is_empty orb negb bit length] in *; lia.
Qed.

(** ** The parts of a file *)

Inductive stage_is (r : role) : stage -> N -> Scanner.place -> parser -> Prop :=
| is_body at_ p : stage_is r (Body (at_, p)) BODY at_ p
| is_start : stage_is r Start START LineStart (WantVariables true)
| is_in_mark : stage_is r (Expect 0xBB (Expect 0xBF (Preamble (LineStart, true))))
                 IN_MARK LineStart (WantVariables true)
| is_end_of_mark : stage_is r (Expect 0xBF (Preamble (LineStart, true)))
                     END_OF_MARK LineStart (WantVariables true)
| is_preamble at_ : stage_is r (Preamble (at_, true)) PREAMBLE at_ (WantVariables true)
| is_after_p : stage_is r AfterP AFTER_P LineStart (WantVariables true)
| is_before_cnf u : stage_is r (BeforeCnf u) BEFORE_CNF LineStart (WantVariables u)
| is_after_c u : stage_is r (Expect 110 (Expect 102 (AfterCnf u))) AFTER_C LineStart (WantVariables u)
| is_after_cn u : stage_is r (Expect 102 (AfterCnf u)) AFTER_CN LineStart (WantVariables u)
| is_after_cnf u : stage_is r (AfterCnf u) AFTER_CNF LineStart (WantVariables u)
| is_after_percent p : stage_is r (AfterPercent p) AFTER_PERCENT LineStart p
| is_trailer p scanner at_ :
    (r = Target -> scanner = (at_, true)) -> stage_is r (Trailer p scanner) TRAILER at_ p.

Notation has_stage r s now :=
  (exists at_ p, stage_is r now (locals s "stage") at_ p /\ has_place s at_ /\ has_parser s p).

(** Proves [has_stage] from hypotheses about its parts. *)
Ltac by_parts :=
  do 2 eexists; split; [constructor; try reflexivity|split; first [eassumption|reflexivity]].

Lemma in_body_spec r at_ p b s :
  locals s "stage" = BODY -> has_place s at_ -> has_parser s p -> locals s "byte" = code b ->
  achieves in_body s (fun t => has_stage r t (advance (Body (at_, p)) b)).
Proof.
  intros Hstage Hplace Hp Hbyte. start. cbn [advance fst snd].
  destruct (place_tests _ _ _ _ Hplace) as [_ ->]. steps; decide_ifs.
  { by_parts. }
  use (scan_byte_spec at_ b); [easy..|]. intros t [Hnext Hended].
  rewrite scan_in_parts. cbv zeta. destruct (place_tests _ _ _ _ Hnext) as [-> _].
  set (q := match number_ended _ _ with Some _ => _ | None => _ end).
  step. summary (fun u => has_parser u q).
  - subst q. destruct (number_ended _ _) as [[sign n]|]; cbn [ended_is] in Hended; steps; try easy; try lia.
    use (take_number_spec p sign n); easy.
  - clearbody q. intros u Hq. steps.
    + use (take_break_spec q); [easy|]. intros w Hw. decide_ifs. rewrite Hstage. by_parts.
    + decide_ifs. rewrite Hstage. by_parts.
Qed.

Lemma in_preamble_spec r at_ b s :
  has_place s at_ -> has_parser s (WantVariables true) -> locals s "byte" = code b ->
  achieves ReadFormula.in_preamble s (fun t => has_stage r t (Reader.in_preamble (at_, true) b)).
Proof.
  intros Hplace Hp Hbyte. start. unfold Reader.in_preamble. cbn [fst snd].
  destruct (place_tests _ _ _ _ Hplace) as [_ ->]. steps; decide_ifs.
  { by_parts. }
  use (scan_byte_spec at_ b); [easy..|]. intros t [Hnext Hended]. steps.
  rewrite scan_in_parts. cbv zeta.
  destruct (number_ended _ _) as [[sign n]|]; cbn [ended_is] in Hended; [lia|].
  destruct (is_line_start _); by_parts.
Qed.

Lemma take_byte_spec r now b s :
  has_stage r s now -> locals s "strict" = bit (is_target r) -> locals s "byte" = code b ->
  achieves take_byte s (fun t => has_stage r t (advance now b)).
Proof.
  intros (at_ & p & Hnow & Hplace & Hp) Hstrict Hbyte. start.
  remember (locals s "stage") as stage eqn:Hstage. symmetry in Hstage.
  destruct Hnow as [at_ p| | | |at_| |u|u|u|u|p|p scanner at_ Hscanner]; run Hstage.
  1: use (in_body_spec r at_ p b); easy.
  all: cbn [advance]; unfold after_blank.
  all: try (use in_preamble_spec; [eassumption..|]; intros t Ht).
  all: try (use take_break_spec; [eassumption|]; intros t Ht; steps).
  all: decide_ifs; rewrite ?Hstage; try first [exact Ht|by_parts].
  - destruct r; cbn [is_target bit] in Hstrict; [lia|]. rewrite Hscanner by easy.
    use (scan_byte_spec at_ b); [easy..|]. intros t [Hnext Hended]. steps. rewrite Hstage.
    do 2 eexists. split; [constructor|split; eassumption]. intros _. rewrite scan_in_parts. cbv zeta.
    f_equal. destruct (is_line_start _), (number_ended _ _) as [[sign n]|]; try easy;
      cbn [ended_is only_zeros on_number on_break] in *; to_words; lia.
  - intros ->. contradiction.
Qed.

Notation has_reader r s rd :=
  (has_stage r s (stage_now rd) /\
   locals s "has_cr" = bit (has_cr rd) /\ locals s "has_lf" = bit (has_lf rd)).

Lemma code_byte n : n < 256 -> n = code (of_Z (Z.of_N n)).
Proof. unfold code. lia. Qed.

Lemma text_of_app a b : text_of (a ++ b) = text_of a ++ text_of b.
Proof. apply map_app. Qed.

Lemma take_piece_spec r rd s : has_reader r s rd -> locals s "strict" = bit (is_target r) ->
  achieves take_piece s (fun t => has_reader r t (fold_left feed (text_of (arrays s "piece")) rd)).
Proof.
  intros Hrd Hstrict. start.
  for_loop (fun done t => has_reader r t (fold_left feed (text_of done) rd)); [easy| |easy].
  clear Hrd. intros done n rest t _. rewrite text_of_app, fold_left_app.
  generalize (fold_left feed (text_of done) rd). clear rd. intros rd (Hnow & Hcr & Hlf). steps.
  apply code_byte in Hif. cbn [text_of map fold_left feed stage_now has_cr has_lf].
  set (b := of_Z (Z.of_N n)) in *. clearbody b.
  use (take_byte_spec r (stage_now rd) b); [easy..|]. intros u Hu. split; [easy|].
  rewrite Hcr, Hlf. clear - Hif. unfold code in Hif.
  replace (CR =? b)%uint63 with (n =? 13) by lia. replace (LF =? b)%uint63 with (n =? 10) by lia.
  now destruct (has_cr rd), (has_lf rd), (n =? 13), (n =? 10).
Qed.

Lemma conclude_spec r now s : has_stage r s now -> locals s "strict" = bit (is_target r) ->
  achieves conclude s (fun t => exists ended,
    conclusion r now = inl ended /\ arrays s "parsed" = encode (rev ended)).
Proof.
  intros (at_ & p & Hnow & Hplace & Hp) Hstrict. start. do 2 (do 3 step; [step|apply wp_fail]).
  assert (conclusion r now = parsed r p) as ->.
  { destruct (place_tests _ _ _ _ Hplace) as [Hstart _]. clear Hp Hplace.
    destruct Hnow as [at_ p| | | |at_| |u|u|u|u|p|p scanner at_ Hscanner]; try lia.
    - destruct at_; cbn [is_line_start] in Hstart; first [easy|lia].
    - destruct r; [easy|]. rewrite Hscanner by easy.
      destruct at_; cbn [is_line_start is_target bit] in *; first [easy|lia]. }
  clear Hnow Hplace Hif Hif0.
  steps; parser_cases p Hp; try lia; destruct Hclauses as (Hcount & Hempty & Hopen & ->);
    (destruct current; cbn [is_empty negb bit] in Hopen; [|lia]); exists ended;
    (split; [|apply app_nil_r]); cbn [parsed]; unfold count_problem; rewrite Zlength_correct;
    unfold code in *; destruct lost, (has_empty_clause ended), r; cbn [bit is_target] in *;
    try lia; now decide_ifs.
Qed.

Lemma same_name_refl x : same_name x x = true.
Proof. apply String.eqb_refl. Qed.

Lemma contents_cases pieces :
  size (hd [] pieces) = 0 /\ hd [] pieces = [] /\ contents pieces = [] \/
  size (hd [] pieces) <> 0 /\ contents pieces = hd [] pieces ++ contents (tl pieces).
Proof. destruct pieces as [|[|b piece] rest]; auto. now right. Qed.

Ltac same_channel := fold same_name; rewrite ?same_name_refl.

Lemma read_formula_spec r channel s :
  ensures (read_formula r channel) [] s (fun _ t => exists f,
    denotes r (text_of (contents (inputs s channel))) f /\ arrays t "parsed" = encode f).
Proof.
  start. steps. set (file := contents (inputs s channel)).
  while_loop (fun t =>
    locals t "is_over" = 0 /\
      (exists done, file = done ++ contents (inputs t channel) /\ has_reader r t (read (text_of done))) \/
    locals t "is_over" = 1 /\ has_stage r t (last_stage (read (text_of file)))); same_channel.
  - left. split; [easy|]. exists []. repeat split. do 2 eexists. split; [constructor|easy].
  - intros t [(_ & done & Hfile & Hrd)|[-> _]] Hgoes; [|easy].
    steps; revert Hif; same_channel; intros Hif;
      (use (take_piece_spec r (read (text_of done))); [easy..|]); same_channel; intros u Hu;
      destruct (contents_cases (inputs t channel)) as [(? & Hpiece & Hrest)|[? Hrest]]; try easy.
    + right. split; [easy|]. rewrite Hfile, Hrest, app_nil_r. destruct Hu as [Hu _], Hrd as (_ & Hcr & Hlf).
      rewrite Hpiece, Hcr, Hlf in Hu. unfold last_stage. now destruct (has_cr _), (has_lf _).
    + left. split; [easy|]. exists (done ++ hd [] (inputs t channel)).
      split; [now rewrite <- app_assoc, <- Hrest|]. unfold read. now rewrite text_of_app, fold_left_app.
  - intros t [[-> _]|[_ Hlast]] Hover; [easy|]. steps.
    use (conclude_spec r); [eassumption|easy|]. intros u (ended & Hended & Hparsed).
    exists (rev ended). split; [|easy]. apply clauses_read_sound. unfold clauses_read. now rewrite Hended.
Qed.

(** ** Assumptions *)

Definition units_of (newest_first : clause) : formula := map (fun l => [l]) (rev newest_first).

Notation has_units s text :=
  (exists at_ ls,
     fold_left (scan parsing) text (LineStart, no_clauses) =
       (at_, Clauses (Build_header 0 0 (BelowHeader false)) [] ls) /\
     has_place s at_ /\ arrays s "parsed" = encode (units_of ls)).

Lemma take_units_spec earlier s : has_units s (text_of earlier) ->
  achieves take_units s (fun t => has_units t (text_of (earlier ++ arrays s "piece"))).
Proof.
  intros Hunits. start.
  for_loop (fun done t => has_units t (text_of (earlier ++ done))); [now rewrite app_nil_r| |easy].
  clear Hunits. intros done n rest t _ (at_ & ls & Hscan & Hplace & Hparsed). steps.
  rewrite app_assoc, text_of_app, fold_left_app, Hscan. apply code_byte in Hif.
  cbn [text_of map fold_left]. set (b := of_Z (Z.of_N n)) in *. clearbody b.
  use (scan_byte_spec at_ b); [easy..|]. intros u [Hnext Hended]. rewrite scan_in_parts. cbv zeta.
  destruct (number_ended _ _) as [[sign m]|]; cbn [ended_is] in Hended; steps; try lia.
  - exists (next at_ b), (literal_of sign m :: ls). destruct Hended as (_ & Hsign & Hm). repeat split.
    + cbn [parsing on_number parse_number]. decide_ifs. now destruct (is_line_start _).
    + easy.
    + unfold units_of in *. cbn [rev]. rewrite map_app. cbn [map].
      rewrite encode_snoc, Hparsed, Hsign, Hm, <- app_assoc. cbn [map]. now rewrite code_literal by lia.
  - exists (next at_ b), ls. now destruct (is_line_start _).
Qed.

Lemma read_units_spec channel s :
  ensures (read_units channel) [] s (fun _ t => exists units,
    assumes (text_of (contents (inputs s channel))) units /\ arrays t "parsed" = encode units).
Proof.
  start. steps. set (file := contents (inputs s channel)).
  while_loop (fun t =>
    locals t "is_over" = 0 /\
      (exists done, file = done ++ contents (inputs t channel) /\ has_units t (text_of done)) \/
    locals t "is_over" = 1 /\ has_units t (text_of (file ++ [10]))); same_channel.
  - left. split; [easy|]. exists []. split; [easy|]. now exists LineStart, [].
  - intros t [(_ & done & Hfile & Hunits)|[-> _]] Hgoes; [|easy].
    steps; revert Hif; same_channel; intros Hif;
      (use (take_units_spec done); [easy|]); same_channel; intros u Hu;
      destruct (contents_cases (inputs t channel)) as [(? & Hpiece & Hrest)|[? Hrest]]; try easy.
    + right. split; [easy|]. rewrite Hfile, Hrest, app_nil_r. now rewrite Hpiece in Hu.
    + left. split; [easy|]. exists (done ++ hd [] (inputs t channel)).
      split; [now rewrite <- app_assoc, <- Hrest|easy].
  - intros t [[-> _]|(_ & at_ & ls & Hscan & Hplace & Hparsed)] Hover; [easy|]. steps.
    exists (units_of ls). split; [|easy]. apply units_read_iff. unfold units_read.
    rewrite text_of_app, fold_left_app in Hscan. cbn [text_of map fold_left] in Hscan.
    change (of_Z (Z.of_N 10)) with LF in Hscan. rewrite Hscan, <- rev_alt.
    destruct at_; cbn [place_is] in Hplace; first [easy|lia].
Qed.
