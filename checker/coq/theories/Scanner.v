(** * From bytes to numbers and line ends

    An automaton that takes one byte at a time, and hands what it finds to a
    sink. *)

From Coq Require Import Bool Uint63.
From Lrat Require Import Dimacs.
Local Open Scope uint63_scope.

Definition is_space (b : int) : bool := (b =? 32) || (b =? TAB).
Definition is_break (b : int) : bool := (b =? LF) || (b =? CR).
Definition is_digit (b : int) : bool := (48 <=? b) && (b <=? 57).

(** Whether [10 * n + d] is below 2^63. *)
Definition fits (n d : int) : bool :=
  (n <? 922337203685477580) || (n =? 922337203685477580) && (d <=? 7).

Inductive place :=
| LineStart | Indented | Between | InComment | AfterMinus | InNumber (negative : bool) (n : int)
| Stuck.

Definition separator (spaced : place) (b : int) : place :=
  if is_space b then spaced else if is_break b then LineStart else
  if b =? 99 then InComment else Stuck.

Definition word_or_separator (spaced : place) (b : int) : place :=
  if is_digit b then InNumber false (b - 48) else
  if b =? 45 then AfterMinus else separator spaced b.

Definition next (at_ : place) (b : int) : place :=
  match at_ with
  | LineStart | Indented => word_or_separator Indented b
  | Between => word_or_separator Between b
  | InComment => if b =? LF then LineStart else InComment
  | AfterMinus => if is_digit b then InNumber true (b - 48) else Stuck
  | InNumber negative n =>
      if is_digit b then if fits n (b - 48) then InNumber negative (10 * n + (b - 48)) else Stuck
      else if negative && (n =? 0) then Stuck else separator Between b
  | Stuck => Stuck
  end.

Definition only_spaces_yet (at_ : place) : bool :=
  match at_ with LineStart | Indented => true | _ => false end.

Record sink (A : Type) := { on_number : A -> bool -> int -> A; on_break : A -> A }.
Arguments on_number {A}.
Arguments on_break {A}.

Definition scanner (A : Type) : Type := place * A.

Definition scan {A} (k : sink A) (s : scanner A) (b : int) : scanner A :=
  let (from, x) := s in
  let to := next from b in
  let x := match from, to with
           | InNumber _ _, InNumber _ _ => x
           | InNumber negative n, _ => on_number k x negative n
           | _, _ => x
           end in
  (to, match to with LineStart => on_break k x | _ => x end).
