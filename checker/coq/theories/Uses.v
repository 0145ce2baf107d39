(** * The names that a statement uses

    The printer declares these. If this file leaves out a name, the Rust does not compile.
    It is trusted for two things: [locals_of] lists no parameter, which the declaration would
    hide, and [procedures_of] and [distinct] keep every procedure that is called, so that two
    with one title clash. *)

From Coq Require Import Bool String List.
From Lrat Require Import Language.
Import ListNotations.

(** The first occurrence of each string. *)
Fixpoint distinct (xs : list string) : list string :=
  match xs with
  | [] => []
  | x :: xs => x :: filter (fun y => negb (String.eqb x y)) (distinct xs)
  end.

Fixpoint in_expression (e : expression) : list name :=
  match e with
  | Constant _ => []
  | Local x => [x]
  | Binary _ a b => in_expression a ++ in_expression b
  | Select c a b => in_condition c ++ in_expression a ++ in_expression b
  | Lookup _ key => in_expression key
  | Length l => in_sequence l
  | Item l i => in_sequence l ++ in_expression i
  end
with in_condition (c : condition) : list name :=
  match c with
  | Compare _ a b => in_expression a ++ in_expression b
  | Not c => in_condition c
  | Both c d => in_condition c ++ in_condition d
  end
with in_sequence (l : sequence) : list name :=
  match l with Row _ key => in_expression key | _ => [] end.

Fixpoint in_statement (c : statement) : list name :=
  match c with
  | Skip | Clear _ | Release _ | Receive _ _ => []
  | Seq a b => in_statement a ++ in_statement b
  | Assign x e => x :: in_expression e
  | Store _ key e => in_expression key ++ in_expression e
  | StoreRow _ key l => in_expression key ++ in_sequence l
  | If c a b => in_condition c ++ in_statement a ++ in_statement b
  | While c body => in_condition c ++ in_statement body
  | For x l body => x :: in_sequence l ++ in_statement body
  | Call x _ arguments => x :: flat_map in_expression arguments
  | Push _ e | Return e | Fail _ e => in_expression e
  end.

(** The locals of a procedure that are no parameters. *)
Definition locals_of (parameters : list name) (body : statement) : list name :=
  filter (fun x => negb (existsb (String.eqb x) parameters)) (distinct (in_statement body)).

(** The statements without parts that [c] may run, each call after those of its procedure. *)
Fixpoint leaves_of (c : statement) : list statement :=
  match c with
  | Seq a b | If _ a b => leaves_of a ++ leaves_of b
  | While _ body | For _ _ body => leaves_of body
  | Call _ (Procedure _ _ body) _ => leaves_of body ++ [c]
  | _ => [c]
  end.

Definition reachable (entries : list procedure) : list statement :=
  flat_map (fun p => leaves_of (Call EmptyString p [])) entries.

Definition procedures_of (entries : list procedure) : list procedure :=
  flat_map (fun c => match c with Call _ p _ => [p] | _ => [] end) (reachable entries).

(** Each channel, with the declaration of the array that receives from it. *)
Definition channels_of (declared : declarations) (entries : list procedure) :=
  flat_map (fun c => match c with
                     | Receive a channel =>
                         map (fun d => (channel, snd d)) (filter (fun d => String.eqb (fst d) a) declared)
                     | _ => []
                     end) (reachable entries).
