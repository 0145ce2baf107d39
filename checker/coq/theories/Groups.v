(** * The groups of a step

    Each group shows that the image of one clause follows from the live clauses
    and the assignment [a]. That falsifies the lemma and holds the units of the
    prefix, which is the LRAT paper's extension 2. An image with a true literal
    needs no hints, which is extension 1. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Literal Trie Table Step Propagation Witness.
Import ListNotations.
Local Open Scope uint63_scope.

Fixpoint ascending (last : clause_id) (groups : list group) : checked unit :=
  match groups with
  | [] => Valid tt
  | (id, _) :: rest => if last <? id then ascending id rest else Invalid (CandidateNamedTwice id)
  end.

(** Assumes the image of [c] false, unless one of its literals is true by then. *)
Fixpoint assume_image (s : substitution) (a : assignment) (c : clause) : option assignment :=
  match c with
  | [] => Some a
  | l :: rest =>
      match s l with
      | Top => None
      | Bottom => assume_image s a rest
      | Literal k => if is_true a k then None else assume_image s (falsify a k) rest
      end
  end.

Definition check_image db a s (c : clause) (g : group) : checked unit :=
  match assume_image s a c with
  | None => Valid tt
  | Some a =>
      match propagate db a (snd g) with
      | Conflict => Valid tt
      | Stalled _ => Invalid (CandidateWithoutConflict (fst g))
      | BadHint why => Invalid why
      end
  end.

(** [own] is the id of the lemma. That is not live yet, but it is a candidate
    unless the witness satisfies it. The group of a live clause that the witness
    leaves alone is ignored. *)
Definition check_group db a s (own : clause_id) (lemma : clause) (g : group) : checked unit :=
  if (fst g =? own) && negb (existsb (makes_true s) lemma) then check_image db a s lemma g else
  match Table.find (fst g) db with
  | None => Invalid (CandidateNotLive (fst g))
  | Some c =>
      match check_image db a s c g with
      | Invalid why => if existsb (disturbs s) c then Invalid why else Valid tt
      | valid => valid
      end
  end.

Fixpoint check_groups db a s own lemma (groups : list group) : checked unit :=
  match groups with
  | [] => Valid tt
  | g :: rest => let? _ := check_group db a s own lemma g in check_groups db a s own lemma rest
  end.

(** ** Soundness *)

Definition named (groups : list group) (id : clause_id) : Prop := In id (map fst groups).

Lemma assume_image_sound v s c : forall a,
  agrees v a -> satisfies_image v s c \/ exists a', assume_image s a c = Some a' /\ agrees v a'.
Proof.
  induction c as [|l rest IH]; intros a Ha; cbn [assume_image]; [eauto|].
  assert (Hhere : image_holds v (s l) -> satisfies_image v s (l :: rest))
    by (exists l; simpl; auto).
  assert (Hlater : satisfies_image v s rest -> satisfies_image v s (l :: rest))
    by (intros (k & ? & ?); exists k; simpl; auto).
  destruct (s l) as [| |k]; cbn [image_holds] in Hhere; [auto|destruct (IH a); auto|].
  destruct (holds_dec v k) as [|Hk]; [auto|]. destruct (is_true a k) eqn:Htrue.
  - now apply Ha in Htrue; rewrite holds_negate in Htrue.
  - destruct (IH (falsify a k)); auto using agrees_falsify.
Qed.

Section Soundness.
Context (v : valuation) (db : database) (a : assignment) (s : substitution).
Context (Hv : models v db) (Ha : agrees v a).

Lemma check_image_sound c g : check_image db a s c g = Valid tt -> satisfies_image v s c.
Proof.
  unfold check_image. destruct (assume_image_sound v s c a Ha) as [|(a' & -> & Ha')]; [easy|].
  pose proof (propagate_sound v db (snd g) Hv a' Ha'). now destruct (propagate _ _ _).
Qed.

Lemma check_groups_each own lemma groups id :
  check_groups db a s own lemma groups = Valid tt -> named groups id ->
  exists hints, check_group db a s own lemma (id, hints) = Valid tt.
Proof.
  induction groups as [|[first hints] rest IH]; [easy|]. cbn [check_groups].
  destruct (check_group _ _ _ _ _ _) as [[]|] eqn:Hfirst; [|easy]. intros Hrest [<-|]; eauto.
Qed.

Lemma own_group_sound own lemma groups :
  check_groups db a s own lemma groups = Valid tt -> named groups own -> satisfies_image v s lemma.
Proof.
  intros Hgroups [hints Hgroup]%(check_groups_each _ _ _ _ Hgroups).
  unfold check_group in Hgroup. cbn [fst] in Hgroup. rewrite eqb_refl in Hgroup.
  destruct (existsb (makes_true s) lemma) eqn:Htrue; [now apply made_true_satisfies|].
  eapply check_image_sound, Hgroup.
Qed.

Lemma live_group_sound own lemma groups id c :
  check_groups db a s own lemma groups = Valid tt -> named groups id ->
  Table.find own db = None -> Table.find id db = Some c -> satisfies_image v s c.
Proof.
  intros Hgroups [hints Hgroup]%(check_groups_each _ _ _ _ Hgroups) Hown Hlive.
  unfold check_group in Hgroup. cbn [fst] in Hgroup. rewrite Hlive in Hgroup.
  destruct (eqb_reflect id own); [congruence|cbn [andb] in Hgroup].
  destruct (check_image _ _ _ _ _) as [[]|] eqn:Himage; [eapply check_image_sound, Himage|].
  destruct (disturbed_or_satisfied v s c (Hv _ _ Hlive)) as [|Hmoved%existsb_exists]; [easy|].
  now rewrite Hmoved in Hgroup.
Qed.

End Soundness.

(** A candidate is a clause in which the witness disturbs a literal and makes none true. *)
Definition names_all_candidates (db : database) (s : substitution) (groups : list group) : Prop :=
  forall id c l, Table.find id db = Some c -> In l c -> disturbs s l = true ->
  existsb (makes_true s) c = true \/ named groups id.

(** The heart of SR, PR and RAT alike: the witness leads from one model to another. *)
Theorem witness_keeps_model v v' db a s own lemma groups :
  models v db -> agrees v a -> leads_to s v v' -> Table.find own db = None ->
  check_groups db a s own lemma groups = Valid tt -> names_all_candidates db s groups ->
  models v' db.
Proof.
  intros Hv Ha Hleads Hown Hgroups Hall id c Hlive. apply (leads_to_satisfies s v _ _ Hleads).
  destruct (disturbed_or_satisfied v s c (Hv _ _ Hlive)) as [|(l & Hin & Hl)]; [easy|].
  destruct (Hall id c l Hlive Hin Hl); eauto using made_true_satisfies, live_group_sound.
Qed.
