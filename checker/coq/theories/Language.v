(** * A small imperative language, and what its programs mean

    The checker is written in this language, proved against [exec], and printed
    as safe Rust. This file is trusted: the Rust must do what [exec] says, except
    that it may also stop because it is refused memory.

    Every value is a word, which is a number below 2^64. A procedure has local
    variables. All other data lives in global containers, which are known by
    their names and so cannot alias:

    - an _array_ is a list of words;
    - a _table_ maps every word to a word, at first to 0;
    - a container of _rows_ maps every word to a list of words, at first to [[]].

    An overflow, a division by zero, an index outside a list and a word that is
    too wide for its container all stop the program. *)

From Coq Require Import Bool String List NArith.
Import ListNotations.
Local Open Scope N_scope.

(** ** Syntax *)

Definition name := string.

Inductive operator := Add | Sub | Mul | Div | BitAnd | BitOr | BitXor.
Inductive relation := Equal | Less | AtMost.

Inductive expression :=
| Constant (n : N)
| Local (x : name)
| Binary (op : operator) (a b : expression)
| Select (c : condition) (a b : expression)     (* Evaluates both, so it needs no branch. *)
| Lookup (table : name) (key : expression)
| Length (l : sequence)
| Item (l : sequence) (index : expression)
with condition :=
| Compare (r : relation) (a b : expression)
| Not (c : condition)
| Both (c d : condition)                        (* Evaluates [d] only if [c] holds. *)
with sequence :=
| Nothing
| Array (array : name)
| Row (rows : name) (key : expression).

Inductive statement :=
| Skip
| Seq (first second : statement)
| Assign (x : name) (e : expression)
| Store (table : name) (key e : expression)
| StoreRow (rows : name) (key : expression) (l : sequence)
| Push (array : name) (e : expression)
| Clear (array : name)
| Release (array : name)                        (* Like [Clear], but gives back the memory. *)
| Receive (array channel : name)                (* The channel's next message, or [[]]. *)
| If (c : condition) (yes no : statement)
| While (c : condition) (body : statement)
| For (x : name) (l : sequence) (body : statement)
| Call (result : name) (p : procedure) (arguments : list expression)
| Return (e : expression)
| Fail (why : name) (detail : expression)
with procedure := Procedure (title : name) (parameters : list name) (body : statement).

(** A program declares each container, with the width of the words in it. *)
Inductive shape := AnArray | ATable | SomeRows.
Inductive width := U8 | U32 | U64.
Definition declarations := list (name * (shape * width)).

(** ** States *)

(** [inputs] has the messages that each channel has yet to deliver. *)
Record state := {
  locals : name -> N;
  arrays : name -> list N;
  tables : name -> N -> N;
  rows : name -> N -> list N;
  inputs : name -> list (list N) }.

Definition set {A} (f : name -> A) (x : name) (a : A) : name -> A :=
  fun y => if String.eqb y x then a else f y.
Definition put {A} (f : N -> A) (key : N) (a : A) : N -> A :=
  fun k => if k =? key then a else f k.

Definition with_locals s f := Build_state f (arrays s) (tables s) (rows s) (inputs s).
Definition with_local s x n := with_locals s (set (locals s) x n).
Definition with_array s a l :=
  Build_state (locals s) (set (arrays s) a l) (tables s) (rows s) (inputs s).
Definition with_table s t f :=
  Build_state (locals s) (arrays s) (set (tables s) t f) (rows s) (inputs s).
Definition with_rows s r f :=
  Build_state (locals s) (arrays s) (tables s) (set (rows s) r f) (inputs s).
Definition with_input s c messages :=
  Build_state (locals s) (arrays s) (tables s) (rows s) (set (inputs s) c messages).

(** The locals at the start of a procedure. Those that are no parameters are 0. *)
Fixpoint bind (parameters : list name) (arguments : list N) : name -> N :=
  match parameters, arguments with
  | x :: xs, n :: ns => set (bind xs ns) x n
  | _, _ => fun _ => 0
  end.

(** ** Expressions: [None] stops the program *)

Notation "'let?' x := first 'in' next" := (match first with Some x => next | None => None end)
  (at level 200, x name, first at level 100, next at level 200).

Definition bound (w : width) : N := match w with U8 => 2 ^ 8 | U32 => 2 ^ 32 | U64 => 2 ^ 64 end.
Definition word (n : N) : option N := if n <? bound U64 then Some n else None.

Definition operate (op : operator) (a b : N) : option N :=
  match op with
  | Add => word (a + b)
  | Sub => if b <=? a then Some (a - b) else None
  | Mul => word (a * b)
  | Div => if b =? 0 then None else Some (a / b)
  | BitAnd => Some (N.land a b)
  | BitOr => Some (N.lor a b)
  | BitXor => Some (N.lxor a b)
  end.

Definition related (r : relation) (a b : N) : bool :=
  match r with Equal => a =? b | Less => a <? b | AtMost => a <=? b end.

Definition size (l : list N) : N := N.of_nat (length l).
Definition item (l : list N) (index : N) : N := nth (N.to_nat index) l 0.

Fixpoint eval (s : state) (e : expression) : option N :=
  match e with
  | Constant n => word n
  | Local x => Some (locals s x)
  | Binary op a b => let? a := eval s a in let? b := eval s b in operate op a b
  | Select c a b =>
      let? c := test s c in let? a := eval s a in let? b := eval s b in Some (if c then a else b)
  | Lookup t key => let? key := eval s key in Some (tables s t key)
  | Length l => let? l := items s l in Some (size l)
  | Item l i =>
      let? l := items s l in let? i := eval s i in if i <? size l then Some (item l i) else None
  end
with test (s : state) (c : condition) : option bool :=
  match c with
  | Compare r a b => let? a := eval s a in let? b := eval s b in Some (related r a b)
  | Not c => let? c := test s c in Some (negb c)
  | Both c d => let? c := test s c in if c then test s d else Some false
  end
with items (s : state) (l : sequence) : option (list N) :=
  match l with
  | Nothing => Some []
  | Array a => Some (arrays s a)
  | Row r key => let? key := eval s key in Some (rows s r key)
  end.

Fixpoint eval_all (s : state) (es : list expression) : option (list N) :=
  match es with
  | [] => Some []
  | e :: es => let? n := eval s e in let? ns := eval_all s es in Some (n :: ns)
  end.

(** ** Statements *)

Inductive outcome :=
| Next (s : state)
| Returned (n : N) (s : state)
| Failed (why : name) (detail : N)
| Stopped
| OutOfFuel.

Notation "'let!' x := first 'in' next" := (match first with Some x => next | None => Stopped end)
  (at level 200, x name, first at level 100, next at level 200).

Definition and_then (o : outcome) (next : state -> outcome) : outcome :=
  match o with Next s => next s | _ => o end.

Fixpoint repeat_while (c : condition) (body : state -> outcome) (fuel : nat) (s : state) :=
  match fuel with
  | O => OutOfFuel
  | S fuel =>
      let! c_holds := test s c in
      if c_holds then and_then (body s) (repeat_while c body fuel) else Next s
  end.

Fixpoint for_each (x : name) (body : state -> outcome) (l : list N) (s : state) :=
  match l with
  | [] => Next s
  | n :: l => and_then (body (with_local s x n)) (for_each x body l)
  end.

(** A procedure that ends without [Return] returns 0. *)
Definition back_in (caller : state) (result : name) (o : outcome) : outcome :=
  match o with
  | Next s => Next (with_locals s (set (locals caller) result 0))
  | Returned n s => Next (with_locals s (set (locals caller) result n))
  | _ => o
  end.

Definition fits_in (declared : declarations) (container : name) (n : N) : bool :=
  existsb (fun '(x, (_, w)) => String.eqb x container && (n <? bound w)) declared.

(** [fuel] bounds the rounds of each [While]. The theorems hold for any amount. *)
Fixpoint exec (declared : declarations) (fuel : nat) (c : statement) (s : state) : outcome :=
  let exec := exec declared fuel in
  match c with
  | Skip => Next s
  | Seq first second => and_then (exec first s) (exec second)
  | Assign x e => let! n := eval s e in Next (with_local s x n)
  | Store t key e =>
      let! key := eval s key in let! n := eval s e in
      if fits_in declared t n then Next (with_table s t (put (tables s t) key n)) else Stopped
  | StoreRow r key l =>
      let! key := eval s key in let! l := items s l in Next (with_rows s r (put (rows s r) key l))
  | Push a e =>
      let! n := eval s e in
      if fits_in declared a n then Next (with_array s a (arrays s a ++ [n])) else Stopped
  | Clear a | Release a => Next (with_array s a [])
  | Receive a c => Next (with_input (with_array s a (hd [] (inputs s c))) c (tl (inputs s c)))
  | If c yes no => let! c_holds := test s c in if c_holds then exec yes s else exec no s
  | While c body => repeat_while c (exec body) fuel s
  | For x l body => let! l := items s l in for_each x (exec body) l s
  | Call result (Procedure _ parameters body) arguments =>
      let! ns := eval_all s arguments in
      back_in s result (exec body (with_locals s (bind parameters ns)))
  | Return e => let! n := eval s e in Returned n s
  | Fail why detail => let! n := eval s detail in Failed why n
  end.

(** ** Programs *)

Definition initial (input : name -> list (list N)) : state :=
  Build_state (fun _ => 0) (fun _ => []) (fun _ _ => 0) (fun _ _ => []) input.

(** The procedure [p], started on empty containers, comes to its end without
    failing or being stopped. *)
Definition succeeds (declared : declarations) (p : procedure) (input : name -> list (list N)) :=
  exists fuel s, exec declared fuel (Call "result"%string p []) (initial input) = Next s.

(** A file comes through a channel in pieces, and an empty piece is its end. *)
Fixpoint contents (pieces : list (list N)) : list N :=
  match pieces with
  | [] | [] :: _ => []
  | piece :: rest => piece ++ contents rest
  end.
