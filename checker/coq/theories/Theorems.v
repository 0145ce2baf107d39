(** * What an accepted proof means *)

From Lrat Require Import Semantics Step Target Checker.

Theorem refute_correct : forall (f : formula) (proof : stream),
  refute f proof = Accepted -> ~ satisfiable f.
Proof.
  unfold refute. intros f proof Haccepted Hsafe%(run_all_safe f proof).
  destruct (run_all _ f proof); [discriminate|exact Hsafe|discriminate..].
Qed.

Theorem entails_correct : forall (f target : formula) (proof : stream),
  entails f target proof = Accepted -> satisfiable f -> satisfiable target.
Proof.
  unfold entails. intros f target proof Haccepted Hsafe%(run_all_safe f proof).
  destruct (run_all _ f proof); [discriminate|destruct Hsafe| |discriminate].
  exact (check_target_sound _ _ _ (blank_for_is_blank f) Haccepted (proj1 Hsafe)).
Qed.
