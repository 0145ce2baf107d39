(** * From files that have been read to a verdict

    ["files"] has up to three formulas, each in the form of [Encoding.v]. Untrusted code
    lists their variables in ["names"], and a variable's position there is its number in
    [Rules.v]. So a variable with a large name costs no memory. *)

From Lrat Require Import Syntax Rules.
Local Open Scope program_scope.

Definition claim_declarations : declarations :=
  [("files", (SomeRows, U32)); ("names", (AnArray, U32)); ("kept", (SomeRows, U32));
   ("negated_cube", (AnArray, U32)); ("values", (ATable, U32))].

(** ** Names *)

(** The names must ascend, which shows that no variable has two numbers. *)
Definition receive_names := Procedure "receive_names" [] (
  Receive "names" "names";;
  For "name" "names" (
    Require ("least" <= "name") "Protocol" 3;;
    "least" ::= "name" + 1)).

(** Binary search. Its result is checked, so nothing is proved about it. *)
Definition search := Procedure "search" ["name"] (
  "high" ::= Length "names";;
  While ("low" < "high") (
    "middle" ::= ("low" + "high") / 2;;
    If (Item "names" "middle" < "name") ("low" ::= "middle" + 1) ("high" ::= "middle"));;
  Return "low").

Notation names_at x name := (x < Length "names" /\ Item "names" x == name).

(** Puts the clause that starts at a position of a file into ["literals"], renumbered.
    Returns the position of the next clause. *)
Definition next_clause := Procedure "next_clause" ["file"; "position"] (
  Clear "literals";;
  While (Item (Row "files" "file") "position" != 0) (
    "l" ::= Item (Row "files" "file") "position";;
    "name" ::= "l" / 2;;
    If (names_at "name" "name") ("x" ::= "name") (Call "x" search [Local "name"]);;
    Require ("x" != 0 /\ names_at "x" "name") "Protocol" 4;;
    Push "literals" (2 * "x" + ("l" - 2 * "name"));;
    "position" ::= "position" + 1);;
  Return ("position" + 1)).

Notation ForEachClause body :=
  (While ("position" < Length (Row "files" "file")) (
    Call "position" next_clause [Local "file"; Local "position"];;
    body)).

(** ** Loading *)

(** Leaves the ["literals"] in ["lemma"], each once. *)
Definition drop_repeats := Procedure "drop_repeats" [] (
  Do assume_false [];;
  Do backtrack []).

(** Puts the clauses of a file into the next slots, and forgets the file. *)
Definition load := Procedure "load" ["file"] (
  ForEachClause (
    Do drop_repeats [];;
    When (Length "lemma" == 0) (Push "lemma" 0);;
    Do store ["top" @ 0]);;
  StoreRow "files" "file" Nothing).

(** Slot 0 stays free, so that a clause of the formula has its id as its slot. *)
Definition prepare := Procedure "prepare" [] (
  Do receive_names [];;
  Store "falsified" 0 1;;
  Store "top" 0 1).

(** ** Refutations by cubes

    A _round_ has a cube and a refutation of the formula, of clauses that earlier rounds have
    proved, and of the units of the cube. It proves the negation of the cube. The round with the
    empty cube is the last.

    ["kept"] has clauses that the formula implies. So do the slots below ["base"], since a round
    can only empty those. The next round restores from ["kept"] what was deleted, and so its
    start costs no more than the work of the last one. *)

Definition RESTORE : N := 0.

(** Each message has a kind, a slot, and for that slot an index of ["kept"] or a literal. *)
Definition set_up_round := Procedure "set_up_round" ["base"] (
  Clear "negated_cube";;
  Receive "step" "setup";;
  While (Length "step" != 0) (
    "slot" ::= Item "step" 1;;
    "operand" ::= Item "step" 2;;
    If (Item "step" 0 == RESTORE) (Copy (Row "kept" "operand") "lemma") (
      Require ("base" <= "slot") "Protocol" 5;;
      Push "negated_cube" ("operand" xor 1);;
      Clear "lemma";;
      Push "lemma" "operand");;
    Do store [Local "slot"];;
    Receive "step" "setup")).

Definition delete_from := Procedure "delete_from" ["base"] (
  "slot" ::= "base";;
  While ("slot" < "top" @ 0) (
    Do delete [Local "slot"];;
    "slot" ::= "slot" + 1);;
  When ("base" < "top" @ 0) (Store "top" 0 "base")).

Definition follow_rounds := Procedure "follow_rounds" [] (
  Receive "step" "base";;
  "base" ::= Item "step" 0;;
  While ("slot" < "base") (
    StoreRow "kept" "slot" (Row "clauses" "slot");;
    "slot" ::= "slot" + 1);;
  Forever (
    Do set_up_round [Local "base"];;
    Call "refuted" follow_proof [Local "base"];;
    Require ("refuted" != 0) "NoEmptyClause" 0;;
    When (Length "negated_cube" == 0) (Return 0);;
    Copy "negated_cube" "literals";;
    Do drop_repeats [];;
    Receive "step" "cube_proved";;
    StoreRow "kept" (Item "step" 0) "lemma";;
    Do delete_from [Local "base"])).

(** ** Transformations *)

(** For each clause of a file, asks for a live clause that has no other literals. *)
Definition require_live := Procedure "require_live" ["file"] (
  ForEachClause (
    Do assume_false [];;
    Receive "step" "target_slot";;
    "slot" ::= Item "step" 0;;
    Require (Length (Row "clauses" "slot") != 0) "TargetClauseMissing" "count";;
    For "l" (Row "clauses" "slot") (Require (is_false "l") "TargetClauseMissing" "count");;
    Do backtrack [];;
    "count" ::= "count" + 1)).

(** ** Models *)

(** Gives each variable in a file of unit clauses its last literal there as its value. *)
Definition set_values := Procedure "set_values" ["file"] (
  ForEachClause (
    Require (Length "literals" == 1) "Protocol" 6;;
    For "l" "literals" (Store "values" ("l" / 2) "l"))).

(** Returns the number, from 1, of the first clause of a file with no true literal, or else 0. *)
Definition first_unsatisfied := Procedure "first_unsatisfied" ["file"] (
  ForEachClause (
    "count" ::= "count" + 1;;
    "satisfied" ::= 0;;
    For "l" "literals" (When ("values" @ ("l" / 2) == "l") ("satisfied" ::= 1));;
    When ("satisfied" == 0) (Return "count"));;
  Return 0).

(** ** The claims

    File 0 is the formula and file 1 the assumptions. File 2 has the extra clauses, the
    target or the model. *)

Definition load_all := Procedure "load_all" [] (
  Do prepare [];;
  Do load [Constant 0];;
  Do load [Constant 1];;
  Do load [Constant 2]).

Definition check_refutation := Procedure "check_refutation" [] (
  Do load_all [];;
  Call "refuted" follow_proof [Constant 0];;
  Require ("refuted" != 0) "NoEmptyClause" 0).

Definition check_cubes := Procedure "check_cubes" [] (
  Do load_all [];;
  Do follow_rounds []).

Definition check_transformation := Procedure "check_transformation" [] (
  Do prepare [];;
  Do load [Constant 0];;
  Call "refuted" follow_proof [Constant 0];;
  When ("refuted" == 0) (Do require_live [Constant 2])).

Definition check_model := Procedure "check_model" [] (
  Do receive_names [];;
  Do set_values [Constant 2];;
  Call "number" first_unsatisfied [Constant 2];;
  Require ("number" == 0) "ModelContradictsItself" "number";;
  Call "number" first_unsatisfied [Constant 0];;
  Require ("number" == 0) "ClauseNotSatisfied" "number";;
  Call "number" first_unsatisfied [Constant 1];;
  Require ("number" == 0) "AssumptionNotSatisfied" "number").
