(** * From the language to safe Rust

    This file is trusted, with the containers and the arithmetic in
    [checker/certified/src/runtime.rs]: the Rust must do what [exec] says.

    A word is a [u64]. Each operation that can stop the program is a call that returns
    a [Result], so nothing depends on the build profile. The containers are the fields
    of a struct [Memory], and the procedures are its methods. Each channel is a method
    of a trait [Outside], which may look at the memory but cannot change it.

    Where Rust would differ from [exec], it does not compile: when a loop may change
    the list that it walks, a row is copied from a container of another width, a call
    has the wrong number of arguments, or two procedures or containers share a name. *)

From Coq Require Import Bool Ascii String List NArith DecimalString.
From Lrat Require Import Language Uses.
Import ListNotations.
Local Open Scope string_scope.

Definition newline := String "010" "".
Definition join := String.concat.
Definition decimal (n : N) := NilZero.string_of_uint (N.to_uint n).

(** A name with any other character than these is printed as something that is no Rust. *)
Definition letters := list_ascii_of_string
  "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_".
Definition identifier (x : name) : string :=
  let is_letter a := existsb (Ascii.eqb a) letters in
  if forallb is_letter (list_ascii_of_string x) then x else "<bad name>".
Definition local (x : name) := "v_" ++ identifier x.

Definition call (f : string) (arguments : list string) := f ++ "(" ++ join ", " arguments ++ ")".
Definition field (x : name) := "self." ++ identifier x.
Definition method (x : name) (f : string) := call (field x ++ "." ++ f).

(** ** Expressions *)

Definition print_operation (op : operator) (a b : string) : string :=
  match op with
  | Add => call "add" [a; b] ++ "?"
  | Sub => call "sub" [a; b] ++ "?"
  | Mul => call "mul" [a; b] ++ "?"
  | Div => call "div" [a; b] ++ "?"
  | BitAnd => "(" ++ a ++ " & " ++ b ++ ")"
  | BitOr => "(" ++ a ++ " | " ++ b ++ ")"
  | BitXor => "(" ++ a ++ " ^ " ++ b ++ ")"
  end.

Definition print_relation (r : relation) : string :=
  match r with Equal => " == " | Less => " < " | AtMost => " <= " end.

Fixpoint print_expression (e : expression) : string :=
  match e with
  | Constant n => if (n <? bound U64)%N then decimal n ++ "u64" else "stop()?"
  | Local x => local x
  | Binary op a b => print_operation op (print_expression a) (print_expression b)
  | Select c a b => call "select" [print_condition c; print_expression a; print_expression b]
  | Lookup t key => method t "lookup" [print_expression key]
  | Length l => call "length" [print_sequence l]
  | Item l i => call "item" [print_sequence l; print_expression i] ++ "?"
  end
with print_condition (c : condition) : string :=
  match c with
  | Compare r a b => "(" ++ print_expression a ++ print_relation r ++ print_expression b ++ ")"
  | Not c => "!" ++ print_condition c
  | Both c d => "(" ++ print_condition c ++ " && " ++ print_condition d ++ ")"
  end
with print_sequence (l : sequence) : string :=
  match l with
  | Nothing => "NOTHING"
  | Array a => method a "as_slice" []
  | Row r key => method r "row" [print_expression key]
  end.

(** ** Statements, as lines *)

Definition indent := map (append "    ").
Definition block (head : string) (body : list string) := (head ++ " {") :: indent body ++ ["}"].

Fixpoint print_statement (c : statement) : list string :=
  match c with
  | Skip => []
  | Seq first second => print_statement first ++ print_statement second
  | Assign x e => [local x ++ " = " ++ print_expression e ++ ";"]
  | Store t key e => [method t "store" [print_expression key; print_expression e] ++ "?;"]
  | StoreRow r key Nothing => [method r "store_row" [print_expression key; "&[]"] ++ "?;"]
  | StoreRow r key l => [method r "store_row" [print_expression key; print_sequence l] ++ "?;"]
  | Push a e => [method a "push_word" [print_expression e] ++ "?;"]
  | Clear a => [method a "clear" [] ++ ";"]
  | Release a => [field a ++ " = Vec::new();"]
  | Receive a channel =>
      ["let mut message = std::mem::take(&mut " ++ field a ++ ");";
       "message.clear();";
       "outside." ++ identifier channel ++ "(self, &mut message)?;";
       field a ++ " = message;"]
  | If c yes Skip => block ("if " ++ print_condition c) (print_statement yes)
  | If c Skip no => block ("if !" ++ print_condition c) (print_statement no)
  | If c yes no =>
      ("if " ++ print_condition c ++ " {") :: indent (print_statement yes) ++
      block "} else" (print_statement no)
  | While c body => block ("while " ++ print_condition c) (print_statement body)
  | For x l body =>
      block ("for &cell in " ++ print_sequence l)
        ((local x ++ " = u64::from(cell);") :: print_statement body)
  | Call result (Procedure title _ _) arguments =>
      let arguments := "outside" :: map print_expression arguments in
      [local result ++ " = " ++ call ("self.p_" ++ identifier title) arguments ++ "?;"]
  | Return e => ["return Ok(" ++ print_expression e ++ ");"]
  | Fail why e =>
      ["return Err(Stop::Failed(""" ++ identifier why ++ """, " ++ print_expression e ++ "));"]
  end.

(** ** Procedures and programs *)

Definition print_type (declaration : shape * width) : string :=
  match fst declaration with AnArray => "Vec" | ATable => "Table" | SomeRows => "Rows" end ++
  match snd declaration with U8 => "<u8>" | U32 => "<u32>" | U64 => "<u64>" end.

Definition print_procedure (p : procedure) : list string :=
  let '(Procedure title parameters body) := p in
  let words := map (fun x => "mut " ++ local x ++ ": u64") parameters in
  let head := call ("fn p_" ++ identifier title) ("&mut self" :: "outside: &mut dyn Outside" :: words) in
  let others := map (fun x => "let mut " ++ local x ++ ": u64 = 0;") (locals_of parameters body) in
  block (head ++ " -> Result<u64, Stop>") (others ++ print_statement body ++ ["Ok(0)"]).

(** A public function that starts [p] on empty containers. *)
Definition print_entry (p : procedure) : list string :=
  let '(Procedure title _ _) := p in
  block ("pub fn " ++ identifier title ++ "(outside: &mut dyn Outside) -> Result<u64, Stop>")
    ["Memory::default().p_" ++ identifier title ++ "(outside)"].

Definition print_container '(x, type) := "pub " ++ identifier x ++ ": " ++ print_type type ++ ",".

Definition print_channel '(channel, type) :=
  "fn " ++ identifier channel ++ "(&mut self, memory: &Memory, message: &mut " ++ print_type type ++
  ") -> Result<(), Stop>;".

(** The paragraphs of a module, each after an empty line. A procedure is printed once for each
    call, and equal texts are dropped. *)
Definition print_program (declared : declarations) (entries : list procedure) : list string :=
  let paragraph lines := join newline ("" :: lines) in
  let memory := block "pub struct Memory" (map print_container declared) in
  let channels := distinct (map print_channel (channels_of declared entries)) in
  let methods := map (fun p => paragraph (indent (print_procedure p))) (procedures_of entries) in
  map paragraph (("#[derive(Default)]" :: memory) :: block "pub trait Outside" channels ::
                 map print_entry entries) ++
  paragraph ["impl Memory {"] :: distinct methods ++ ["}"].
