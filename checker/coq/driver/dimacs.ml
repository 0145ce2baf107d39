(* Trusted: reads a DIMACS file into the [formula] of Semantics.v. *)

open Source

let max_variable = 0x7fff_ffff

(* Far above any real count, and low enough for one more digit not to overflow. *)
let max_count = max_int / 16

let rec digits source limit value =
  let byte = peek source in
  if value > limit then fail source (Printf.sprintf "a number is above the limit of %d" limit)
  else if is_digit byte then (advance source; digits source limit ((10 * value) + byte - 48))
  else (end_word source byte; value)

let natural source limit wanted =
  if is_digit (peek source) then digits source limit 0 else unexpected source wanted

(* Returns the number of clauses that the header announces. *)
let header source =
  let wanted = "the header 'p cnf VARIABLES CLAUSES'" in
  let count () = skip_blanks source; natural source max_count wanted in
  skip_blanks source;
  expect source "p" wanted;
  if not (is_space (peek source)) then unexpected source wanted;
  skip_spaces source;
  expect source "cnf" wanted;
  if not (is_space (peek source)) then unexpected source wanted;
  let _variables = count () in
  count ()

let rec clause source literals =
  skip_blanks source;
  let negative = accept source '-' in
  match natural source max_variable "a literal or the 0 that ends the clause" with
  | 0 when negative -> fail source "-0 is no literal"
  | 0 -> List.rev literals
  | variable -> clause source (Uint63.of_int ((2 * variable) + Bool.to_int negative) :: literals)

(* A line '%' ends the formulas of SATLIB. *)
let rec trailer source =
  if accept source ' ' || accept source '\t' then trailer source
  else if not (List.mem (peek source) [ eof; 10; 13; Char.code 'c' ]) then
    unexpected source "the end of the line after '%'"

let rec clauses source formula =
  skip_blanks source;
  if peek source = eof then List.rev formula
  else if accept source '%' then (trailer source; List.rev formula)
  else clauses source (clause source [] :: formula)

(* A target that lost clauses would be easier to reach, so it is refused. *)
let read ~is_target path : Proved.formula =
  let source = open_file path in
  let announced = header source in
  let formula = clauses source [] in
  let found = List.length formula in
  let mismatch =
    Printf.sprintf "the header announces %d clauses, but there are %d" announced found
  in
  if is_target && found < announced then fail source mismatch;
  if found <> announced then Printf.printf "c WARNING: %s: %s\n" source.name mismatch;
  formula
