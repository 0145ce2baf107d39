(** * What a success of the checker means

    [input] has the messages of every channel. The theorems speak only of those that
    deliver a file. So they hold whatever comes through the others, which carry the steps
    of the proof and the cubes. *)

From Coq Require Import String List NArith.
From Lrat Require Import Semantics Dimacs Encoding Language Program.
From Lrat Require Logic ProgramCorrect ReaderCorrect.
Import ListNotations.

Section Theorems.
Context (input : name -> list (list N)).

Let file (channel : string) : text := text_of (contents (input channel)).

(** A refutation, in LRAT, LPR or LSR. *)
Theorem refute_correct : succeeds declared refute input ->
  exists f units,
    denotes Formula (file "formula") f /\ assumes (file "assumptions") units /\
    ~ satisfiable (f ++ units).
Proof. apply Logic.succeeds_ensures, ProgramCorrect.refute_spec. Qed.

(** A refutation that may use a second file of clauses. *)
Theorem refute_extended_correct : succeeds declared refute_extended input ->
  exists f units extra,
    denotes Formula (file "formula") f /\ assumes (file "assumptions") units /\
    denotes Formula (file "extra") extra /\
    ~ satisfiable (f ++ units ++ extra).
Proof. apply Logic.succeeds_ensures, ProgramCorrect.refute_extended_spec. Qed.

(** A sequence of refutations of cubes, the last of which is the empty cube. *)
Theorem refute_cubes_correct : succeeds declared refute_cubes input ->
  exists f units,
    denotes Formula (file "formula") f /\ assumes (file "assumptions") units /\
    ~ satisfiable (f ++ units).
Proof. apply Logic.succeeds_ensures, ProgramCorrect.refute_cubes_spec. Qed.

(** A transformation of the formula into a target. *)
Theorem entails_correct : succeeds declared entail input ->
  exists f target,
    denotes Formula (file "formula") f /\ denotes Target (file "target") target /\
    (satisfiable f -> satisfiable target).
Proof. apply Logic.succeeds_ensures, ProgramCorrect.entail_spec. Qed.

(** A model, which is written like assumptions and so stands for unit clauses. It does not
    contradict itself, and it holds a literal of each clause. The formula is read as strictly
    as a target, since a file that has lost clauses is easier to satisfy. *)
Theorem satisfy_correct : succeeds declared satisfy input ->
  exists f units model,
    denotes Target (file "formula") f /\ assumes (file "assumptions") units /\
    assumes (file "model") model /\
    satisfiable model /\ forall c, In c (f ++ units) -> exists l, In l c /\ In [l] model.
Proof. apply Logic.succeeds_ensures, ProgramCorrect.satisfy_spec. Qed.

End Theorems.

(** The reader of [Reader.v], which the program follows, refuses nothing that has a meaning.
    And so nothing has two. *)

Theorem read_correct : forall (r : role) (file : text) (f : formula),
  denotes r file f <-> Reader.clauses_read r (Reader.read file) = Some (rev f).
Proof. symmetry. apply ReaderCorrect.clauses_read_iff. Qed.

Theorem assume_correct : forall (assumed : text) (units : formula),
  assumes assumed units <-> Reader.units_read assumed = Some units.
Proof. symmetry. apply ReaderCorrect.units_read_iff. Qed.
