(** * Witnesses

    A witness is a substitution: it replaces each literal by true, by false or
    by a literal. Applied to a valuation [v], it gives another one, which
    satisfies a clause if [v] satisfies the clause's image. *)

From Coq Require Import Bool List Uint63.
From Lrat Require Import Semantics Literal Trie Table Step.
Import ListNotations.
Local Open Scope uint63_scope.

Definition substitution := literal -> image.

(** The witness of a RAT step in LRAT. A model that it leads to has the pivot
    true, but the images do not show that, so a clause with both signs of the
    pivot is a candidate like any other. *)
Definition flip (pivot : literal) : substitution :=
  let negated := negate pivot in fun l => if l =? negated then Bottom else Literal l.

Definition makes_true (s : substitution) (l : literal) : bool :=
  match s l with Top => true | _ => false end.

(** Whether a clause that [l] satisfies may lose by the substitution. *)
Definition disturbs (s : substitution) (l : literal) : bool :=
  match s l with Top => false | Bottom => true | Literal k => negb (k =? l) end.

(** ** From the list in a step to a substitution *)

Definition opposite (i : image) : image :=
  match i with Top => Bottom | Bottom => Top | Literal l => Literal (negate l) end.

Definition same_image (i j : image) : bool :=
  match i, j with
  | Top, Top | Bottom, Bottom => true
  | Literal k, Literal l => k =? l
  | _, _ => false
  end.

Record tabulated := { images : table image; domain : list literal }.

Definition substitute (t : tabulated) : substitution :=
  fun l => match Table.find l (images t) with Some i => i | None => Literal l end.

Definition bind (l : literal) (i : image) (t : tabulated) : tabulated :=
  {| images := Table.add l i (Table.add (negate l) (opposite i) (images t));
     domain := l :: negate l :: domain t |}.

Fixpoint bind_all (w : list (literal * image)) (t : tabulated) : checked tabulated :=
  match w with
  | [] => Valid t
  | (l, i) :: rest =>
      match Table.find l (images t) with
      | None => bind_all rest (bind l i t)
      | Some j => if same_image i j then bind_all rest t else Invalid (WitnessWithTwoValues l)
      end
  end.

Definition tabulate (w : list (literal * image)) : checked tabulated :=
  bind_all w {| images := Table.empty (fold_left (fun n _ => n + 4) w 1); domain := [] |}.

(** ** What a substitution does to a valuation *)

Definition image_holds (v : valuation) (i : image) : Prop :=
  match i with Top => True | Bottom => False | Literal l => holds v l end.

Definition satisfies_image (v : valuation) (s : substitution) (c : clause) : Prop :=
  exists l, In l c /\ image_holds v (s l).

Definition leads_to (s : substitution) (v v' : valuation) : Prop :=
  forall l, image_holds v (s l) -> holds v' l.

Definition well_formed (t : tabulated) : Prop :=
  (forall v, exists v', leads_to (substitute t) v v') /\
  (forall l, disturbs (substitute t) l = true -> In l (domain t)).

Lemma leads_to_satisfies s v v' c : leads_to s v v' -> satisfies_image v s c -> satisfies v' c.
Proof. intros Hleads (l & Hin & Hl). exists l. auto. Qed.

Lemma made_true_satisfies v s c : existsb (makes_true s) c = true -> satisfies_image v s c.
Proof.
  intros (l & Hin & Hl)%existsb_exists. exists l. unfold makes_true in Hl. now destruct (s l).
Qed.

Lemma disturbed_or_satisfied v s c :
  satisfies v c -> satisfies_image v s c \/ exists l, In l c /\ disturbs s l = true.
Proof.
  intros (l & Hin & Hl). destruct (disturbs s l) eqn:Hmoved; [eauto|]. left. exists l.
  unfold disturbs in Hmoved. destruct (s l) as [| |k]; [easy..|].
  now apply negb_false_iff, eqb_correct in Hmoved as ->.
Qed.

Lemma flip_leads_to v pivot : leads_to (flip pivot) v (force v pivot).
Proof.
  intros l. unfold flip. destruct (eqb_reflect l (negate pivot)); [easy|now apply force_other].
Qed.

Lemma flip_disturbs pivot l : disturbs (flip pivot) l = true -> l = negate pivot.
Proof.
  unfold disturbs, flip. destruct (eqb_reflect l (negate pivot)); [easy|now rewrite eqb_refl].
Qed.

Lemma one_image_holds v i :
  image_holds v i /\ ~ image_holds v (opposite i) \/
  ~ image_holds v i /\ image_holds v (opposite i).
Proof.
  destruct i as [| |l]; cbn [image_holds opposite]; [tauto..|].
  rewrite holds_negate. destruct (holds_dec v l); tauto.
Qed.

Lemma substitute_bind l i t k :
  substitute (bind l i t) k =
  if k =? l then i else if k =? negate l then opposite i else substitute t k.
Proof.
  unfold substitute. cbn [bind images]. rewrite !Table.find_add.
  now destruct (k =? l), (k =? negate l).
Qed.

Lemma bind_well_formed l i t : well_formed t -> well_formed (bind l i t).
Proof.
  intros [Hleads Hdomain]. split.
  - intros v. destruct (Hleads v) as [v' Hv'].
    destruct (one_image_holds v i) as [[]|[]]; [exists (force v' l)|exists (force v' (negate l))];
      intros k; rewrite substitute_bind;
      (destruct (eqb_reflect k l) as [->|]; [|destruct (eqb_reflect k (negate l)) as [->|]]);
      try easy; auto using force_pivot.
    + auto using force_other.
    + intros Hk. apply force_other; [now rewrite negate_twice|auto].
  - intros k. unfold disturbs. rewrite substitute_bind. cbn [bind domain In].
    destruct (eqb_reflect k l); [auto|]. destruct (eqb_reflect k (negate l)); auto.
Qed.

Lemma bind_all_well_formed w t' :
  forall t, well_formed t -> bind_all w t = Valid t' -> well_formed t'.
Proof.
  induction w as [|[l i] rest IH]; cbn [bind_all]; intros t Ht; [now intros [= <-]|].
  destruct (Table.find l _); [destruct (same_image _ _); [|easy]|];
    apply IH; auto using bind_well_formed.
Qed.

Lemma tabulate_well_formed w t : tabulate w = Valid t -> well_formed t.
Proof.
  apply bind_all_well_formed. unfold well_formed, leads_to, disturbs, substitute. cbn [images].
  split; [intros v; exists v|]; intros l; now rewrite Table.find_empty, ?eqb_refl.
Qed.
