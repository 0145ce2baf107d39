(** * The program that reads formulas and assumptions

    It is the automaton of [Scanner.v], [Parser.v] and [Reader.v], with the state in local
    variables and the clauses in the array "parsed". Where the automaton would enter a
    state from which it cannot accept, the program fails at once. A flag is 0 or 1. *)

From Lrat Require Dimacs Parser.
From Lrat Require Import Syntax.

Definition reader_declarations : declarations := [("piece", (AnArray, U8))].

Notation Demand c := (Require c "Malformed" 0).

(** ** From bytes to numbers *)

(** The values of "place", as in [Scanner.place]. *)
Notation IN_NUMBER := 0%N (only parsing).
Notation LINE_START := 1%N (only parsing).
Notation INDENTED := 2%N (only parsing).
Notation BETWEEN := 3%N (only parsing).
Notation IN_COMMENT := 4%N (only parsing).
Notation AFTER_MINUS := 5%N (only parsing).

Notation at_digit := (48 <= "byte" /\ "byte" <= 57)%program.
Notation at_space := ("byte" == 32 \/ "byte" == 9)%program.
Notation at_break := ("byte" == 10 \/ "byte" == 13)%program.
Notation at_first_word := ("place" == LINE_START \/ "place" == INDENTED)%program.

Notation take_separator :=
  (If at_space (When ("place" == LINE_START) ("place" ::= INDENTED))
  (If at_break ("place" ::= LINE_START)
  (Demand ("byte" == 99);; "place" ::= IN_COMMENT))) (only parsing).

(** Takes "byte". If that ends a number, the flag "ended" is set, and "negative" and
    "magnitude" have the number. *)
Definition scan_byte : statement :=
  "ended" ::= 0;;
  If ("place" == IN_NUMBER)
    (If at_digit
       ("magnitude" ::= 10 * "magnitude" + ("byte" - 48);;
        Demand ("magnitude" < 0x8000000000000000))
       (Demand ("magnitude" != 0 \/ "negative" == 0);;
        "ended" ::= 1;; "place" ::= BETWEEN;; take_separator))
  (If ("place" == IN_COMMENT)
     (When ("byte" == 10) ("place" ::= LINE_START))
  (If at_digit
     (If ("place" == AFTER_MINUS) ("negative" ::= 1) ("negative" ::= 0);;
      "magnitude" ::= "byte" - 48;; "place" ::= IN_NUMBER)
     (Demand ("place" != AFTER_MINUS);;
      If ("byte" == 45) ("place" ::= AFTER_MINUS) take_separator))).

(** ** From numbers to clauses *)

(** The values of "phase", as in [Parser.parser]. Each count of the header lowers it by 1. *)
Notation BELOW_HEADER := 0%N (only parsing).
Notation HEADER_LINE := 1%N (only parsing).
Notation WANT_COUNT := 2%N (only parsing).
Notation WANT_VARIABLES := 3%N (only parsing).

Notation push_literal :=
  (Demand ("magnitude" < 0x80000000);; Push "parsed" (2 * "magnitude" + "negative"))%program
  (only parsing).

(** "open" says that the last clause has literals and no 0 yet. *)
Definition take_number : statement :=
  If (WANT_COUNT <= "phase")
    (Demand ("negative" == 0);; "announced" ::= "magnitude";; "phase" ::= "phase" - 1)
  (If ("magnitude" == 0)
     (Push "parsed" 0;; "clauses" ::= "clauses" + 1;;
      When ("open" == 0) ("has_empty" ::= 1);; "open" ::= 0)
     (push_literal;; "open" ::= 1)).

Definition take_break : statement :=
  When ("phase" != BELOW_HEADER)
    (If ("phase" == HEADER_LINE)
       (Demand ("open" == 0 /\ "has_empty" == 0);;
        If ("clauses" != 0 /\ "unbroken" == 0) ("may_be_lost" ::= 1) ("may_be_lost" ::= 0);;
        "phase" ::= BELOW_HEADER)
       ("unbroken" ::= 0)).

(** ** The parts of a file *)

(** The values of "stage", as in [Reader.stage]. *)
Notation BODY := 0%N (only parsing).
Notation START := 1%N (only parsing).
Notation IN_MARK := 2%N (only parsing).
Notation END_OF_MARK := 3%N (only parsing).
Notation PREAMBLE := 4%N (only parsing).
Notation AFTER_P := 5%N (only parsing).
Notation BEFORE_CNF := 6%N (only parsing).
Notation AFTER_C := 7%N (only parsing).
Notation AFTER_CN := 8%N (only parsing).
Notation AFTER_CNF := 9%N (only parsing).
Notation AFTER_PERCENT := 10%N (only parsing).
Notation TRAILER := 11%N (only parsing).

Definition in_body : statement :=
  If ("byte" == 37 /\ at_first_word)
    ("stage" ::= AFTER_PERCENT;; "place" ::= LINE_START)
    (scan_byte;; When ("ended" == 1) take_number;; When ("place" == LINE_START) take_break).

Definition in_preamble : statement :=
  If ("byte" == 112 /\ at_first_word)
    ("stage" ::= AFTER_P;; "place" ::= LINE_START)
    ("stage" ::= PREAMBLE;; scan_byte;; Demand ("ended" == 0)).

Notation expect b stage := (Demand ("byte" == b);; "stage" ::= stage)%program (only parsing).
Notation blank_then stage :=
  (If at_space Skip (Demand at_break;; take_break);; "stage" ::= stage)%program (only parsing).

(** The flag "strict" is set for a [Target]. Any other file may have anything in its trailer. *)
Definition take_byte : statement :=
  If ("stage" == BODY) in_body
  (If ("stage" == START) (If ("byte" == 0xEF) ("stage" ::= IN_MARK) in_preamble)
  (If ("stage" == IN_MARK) (expect 0xBB END_OF_MARK)
  (If ("stage" == END_OF_MARK) (expect 0xBF PREAMBLE)
  (If ("stage" == PREAMBLE) in_preamble
  (If ("stage" == AFTER_P) (blank_then BEFORE_CNF)
  (If ("stage" == BEFORE_CNF) (If ("byte" == 99) ("stage" ::= AFTER_C) (blank_then BEFORE_CNF))
  (If ("stage" == AFTER_C) (expect 110 AFTER_CN)
  (If ("stage" == AFTER_CN) (expect 102 AFTER_CNF)
  (If ("stage" == AFTER_CNF) (blank_then BODY)
  (If ("stage" == AFTER_PERCENT) (If at_space Skip (Demand at_break;; "stage" ::= TRAILER))
  (When ("strict" == 1) (scan_byte;; Demand ("ended" == 0 \/ "magnitude" == 0))))))))))))).

Definition take_piece : statement :=
  For "byte" "piece" (
    Demand ("byte" < 256);;
    "has_cr" ::= Select ("byte" == 13) 1 "has_cr";;
    "has_lf" ::= Select ("byte" == 10) 1 "has_lf";;
    take_byte).

Definition conclude : statement :=
  Demand ("stage" == BODY \/ "stage" == TRAILER);;
  Demand ("place" == LINE_START \/ "stage" == TRAILER /\ "strict" == 0);;
  Demand ("phase" == BELOW_HEADER /\ "open" == 0);;
  When ("clauses" != "announced")
    (Demand ("may_be_lost" == 0 /\ "has_empty" == 0);;
     Demand ("strict" == 0 \/ "announced" <= "clauses")).

(** Replaces "parsed" by the clauses of the file that comes through [channel]. The end of the
    file counts as one more line break. *)
Definition read_formula (r : Dimacs.role) (channel : name) : procedure :=
  Procedure ((if r then "read_" else "strictly_read_") ++ channel)%string [] (
    Clear "parsed";;
    "strict" ::= N.b2n (Parser.is_target r);;
    "stage" ::= START;; "place" ::= LINE_START;; "phase" ::= WANT_VARIABLES;; "unbroken" ::= 1;;
    While ("is_over" == 0) (
      Receive "piece" channel;;
      When (Length "piece" == 0)
        ("is_over" ::= 1;; Push "piece" (Select ("has_cr" == 1 /\ "has_lf" == 0) 13 10));;
      take_piece);;
    Release "piece";;
    conclude).

(** ** Assumptions *)

Definition take_units : statement :=
  For "byte" "piece" (
    Demand ("byte" < 256);;
    scan_byte;;
    When ("ended" == 1) (Demand ("magnitude" != 0);; push_literal;; Push "parsed" 0)).

(** Replaces "parsed" by a unit clause for each literal in the text that comes through [channel]. *)
Definition read_units (channel : name) : procedure :=
  Procedure ("read_" ++ channel)%string [] (
    Clear "parsed";;
    "place" ::= LINE_START;;
    While ("is_over" == 0) (
      Receive "piece" channel;;
      When (Length "piece" == 0) ("is_over" ::= 1;; Push "piece" 10);;
      take_units);;
    Release "piece";;
    Demand ("place" == LINE_START)).
