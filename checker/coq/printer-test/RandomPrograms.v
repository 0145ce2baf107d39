(** * Random programs, and what [exec] says of them

    [printer-test/run] prints these programs as Rust, runs them, and compares the results
    with [expected]. A seed decides all of a phrase, and each part gets a seed of its own.

    The programs use every construct, with operands at the limits of each width. They keep
    to what Rust can compile and run: a [For] does not change what it walks, loops end, and
    stores have small keys. *)

From Lrat Require Import Syntax Printer.

(** ** Random choices *)

Definition part (seed index : N) : N :=
  let x := N.land ((seed + index + 1) * 0x9E3779B97F4A7C15) (N.ones 64) in
  N.lxor x (N.shiftr x 29).

Definition below (n seed : N) : N := N.shiftr seed 32 mod n.

Definition pick {A} (seed : N) (first : A) (others : list A) : A :=
  nth (N.to_nat (below (1 + N.of_nat (length others)) seed)) others first.

(** ** Programs *)

Definition declared : declarations :=
  [("a8", (AnArray, U8)); ("a32", (AnArray, U32)); ("a64", (AnArray, U64));
   ("t8", (ATable, U8)); ("t32", (ATable, U32)); ("t64", (ATable, U64));
   ("r32", (SomeRows, U32)); ("q32", (SomeRows, U32)); ("unused", (AnArray, U8))].

Definition at_a_limit (seed : N) : N :=
  pick seed (2 ^ 64 - 1)
    [255; 256; 2 ^ 32 - 1; 2 ^ 32; 2 ^ 32 + 1; 2 ^ 63 - 1; 2 ^ 63; 2 ^ 64 - 2; 2 ^ 64 - 1; 2 ^ 64].

Definition some_local (seed : N) : name := pick seed "x" ["y"; "z"].
Definition some_table (seed : N) : name := pick seed "t64" ["t8"; "t32"; "t64"].
Definition small_key (e : expression) : expression := Binary BitAnd e 3.

Fixpoint some_expression (depth : nat) (seed : N) : expression :=
  let s := part seed in
  match depth with
  | O => pick (s 0) (Constant (at_a_limit (s 1)))
           [Constant (below 4 (s 1)); Constant (1 + below 9 (s 1)); Local (some_local (s 1));
            Local (some_local (s 2))]
  | S depth =>
      let e n := some_expression depth (s n) in
      match below 12 (s 0) with
      | 0 | 1 | 2 | 3 => Binary (pick (s 1) Add [Add; Sub; Mul; Div; BitAnd; BitOr; BitXor]) (e 2) (e 3)
      | 4 => Select (some_condition depth (s 1)) (e 2) (e 3)
      | 5 => Lookup (some_table (s 1)) (e 2)
      | 6 => Length (some_sequence depth (s 1))
      | 7 => Item (some_sequence depth (s 1)) (pick (s 2) (e 3) [Constant 0; Constant 1])
      | _ => some_expression depth (s 1)
      end
  end
with some_condition (depth : nat) (seed : N) : condition :=
  let s := part seed in
  let compare := Compare (pick (s 1) Equal [Less; AtMost]) in
  match depth with
  | O => compare (Local (some_local (s 2))) (pick (s 3) (Constant (at_a_limit (s 4))) [Constant 0; Local "x"])
  | S depth =>
      match below 4 (s 0) with
      | 0 => Not (some_condition depth (s 2))
      | 1 => Both (some_condition depth (s 2)) (some_condition depth (s 3))
      | _ => compare (some_expression depth (s 2)) (some_expression depth (s 3))
      end
  end
with some_sequence (depth : nat) (seed : N) : sequence :=
  let s := part seed in
  let key := match depth with O => Constant 1 | S depth => some_expression depth (s 1) end in
  pick (s 0) Nothing [Array "a8"; Array "a32"; Array "a64"; Array "a8"; Array "a64"; Row "r32" key].

(** While [walking], a statement leaves "a8" and "r32" alone, and calls nothing. *)
Definition simple_statement (walking : bool) (seed : N) : statement :=
  let s := part seed in
  let e n := some_expression 2 (s n) in
  let array := if walking then pick (s 1) "a64" ["a32"] else pick (s 1) "a64" ["a8"; "a32"; "a64"] in
  match below 24 (s 0) with
  | 0 | 1 | 2 | 3 => Store (some_table (s 1)) (small_key (e 2)) (e 3)
  | 4 | 5 | 6 | 7 | 8 => Push array (e 2)
  | 9 | 10 => StoreRow "q32" (small_key (e 1)) (pick (s 2) (Array "a32") [Nothing; Row "r32" 1])
  | 11 => if walking then Skip else StoreRow "r32" (small_key (e 1)) (pick (s 2) (Array "a32") [Nothing])
  | 12 => pick (s 2) (Clear array) [Release array]
  | 13 | 14 => if walking then Skip else pick (s 1) (Receive "a8" "bytes") [Receive "a64" "words"]
  | 15 => pick (s 1) (Return (e 2)) [Fail "Why" (e 2)]
  | _ => Assign (some_local (s 1)) (e 2)
  end.

Definition show_locals : statement := Push "a64" "x";; Push "a64" "y";; Push "a64" "z".

Fixpoint some_statement (depth : nat) (walking : bool) (seed : N) : statement :=
  let s := part seed in
  match depth with
  | O => simple_statement walking seed
  | S rest =>
      let c n := some_statement rest walking (s n) in
      let counter := ("i" ++ decimal (N.of_nat depth))%string in
      match below 9 (s 0) with
      | 0 | 1 => If (some_condition 2 (s 1)) (pick (s 2) Skip [c 3; c 3]) (pick (s 4) Skip [c 5])
      | 2 => (counter ::= 0;;
              While (counter < 3 /\ some_condition 1 (s 1)) (c 2;; counter ::= counter + 1))%program
      | 3 => For (some_local (s 1)) (pick (s 2) (Array "a8") [Row "r32" 1; Array "a8"; Nothing])
               (some_statement rest true (s 3))
      | 4 => if walking then c 1 else
             Call (some_local (s 1))
               (Procedure ("f" ++ decimal seed)%string ["y"; "x"] (c 2;; show_locals))
               [some_expression 1 (s 3); some_expression 1 (s 4)]
      | _ => Seq (c 1) (c 2)
      end
  end.

(** The last message shows the containers to the outside. *)
Definition some_program (number : N) : procedure :=
  let body := Procedure ("body_" ++ decimal number)%string ["x"; "y"] (
    Receive "a8" "bytes";; Receive "a64" "words";;
    Push "a32" 0xFFFFFFFF;; Push "a32" 2;; StoreRow "r32" 1 "a32";;
    some_statement 3 false (part number 0);; show_locals) in
  Procedure ("case_" ++ decimal number)%string [] (
    Call "x" body [Constant 2; Constant 7];; Push "a64" "x";; Receive "unused" "show").

(** One operation on two words at their limits, for every operator. *)
Definition limit_programs : list statement :=
  let top := 2 ^ 64 - 1 in
  flat_map (fun op => map (fun '(a, b) => Push "a64" (Binary op (Constant a) (Constant b)))
      [(top, 0); (top, 1); (0, 1); (top, top); (2 ^ 32, 2 ^ 32); (2 ^ 32 - 1, 2 ^ 32 + 1); (2 ^ 63, 2 ^ 63)])
    [Add; Sub; Mul; Div; BitAnd; BitOr; BitXor] ++
  flat_map (fun n : N => [Push "a8" n; Push "a32" n; Store "t8" 0 n; Store "t32" 0 n])
    [255; 256; 2 ^ 32 - 1; 2 ^ 32].

Definition entries : list procedure :=
  let numbers from count := map N.of_nat (seq from count) in
  map some_program (numbers 0 200)%nat ++
  map (fun '(number, c) => Procedure ("case_" ++ decimal number)%string [] (c;; Receive "unused" "show"))
    (combine (numbers 200%nat (length limit_programs)) limit_programs).

(** ** What they do *)

(** [main.rs] sends the same. *)
Definition input (channel : name) : list (list N) :=
  if String.eqb channel "bytes" then [[0; 255; 3]; []; [1]] else
  if String.eqb channel "words" then [[2 ^ 64 - 1; 2 ^ 32; 1]; [5]] else [].

Local Open Scope string_scope.

Definition show_list (l : list N) : string := "[" ++ join ", " (map decimal l) ++ "]".

Definition show_state (s : state) : string :=
  let keys := [0; 1; 2; 3; 4] in
  join " " (map show_list
    (map (arrays s) ["a8"; "a32"; "a64"] ++ map (fun t => map (tables s t) keys) ["t8"; "t32"; "t64"] ++
     flat_map (fun r => map (rows s r) keys) ["r32"; "q32"])).

Definition expected : list string :=
  map (fun p => match exec declared 10 (Call "result" p []) (initial input) with
                | Next s => "ends with " ++ show_state s
                | Failed why detail => "fails with " ++ why ++ " " ++ decimal detail
                | Stopped => "is stopped"
                | _ => "has no result"
                end) entries.
