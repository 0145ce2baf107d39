(** * The steps of a proof, and when they are valid

    The rules are those of "Efficient Certified RAT Verification" (Cruz-Filipe, Heule,
    Hunt, Kaufmann and Schneider-Kamp), with RAT widened to SR.

    Every channel in this file is fed by untrusted code, which reads the proof and may
    look at the containers. The theorems hold for whatever it sends. So it is left to do
    all that needs no proof: it turns clause ids into _slots_, which it reuses, numbers the
    variables densely, and finds the clauses that a witness touches.

    A literal is [2x] or [2x + 1], for a variable [x]. Variable 0 is a constant: the
    literal 0 is always false, and the literal 1 always true.

    - ["clauses"] has the live clause of each slot. A free slot has [[]], and the empty
      clause is stored as [[0]]. The slots from ["top" @ 0] on are free.
    - ["counts"] has, for each literal, how often it occurs in the live clauses.
    - ["falsified"] is 1 for each false literal. Between steps that is only the literal 0.
    - ["hints"] has a slot for each hint of the step, whether that names a candidate or not. A
      failure is given with the position of the hint at fault.
    - ["trail"] lists the literals that [backtrack] will unassign.
    - ["delta"] is the witness: the image of [l] is [l xor delta (l / 2)], so that images
      commute with negation. Between steps it is 0 everywhere. *)

From Lrat Require Import Syntax.
Local Open Scope program_scope.

Definition rule_declarations : declarations :=
  [("clauses", (SomeRows, U32)); ("top", (ATable, U32)); ("counts", (ATable, U32));
   ("falsified", (ATable, U8)); ("trail", (AnArray, U32)); ("prefix_trail", (AnArray, U32));
   ("step", (AnArray, U32)); ("literals", (AnArray, U32)); ("lemma", (AnArray, U32));
   ("hints", (AnArray, U32)); ("groups", (AnArray, U32)); ("slots", (AnArray, U32));
   ("domain", (AnArray, U32)); ("deltas", (AnArray, U32)); ("delta", (ATable, U32));
   ("candidate", (AnArray, U32)); ("visited", (AnArray, U32)); ("marks", (ATable, U8))].

Definition Copy (from : sequence) (to : string) := Clear to;; For "item" from (Push to "item").
Notation Forever body := (While (0 == 0) body).

(** ** The live clauses *)

(** Puts the clause ["lemma"] into a slot. *)
Definition store := Procedure "store" ["slot"] (
  For "l" "lemma" (Store "counts" "l" ("counts" @ "l" + 1));;
  StoreRow "clauses" "slot" "lemma";;
  When ("top" @ 0 <= "slot") (Store "top" 0 ("slot" + 1))).

Definition delete := Procedure "delete" ["slot"] (
  For "l" (Row "clauses" "slot") (Store "counts" "l" ("counts" @ "l" - 1));;
  StoreRow "clauses" "slot" Nothing).

(** ** Unit propagation *)

Notation is_false l := ("falsified" @ l != 0).
Notation is_true l := ("falsified" @ (l xor 1) != 0).
Notation is_open l := ("falsified" @ l == 0).

(** Makes the literal ["l"] false. *)
Definition falsify := When (is_open "l") (Store "falsified" "l" 1;; Push "trail" "l").

Definition backtrack := Procedure "backtrack" [] (
  For "l" "trail" (Store "falsified" "l" 0);;
  Clear "trail").

(** Makes each of the ["literals"] false, and gathers them without repeats as the ["lemma"].
    Returns whether that is a tautology. *)
Definition assume_false := Procedure "assume_false" [] (
  Clear "lemma";;
  For "l" "literals" (
    When (is_open "l") (
      When (is_true "l") ("tautology" ::= 1);;
      Store "falsified" "l" 1;;
      Push "trail" "l";;
      Push "lemma" "l"));;
  Return "tautology").

Definition require_satisfied :=
  "satisfied" ::= 0;;
  For "l" (Row "clauses" "hint") (When (is_true "l") ("satisfied" ::= 1));;
  Require ("satisfied" != 0) "HintNotUnit" "position".

(** Follows a range of the hints, and returns whether they reach a conflict. The inner loop does
    not branch on the values, since the processor cannot guess which literal is the unit. *)
Definition propagate := Procedure "propagate" ["position"; "end"] (
  While ("position" < "end") (
    "hint" ::= Item "hints" "position";;
    Require (Length (Row "clauses" "hint") != 0) "HintNotLive" "position";;
    "open" ::= 0;;
    For "l" (Row "clauses" "hint") (
      "open" ::= "open" + Select (is_open "l") 1 0;;
      "unit" ::= Select (is_open "l") "l" "unit");;
    If ("open" == 1) ("l" ::= "unit" xor 1;; falsify)
      (If ("open" == 0) (Return 1) require_satisfied);;
    "position" ::= "position" + 1);;
  Return 0).

(** ** Witnesses

    A literal is _endangered_ if the witness makes it false or replaces it. A true clause
    that has no such literal is true under the witness too. So it is enough to visit clauses
    until all occurrences of endangered literals have been seen, which ["counts"] tells. *)

Notation image_of l := (l xor "delta" @ (l / 2)).
Notation is_endangered l := (image_of l != l /\ image_of l != 1).

(** Sets up the witness. Returns how often endangered literals occur in the live clauses. *)
Definition set_witness := Procedure "set_witness" [] (
  Receive "domain" "witness_domain";;
  Receive "deltas" "witness_deltas";;
  For "x" "domain" (
    Require ("x" != 0) "Protocol" 0;;
    Store "delta" "x" (Item "deltas" "position");;
    "position" ::= "position" + 1);;
  For "x" "domain" (
    "occurrences" ::= "occurrences"
      + Select (is_endangered (2 * "x")) ("counts" @ (2 * "x")) 0
      + Select (is_endangered (2 * "x" + 1)) ("counts" @ (2 * "x" + 1)) 0);;
  Return "occurrences").

Definition clear_witness := Procedure "clear_witness" [] (
  For "x" "domain" (Store "delta" "x" 0)).

(** Makes the image of the ["candidate"] false. Returns whether that is a contradiction. *)
Definition assume_image_false := Procedure "assume_image_false" [] (
  For "original" "candidate" (
    "l" ::= image_of "original";;
    When (1 < "l") (When (is_true "l") (Return 1);; falsify));;
  Return 0).

(** The image of the ["candidate"] must follow by unit propagation. Its group is a range of the
    hints, of which the first is its name. *)
Definition check_candidate := Procedure "check_candidate" ["start"; "end"] (
  Clear "trail";;
  Call "conflict" assume_image_false [];;
  When ("conflict" == 0) (Call "conflict" propagate ["start" + 1; Local "end"]);;
  Require ("conflict" != 0) "CandidateFails" "start";;
  Do backtrack []).

(** The lemma is a candidate too, unless the witness makes one of its literals true. *)
Definition check_own_image := Procedure "check_own_image" [] (
  For "l" "lemma" (When (image_of "l" == 1) (Return 0));;
  Receive "step" "own_group";;
  Copy "lemma" "candidate";;
  Do check_candidate [Item "step" 0; Item "step" 1]).

(** Marks the ["slot"], and finds what the witness does to its clause. *)
Definition visit :=
  Store "marks" "slot" 1;;
  Push "visited" "slot";;
  "satisfied" ::= 0;;
  "endangered" ::= 0;;
  For "l" (Row "clauses" "slot") (
    "satisfied" ::= Select (image_of "l" == 1) 1 "satisfied";;
    "endangered" ::= "endangered" + Select (is_endangered "l") 1 0);;
  "seen" ::= "seen" + "endangered".

(** The formats differ in what they ask of a group. A step without a written witness may name
    only clauses with the negated pivot. In LRAT even a tautology among those needs its hints. *)
Definition WRITTEN_WITNESS : N := 0.
Definition LRAT_PIVOT : N := 2.

(** Checks the groups of the step, each of which comes as its start and its end. If
    occurrences remain, it asks for the clauses that have them. The witness must satisfy those. *)
Definition check_groups := Procedure "check_groups" ["occurrences"; "mode"] (
  Clear "visited";;
  Receive "groups" "groups";;
  While ("next" < Length "groups") (
    "start" ::= Item "groups" "next";;
    "slot" ::= Item "hints" "start";;
    Require (Length (Row "clauses" "slot") != 0) "HintNotLive" "start";;
    Require ("marks" @ "slot" == 0) "CandidateNamedTwice" "start";;
    visit;;
    If ("endangered" == 0)
      (Require ("mode" == WRITTEN_WITNESS) "NotACandidate" "start")
      (When ("satisfied" == 0 \/ "mode" == LRAT_PIVOT) (
        Copy (Row "clauses" "slot") "candidate";;
        Do check_candidate [Local "start"; Item "groups" ("next" + 1)]));;
    "next" ::= "next" + 2);;
  When ("seen" < "occurrences") (
    Receive "slots" "touched_clauses";;
    For "slot" "slots" (
      When ("marks" @ "slot" == 0) (
        visit;;
        Require ("endangered" == 0 \/ "satisfied" != 0) "CandidateLeftOut" "slot")));;
  Require ("occurrences" <= "seen") "Protocol" 1;;
  For "slot" "visited" (Store "marks" "slot" 0)).

(** What is assigned on entry, the negated lemma and the units of the prefix, serves every group. *)
Definition check_witness := Procedure "check_witness" ["mode"] (
  Copy "trail" "prefix_trail";;
  Call "occurrences" set_witness [];;
  Do check_groups [Local "occurrences"; Local "mode"];;
  Do check_own_image [];;
  Do clear_witness [];;
  Copy "prefix_trail" "trail").

(** ** Steps *)

(** Receives a lemma, which must be a tautology, RUP or SR, and leaves it in ["lemma"]. After
    its slot, ["step"] has the number of hints in the prefix, and the mode of the groups. *)
Definition check_lemma := Procedure "check_lemma" [] (
  Receive "literals" "lemma";;
  Receive "hints" "hints";;
  Call "conflict" assume_false [];;
  When ("conflict" == 0) (Call "conflict" propagate [Constant 0; Item "step" 1]);;
  When ("conflict" == 0) (Do check_witness [Item "step" 2]);;
  Do backtrack []).

Definition delete_all := Procedure "delete_all" [] (
  Receive "slots" "deletions";;
  While ("position" < Length "slots") (
    Do delete [Item "slots" "position"];;
    "position" ::= "position" + 1)).

(** Applies steps, and returns 1 at the empty clause or 0 at their end. A step starts with the
    slot of its lemma, or with 0 if it is a deletion. No lemma may take a slot below ["base"]. *)
Definition follow_proof := Procedure "follow_proof" ["base"] (
  Forever (
    Receive "step" "step";;
    When (Length "step" == 0) (Return 0);;
    "slot" ::= Item "step" 0;;
    If ("slot" == 0) (Do delete_all []) (
      Require ("base" <= "slot") "Protocol" 2;;
      Do check_lemma [];;
      When (Length "lemma" == 0) (Return 1);;
      Do store [Local "slot"]))).
