(** * Which clauses a file denotes

    With [Semantics.v], this is the whole specification. Read it from [denotes] upwards. *)

From Coq Require Import Bool Ascii String List ZArith Uint63.
From Lrat Require Import Semantics.
Import ListNotations.
Local Open Scope Z_scope.

Definition text := list int.
Definition bytes (s : string) : text :=
  map (fun a => of_Z (Z.of_N (N_of_ascii a))) (list_ascii_of_string s).
Notation TAB := 9%uint63.  Notation LF := 10%uint63.  Notation CR := 13%uint63.
Definition space (b : int) := [b] = bytes " " \/ b = TAB.
Definition break (b : int) := b = LF \/ b = CR.
Definition blank (b : int) := space b \/ break b.
Definition digit (b : int) := 48 <= to_Z b <= 57.

Inductive numeral : text -> Z -> Prop :=
| one_digit d : digit d -> numeral [d] (to_Z d - 48)
| more_digits w n d : numeral w n -> digit d -> numeral (w ++ [d]) (10 * n + (to_Z d - 48)).

Inductive number : text -> Z -> Prop :=
| unsigned w n : numeral w n -> n < 2 ^ 63 -> number w n
| signed w n : numeral w n -> 0 < n < 2 ^ 63 -> number (bytes "-" ++ w) (- n).

(** A line with its end, and the numbers on it. *)
Inductive line : text -> list Z -> Prop :=
| at_break b : break b -> line [b] []
| at_comment t : ~ In LF t -> line (bytes "c" ++ t ++ [LF]) []
| at_space b t ns : space b -> line t ns -> line (b :: t) ns
| at_number w n b t ns :
    number w n -> blank b \/ [b] = bytes "c" -> line (b :: t) ns -> line (w ++ b :: t) (n :: ns).

Definition lines (t : text) (ls : list (list Z)) := exists ts, t = concat ts /\ Forall2 line ts ls.
Definition numbers (t : text) (ns : list Z) := exists ls, lines t ls /\ concat ls = ns.

(** The numbers that stand for a literal, and for a formula. *)
Definition proper (l : literal) := 0 < to_Z (variable l) < 2 ^ 31.
Definition dimacs (l : literal) := if is_positive l then to_Z (variable l) else - to_Z (variable l).
Definition written (f : formula) := flat_map (fun c => map dimacs c ++ [0]) f.

Inductive role := Formula | Target.

(** The lines after [p cnf]. The header's line is that of its second count, and may
    hold whole clauses. A wrong count is tolerated unless there is a sign of damage. *)
Inductive content (r : role) (p_cnf_is_unbroken : Prop) : list (list Z) -> formula -> Prop :=
| counts_then_clauses above headline below variables count inline others f :
    concat above ++ headline = variables :: count :: written inline ->
    (List.length (concat above) < 2)%nat -> 0 <= variables -> 0 <= count ->
    concat below = written others -> f = inline ++ others -> Forall (Forall proper) f ->
    ~ In [] inline ->
    (Zlength f <> count -> ~ In [] f /\ (inline = [] \/ p_cnf_is_unbroken /\ above = [])) ->
    (r = Target -> count <= Zlength f) ->
    content r p_cnf_is_unbroken (above ++ headline :: below) f.

(** A line with only [%] ends the formula. *)
Inductive ending (r : role) : text -> Prop :=
| no_trailer : ending r []
| percent_line before after b trailer :
    Forall space before -> Forall space after -> break b ->
    (r = Target -> exists ns, numbers trailer ns /\ Forall (eq 0) ns) ->
    ending r (before ++ bytes "%" ++ after ++ b :: trailer).

(** The break that ends the last line. A comment ends only at an LF. *)
Definition last_break (file : text) : int :=
  if existsb (Uint63.eqb CR) file && negb (existsb (Uint63.eqb LF) file) then CR else LF.

Inductive denotes (r : role) (file : text) (f : formula) : Prop :=
| dimacs_file mark comments indent gap b body ls rest :
    file ++ [last_break file] =
      mark ++ comments ++ indent ++ bytes "p" ++ gap ++ bytes "cnf" ++ b :: body ++ rest ->
    mark = [] \/ mark = [0xEF; 0xBB; 0xBF]%uint63 -> numbers comments [] -> Forall space indent ->
    gap <> [] -> Forall blank (b :: gap) ->
    lines body ls -> content r (Forall space (b :: gap)) ls f -> ending r rest ->
    denotes r file f.

(** The argument of [--assume], and the unit clauses that it adds. *)
Definition assumes (argument : text) (units : formula) :=
  exists ls, numbers (argument ++ [LF]) (map dimacs ls) /\ Forall proper ls /\
             units = map (fun l => [l]) ls.
