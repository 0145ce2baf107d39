(** * The program: its containers, and one procedure for each theorem

    The Rust function of an entry is named by its title. So the titles here are trusted: the
    driver must call the procedure that its theorem speaks of. *)

From Lrat Require Import Dimacs Syntax Rules Claims ReadFormula.
Local Open Scope program_scope.

Definition declared : declarations :=
  (("parsed", (AnArray, U32)) ::
   reader_declarations ++ rule_declarations ++ claim_declarations)%list.

Notation Read reader file := (Do reader [];; StoreRow "files" file "parsed";; Release "parsed").

Definition refute := Procedure "refute" [] (
  Read (read_formula Formula "formula") 0;;
  Read (read_units "assumptions") 1;;
  Do check_refutation []).

Definition refute_extended := Procedure "refute_extended" [] (
  Read (read_formula Formula "formula") 0;;
  Read (read_units "assumptions") 1;;
  Read (read_formula Formula "extra") 2;;
  Do check_refutation []).

Definition refute_cubes := Procedure "refute_cubes" [] (
  Read (read_formula Formula "formula") 0;;
  Read (read_units "assumptions") 1;;
  Do check_cubes []).

Definition entail := Procedure "entail" [] (
  Read (read_formula Formula "formula") 0;;
  Read (read_formula Target "target") 2;;
  Do check_transformation []).

Definition satisfy := Procedure "satisfy" [] (
  Read (read_formula Target "formula") 0;;
  Read (read_units "assumptions") 1;;
  Read (read_units "model") 2;;
  Do check_model []).

Definition entries : list procedure := [refute; refute_extended; refute_cubes; entail; satisfy].
