(** * What an accepted proof means

    [read] hands the bytes of a file to the reader, one after another. *)

From Coq Require Import List.
From Lrat Require Import Semantics Dimacs Reader Step Target Checker.

Theorem refute_correct : forall (cnf assumed : text) (proof : stream),
  refute (read cnf) assumed proof = Accepted ->
  exists f units, denotes Formula cnf f /\ assumes assumed units /\ ~ satisfiable (f ++ units).
Proof.
  unfold refute. intros cnf assumed proof.
  destruct (formula_read _ _) as [f|] eqn:Hf; [apply formula_read_iff in Hf|discriminate].
  destruct (units_read _) as [units|] eqn:Hunits; [apply units_read_iff in Hunits|discriminate].
  intros Haccepted. exists f, units. split; [exact Hf|split; [exact Hunits|]].
  intros Hsafe%(run_all_safe f units proof).
  destruct (run_all _ f units proof); [discriminate|exact Hsafe|discriminate..].
Qed.

Theorem entails_correct : forall (cnf target : text) (proof : stream),
  entails (read cnf) (read target) proof = Accepted ->
  exists f t, denotes Formula cnf f /\ denotes Target target t /\ (satisfiable f -> satisfiable t).
Proof.
  unfold entails. intros cnf target proof.
  destruct (formula_read Formula _) as [f|] eqn:Hf; [apply formula_read_iff in Hf|discriminate].
  destruct (formula_read Target _) as [t|] eqn:Ht; [apply formula_read_iff in Ht|discriminate].
  intros Haccepted. exists f, t. split; [exact Hf|split; [exact Ht|]].
  rewrite <- (app_nil_r f) at 1. intros Hsafe%(run_all_safe f nil proof).
  destruct (run_all _ f nil proof); [discriminate|destruct Hsafe| |discriminate].
  exact (check_target_sound _ _ _ (blank_for_is_blank f) Haccepted (proj1 Hsafe)).
Qed.

(** The reader refuses no file that denotes a formula. So none denotes two. *)
Theorem read_correct : forall (r : role) (file : text) (f : formula),
  formula_read r (read file) = Some f <-> denotes r file f.
Proof. exact formula_read_iff. Qed.

Theorem assume_correct : forall (assumed : text) (units : formula),
  units_read assumed = Some units <-> assumes assumed units.
Proof. exact units_read_iff. Qed.
