(** * From the numbers after [p cnf] to the clauses

    A sink for the scanner. *)

From Coq Require Import Bool List ZArith Uint63.
From Lrat Require Import Semantics Dimacs Scanner.
Import ListNotations.
Local Open Scope uint63_scope.

Inductive problem :=
| BadByte | BadHeader | VariableTooLarge | ClauseNotEnded
| ClauseLeavesHeaderLine | EmptyOnHeaderLine | EmptyAndMiscounted | CountMayBeLost
| TooFewClauses | TextInTrailer.

(** The header is [unbroken] if all of it is on one line. If it is not, and
    clauses follow on its last line, a count may be lost. *)
Inductive position := HeaderLine (unbroken : bool) | BelowHeader (count_may_be_lost : bool).
Record header := { variables : int; announced : int; position_now : position }.

(** Clauses and literals are gathered newest first. *)
Inductive parser :=
| WantVariables (unbroken : bool)
| WantCount (unbroken : bool) (variables : int)
| Clauses (h : header) (ended : formula) (current : clause)
| Refused (why : problem).

Definition literal_of (negative : bool) (n : int) : literal :=
  if negative then 2 * n + 1 else 2 * n.

Definition parse_number (p : parser) (negative : bool) (n : int) : parser :=
  match p with
  | WantVariables unbroken => if negative then Refused BadHeader else WantCount unbroken n
  | WantCount unbroken v =>
      if negative then Refused BadHeader else Clauses (Build_header v n (HeaderLine unbroken)) [] []
  | Clauses h ended current =>
      if n =? 0 then Clauses h (rev_append current [] :: ended) [] else
      if n <? 0x80000000 then Clauses h ended (literal_of negative n :: current)
      else Refused VariableTooLarge
  | Refused _ => p
  end.

Definition is_empty {A} (xs : list A) : bool := if xs then true else false.
Definition has_empty_clause (f : formula) : bool := existsb is_empty f.

Definition parse_break (p : parser) : parser :=
  match p with
  | WantVariables _ => WantVariables false
  | WantCount _ v => WantCount false v
  | Clauses (Build_header v n (HeaderLine unbroken)) ended current =>
      if negb (is_empty current) then Refused ClauseLeavesHeaderLine else
      if has_empty_clause ended then Refused EmptyOnHeaderLine else
      Clauses (Build_header v n (BelowHeader (negb (is_empty ended || unbroken)))) ended []
  | _ => p
  end.

Definition parsing : sink parser := {| on_number := parse_number; on_break := parse_break |}.

Definition is_target (r : role) : bool := if r then false else true.

Definition count_problem r (count : Z) (may_be_lost : bool) (f : formula) : option problem :=
  let found := Zlength f in
  if (found =? count)%Z then None else
  if may_be_lost then Some CountMayBeLost else
  if has_empty_clause f then Some EmptyAndMiscounted else
  if is_target r && (found <? count)%Z then Some TooFewClauses else None.

(** The clauses, newest first, if the numbers may end here. *)
Definition parsed (r : role) (p : parser) : formula + problem :=
  match p with
  | Clauses (Build_header _ count (BelowHeader may_be_lost)) ended [] =>
      match count_problem r (to_Z count) may_be_lost ended with
      | None => inl ended
      | Some why => inr why
      end
  | Clauses _ _ _ => inr ClauseNotEnded
  | Refused why => inr why
  | _ => inr BadHeader
  end.
