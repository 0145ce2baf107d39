(** * Notations for writing programs

    A string is a local variable where an expression is expected, and an array
    where a sequence is. *)

From Coq Require Export Bool String List NArith.
From Lrat Require Export Language.
Export ListNotations.
Open Scope string_scope.
Open Scope list_scope.
Open Scope N_scope.

Definition local_named (x : string) : expression := Local x.
Definition array_named (a : string) : sequence := Array a.
Coercion local_named : string >-> expression.
Coercion array_named : string >-> sequence.
Coercion Constant : N >-> expression.

(** Lets the coercions work inside a list of arguments. *)
Arguments cons {A}%type & a l%list.

Declare Scope program_scope.
Delimit Scope program_scope with program.
Bind Scope program_scope with expression condition sequence statement.

Notation "a + b" := (Binary Add a b) : program_scope.
Notation "a - b" := (Binary Sub a b) : program_scope.
Notation "a * b" := (Binary Mul a b) : program_scope.
Notation "a / b" := (Binary Div a b) : program_scope.
Notation "a 'xor' b" := (Binary BitXor a b) (at level 50, left associativity) : program_scope.
Notation "t @ key" := (Lookup t key) (at level 20, right associativity) : program_scope.

Notation "a == b" := (Compare Equal a b) (at level 70) : program_scope.
Notation "a != b" := (Not (Compare Equal a b)) (at level 70) : program_scope.
Notation "a < b" := (Compare Less a b) : program_scope.
Notation "a <= b" := (Compare AtMost a b) : program_scope.
Notation "c /\ d" := (Both c d) : program_scope.
Notation "c \/ d" := (Not (Both (Not c) (Not d))) : program_scope.

Notation "first ;; second" := (Seq first second) (at level 100, right associativity,
  format "'[v' first ;; '/' second ']'") : program_scope.
Notation "x ::= e" := (Assign x e) (at level 90) : program_scope.

Arguments Binary _ (_ _)%program.
Arguments Select (_ _ _)%program.
Arguments Lookup _%string _%program.
Arguments Length _%program.
Arguments Item (_ _)%program.
Arguments Compare _ (_ _)%program.
Arguments Not _%program.
Arguments Both (_ _)%program.
Arguments Row _%string _%program.
Arguments Seq (_ _)%program.
Arguments Assign _%string _%program.
Arguments Store _%string (_ _)%program.
Arguments StoreRow _%string (_ _)%program.
Arguments Push _%string _%program.
Arguments If (_ _ _)%program.
Arguments While (_ _)%program.
Arguments For _%string (_ _)%program.
Arguments Call _%string _ _%program.
Arguments Return _%program.
Arguments Fail _%string _%program.
Arguments Procedure _%string _ _%program.

Definition When (c : condition) (yes : statement) : statement := If c yes Skip.
Definition Require (c : condition) (why : string) (detail : expression) : statement :=
  If c Skip (Fail why detail).

(** A call whose result is not needed. *)
Definition Do (p : procedure) (arguments : list expression) : statement := Call "_" p arguments.
Arguments Do _ _%program.
