(** * What an accepted proof means

    [read] hands the bytes of a file to the reader, one after another. *)

From Coq Require Import List.
From Lrat Require Import Semantics Dimacs Reader ReaderCorrect Step Checker.

Theorem refute_correct : forall (cnf assumed : text) (proof : stream),
  refute (read cnf) assumed proof = Accepted ->
  exists f units, denotes Formula cnf f /\ assumes assumed units /\ ~ satisfiable (f ++ units).
Proof.
  intros cnf assumed proof (f & units & ?%clauses_read_sound & ?%units_read_iff & ?)%refute_sound.
  eauto.
Qed.

Theorem entails_correct : forall (cnf target : text) (proof : stream),
  entails (read cnf) (read target) proof = Accepted ->
  exists f t, denotes Formula cnf f /\ denotes Target target t /\ (satisfiable f -> satisfiable t).
Proof.
  intros cnf target proof (f & t & ?%clauses_read_sound & ?%clauses_read_sound & ?)%entails_sound.
  eauto.
Qed.

(** The reader refuses nothing that has a meaning, and so nothing has two. *)

Theorem read_correct : forall (r : role) (file : text) (f : formula),
  denotes r file f <-> clauses_read r (read file) = Some (rev f).
Proof. symmetry. apply clauses_read_iff. Qed.

Theorem assume_correct : forall (assumed : text) (units : formula),
  assumes assumed units <-> units_read assumed = Some units.
Proof. symmetry. apply units_read_iff. Qed.
