(** * From the bytes of the files to each claim *)

From Lrat Require Import Semantics Dimacs Encoding Tactics Naming ReadFormulaCorrect.
From Lrat Require Import RefutationCorrect TransformationCorrect ModelCorrect Program.

Notation bytes_in input channel := (text_of (contents (input channel%string))).

Ltac read_file spec f Hf :=
  steps; call spec; let H := fresh in intros ? ? (f & Hf & H); steps; rewrite H; clear H.

Ltac files_are_encoded :=
  first [eapply encodes_denoted; eassumption|eapply encodes_assumed; eassumption|easy].

Lemma refute_spec input : ensures refute [] (initial input) (fun _ _ => exists f units,
  denotes Formula (bytes_in input "formula") f /\ assumes (bytes_in input "assumptions") units /\
  ~ satisfiable (f ++ units)).
Proof.
  start. read_file read_formula_spec f Hf. read_file read_units_spec units Hunits.
  call (check_refutation_spec f units []); [files_are_encoded..|]. rewrite app_nil_r. eauto.
Qed.

Lemma refute_extended_spec input :
  ensures refute_extended [] (initial input) (fun _ _ => exists f units extra,
    denotes Formula (bytes_in input "formula") f /\ assumes (bytes_in input "assumptions") units /\
    denotes Formula (bytes_in input "extra") extra /\ ~ satisfiable (f ++ units ++ extra)).
Proof.
  start. read_file read_formula_spec f Hf. read_file read_units_spec units Hunits.
  read_file read_formula_spec extra Hextra.
  call (check_refutation_spec f units extra); [files_are_encoded..|]. eauto 8.
Qed.

Lemma refute_cubes_spec input : ensures refute_cubes [] (initial input) (fun _ _ => exists f units,
  denotes Formula (bytes_in input "formula") f /\ assumes (bytes_in input "assumptions") units /\
  ~ satisfiable (f ++ units)).
Proof.
  start. read_file read_formula_spec f Hf. read_file read_units_spec units Hunits.
  call (check_cubes_spec f units []); [files_are_encoded..|]. rewrite app_nil_r. eauto.
Qed.

Lemma entail_spec input : ensures entail [] (initial input) (fun _ _ => exists f target,
  denotes Formula (bytes_in input "formula") f /\ denotes Target (bytes_in input "target") target /\
  (satisfiable f -> satisfiable target)).
Proof.
  start. read_file read_formula_spec f Hf. read_file read_formula_spec target Htarget.
  call (check_transformation_spec f target); [files_are_encoded..|]. eauto.
Qed.

Lemma satisfy_spec input : ensures satisfy [] (initial input) (fun _ _ => exists f units model,
  denotes Target (bytes_in input "formula") f /\ assumes (bytes_in input "assumptions") units /\
  assumes (bytes_in input "model") model /\
  satisfiable model /\ forall c, In c (f ++ units) -> exists l, In l c /\ In [l] model).
Proof.
  start. read_file read_formula_spec f Hf. read_file read_units_spec units Hunits.
  read_file read_units_spec model Hmodel.
  call (check_model_spec f units model); [files_are_encoded..|]. eauto 8.
Qed.
