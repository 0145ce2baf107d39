(** * Formulas as lists of words

    The reader leaves a formula in this form, and the checker takes it from there. *)

From Coq Require Import List ZArith Uint63.
From Lrat Require Import Semantics Dimacs.
Import ListNotations.

Definition code (l : literal) : N := Z.to_N (to_Z l).

(** A 0 ends each clause. It is the code of no literal that a file can hold. *)
Definition encode (f : formula) : list N := flat_map (fun c => map code c ++ [0%N]) f.

(** The text that has these words as its bytes. *)
Definition text_of (bytes : list N) : text := map (fun b => of_Z (Z.of_N b)) bytes.
