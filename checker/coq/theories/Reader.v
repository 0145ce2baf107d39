(** * The automaton that reads formulas

    It takes one byte at a time, and keeps nothing but the clauses. It is never run: it stands
    between the grammar of [Dimacs.v] and the program of [ReadFormula.v]. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Dimacs Scanner Parser.
Import ListNotations.
Local Open Scope uint63_scope.

Definition no_number : sink bool := {| on_number _ _ _ := false; on_break ok := ok |}.
Definition only_zeros : sink bool := {| on_number ok _ n := ok && (n =? 0); on_break ok := ok |}.

Inductive stage :=
| Start
| Expect (b : int) (after : stage)
| Preamble (s : scanner bool)
| AfterP
| BeforeCnf (unbroken : bool)
| AfterCnf (unbroken : bool)
| Body (s : scanner parser)
| AfterPercent (p : parser)
| Trailer (p : parser) (s : scanner bool)
| Lost.

(** The letters are [p] = 112, [c] = 99, [n] = 110, [f] = 102 and [%] = 37. *)
Definition in_preamble (s : scanner bool) (b : int) : stage :=
  if (b =? 112) && only_spaces_yet (fst s) then if snd s then AfterP else Lost
  else Preamble (scan no_number s b).

Definition after_blank (b : int) (unbroken : bool) (after : bool -> stage) : stage :=
  if is_space b then after unbroken else if is_break b then after false else Lost.

Definition advance (now : stage) (b : int) : stage :=
  match now with
  | Start =>
      if b =? 0xEF then Expect 0xBB (Expect 0xBF (Preamble (LineStart, true)))
      else in_preamble (LineStart, true) b
  | Expect wanted after => if b =? wanted then after else Lost
  | Preamble s => in_preamble s b
  | AfterP => after_blank b true BeforeCnf
  | BeforeCnf unbroken =>
      if b =? 99 then Expect 110 (Expect 102 (AfterCnf unbroken))
      else after_blank b unbroken BeforeCnf
  | AfterCnf unbroken => after_blank b unbroken (fun u => Body (LineStart, WantVariables u))
  | Body s =>
      if (b =? 37) && only_spaces_yet (fst s) then AfterPercent (snd s) else Body (scan parsing s b)
  | AfterPercent p =>
      if is_space b then now else if is_break b then Trailer p (LineStart, true) else Lost
  | Trailer p s => Trailer p (scan only_zeros s b)
  | Lost => Lost
  end.

Definition is_clean (s : scanner bool) : bool :=
  match s with (LineStart, true) => true | _ => false end.

Definition conclusion (r : role) (last : stage) : formula + problem :=
  match last with
  | Body (LineStart, p) => parsed r p
  | Trailer p s => if is_target r && negb (is_clean s) then inr TextInTrailer else parsed r p
  | _ => inr BadByte
  end.

Record reader := { stage_now : stage; has_cr : bool; has_lf : bool }.

Definition start : reader := {| stage_now := Start; has_cr := false; has_lf := false |}.

Definition feed (rd : reader) (b : int) : reader :=
  {| stage_now := advance (stage_now rd) b;
     has_cr := has_cr rd || (CR =? b); has_lf := has_lf rd || (LF =? b) |}.

Definition read (file : text) : reader := fold_left feed file start.

Definition last_stage (rd : reader) : stage :=
  advance (stage_now rd) (if has_cr rd && negb (has_lf rd) then CR else LF).

(** The clauses of the file, the last one first. *)
Definition clauses_read (r : role) (rd : reader) : option formula :=
  match conclusion r (last_stage rd) with inl ended => Some ended | inr _ => None end.

(** Assumptions are read as a clause that is not ended. *)
Definition no_clauses : parser := Clauses (Build_header 0 0 (BelowHeader false)) [] [].

Definition units_read (argument : text) : option formula :=
  match scan parsing (fold_left (scan parsing) argument (LineStart, no_clauses)) LF with
  | (LineStart, Clauses _ [] ls) => Some (map (fun l => [l]) (rev_append ls []))
  | _ => None
  end.
