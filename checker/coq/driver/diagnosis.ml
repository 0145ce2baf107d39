(* Not trusted: says where and why the proved reader refuses a formula, and warns.

   It looks at the reader's state after each byte, and notes the lines that a
   message may have to name. It can stop a run, but cannot change what is read. *)

open Proved

type t = {
  role : role;
  name : string;
  mutable line : int;
  mutable p_line : int;
  mutable header_line : int; (* like the others, 0 until it is known *)
  mutable first_empty_line : int;
  mutable clause_line : int; (* where the clause starts that is not ended yet *)
  mutable last_word_line : int;
  mutable trailer_line : int; (* of its first word that is no zero *)
  mutable variables : Uint63.t; (* the header's counts *)
  mutable announced : Uint63.t;
  mutable largest : int; (* what the clauses have instead *)
  mutable found : int;
  mutable ended : formula; (* the parser's clauses when the last line ended *)
  mutable current : clause;
}

let start role name =
  { role; name; line = 1; p_line = 0; header_line = 0; first_empty_line = 0; clause_line = 0;
    last_word_line = 0; trailer_line = 0; variables = Uint63.zero; announced = Uint63.zero;
    largest = 0; found = 0; ended = []; current = [] }

let to_int = Text.to_int
let fail { name; _ } line = Printf.ksprintf (Source.fail name (Printf.sprintf "line %d" line))

let expected notes line wanted byte = fail notes line "%s" (Text.expected wanted byte)
let the_header = "the header 'p cnf VARIABLES CLAUSES'"
let a_literal = "a literal or the 0 that ends the clause"
let too_large notes line limit = fail notes line "a number is above the limit of %s" limit
let text_in_trailer = "the line '%' ends the formula, but more than zeros and comments follow it"

let miscount { announced; found; _ } =
  Printf.sprintf "the header announces %s clauses, but there are %d"
    (Uint63.to_string announced) found

let refuse notes byte = function
  | BadByte | BadHeader ->
      expected notes (if notes.p_line > 0 then notes.p_line else notes.line) the_header byte
  | VariableTooLarge -> too_large notes notes.line "2147483647"
  | ClauseNotEnded -> expected notes notes.clause_line a_literal byte
  | ClauseLeavesHeaderLine ->
      fail notes notes.line
        "a clause starts on the header's line and does not end on it; is a number too many there?"
  | EmptyOnHeaderLine ->
      fail notes notes.line "an empty clause on the header's line; is that 0 a stray one?"
  | EmptyAndMiscounted ->
      fail notes notes.first_empty_line "an empty clause, and %s; is that 0 a stray one?"
        (miscount notes)
  | CountMayBeLost ->
      fail notes notes.header_line "%s, and a clause follows its last count; has it lost one?"
        (miscount notes)
  | TooFewClauses -> fail notes notes.last_word_line "%s" (miscount notes)
  | TextInTrailer -> fail notes notes.trailer_line "%s" text_in_trailer

let describe_stuck notes place parser byte =
  match (place, parser) with
  | InNumber _, (WantVariables _ | WantCount _) when Text.is_digit byte ->
      too_large notes notes.p_line "9223372036854775807"
  | _, (WantVariables _ | WantCount _) -> refuse notes byte BadHeader
  | InNumber _, _ when Text.is_digit byte -> refuse notes byte VariableTooLarge
  | _ when byte = Char.code '%' -> fail notes notes.line "a '%%' must be alone on its line"
  | InNumber (true, n), _ when to_int n = 0 -> fail notes notes.line "-0 is no literal"
  | InNumber _, _ -> expected notes notes.line "a space" byte
  | _ -> expected notes notes.line a_literal byte

let rec note_literals notes = function
  | [] -> ()
  | literal :: rest ->
      let variable = to_int literal lsr 1 in
      if variable > notes.largest then notes.largest <- variable;
      note_literals notes rest

(* The parser gathers clauses newest first, so those of this line come before the known ones. *)
let rec note_clauses notes = function
  | clause :: rest as clauses when clauses != notes.ended ->
      if clause == [] && notes.first_empty_line = 0 then notes.first_empty_line <- notes.line;
      notes.found <- notes.found + 1;
      note_literals notes clause;
      note_clauses notes rest
  | _ -> ()

let note_header notes (header : header) =
  notes.header_line <- notes.line;
  notes.last_word_line <- notes.line;
  notes.variables <- header.variables;
  notes.announced <- header.announced

let note_line notes header ended current =
  if notes.header_line = 0 then note_header notes header;
  if ended != notes.ended || current != notes.current then notes.last_word_line <- notes.line;
  if ended != notes.ended || notes.current == [] then notes.clause_line <- notes.line;
  note_clauses notes ended;
  notes.ended <- ended;
  notes.current <- current

let note_trailer notes = function
  | InNumber (false, n) when to_int n = 0 -> notes.last_word_line <- notes.line
  | AfterMinus | InNumber _ | Stuck ->
      if notes.trailer_line = 0 then notes.trailer_line <- notes.line;
      if notes.role = Target then refuse notes Source.eof TextInTrailer
  | LineStart | Indented | Between | InComment -> ()

let look notes before byte after =
  (match (before, after) with
  | Body (place, parser), Body (Stuck, _) -> describe_stuck notes place parser byte
  | _, Body (_, Refused BadHeader) -> refuse notes (Char.code '-') BadHeader
  | _, Body (_, Refused problem) -> refuse notes byte problem
  | _, Body (LineStart, Clauses (header, ended, current)) -> note_line notes header ended current
  | _, Preamble ((AfterMinus | InNumber _ | Stuck), _) -> refuse notes byte BadHeader
  | _, AfterP -> notes.p_line <- notes.line
  | _, AfterPercent (Clauses (_, _, _ :: _)) -> refuse notes byte ClauseNotEnded
  | _, AfterPercent (WantVariables _ | WantCount _) -> refuse notes byte BadHeader
  | _, AfterPercent _ -> notes.last_word_line <- notes.line
  | _, Trailer (_, (place, _)) -> note_trailer notes place
  | AfterPercent _, Lost -> expected notes notes.line "the end of the line after '%'" byte
  | Expect _, Lost when notes.p_line = 0 -> expected notes notes.line "a byte-order mark" byte
  | _, Lost -> refuse notes byte BadHeader
  | _ -> ());
  if byte = Char.code '\n' then notes.line <- notes.line + 1

let[@inline] watch notes before byte after =
  match after.stage_now with
  | Body ((InNumber _ | Between | AfterMinus | InComment), Clauses _) -> ()
  | stage -> look notes before.stage_now byte stage

let warn notes =
  let warning format = Printf.ksprintf (Output.warning "%s: %s" notes.name) format in
  if notes.found <> to_int notes.announced then warning "%s" (miscount notes);
  if Uint63.lt notes.variables (Uint63.of_int notes.largest) then
    warning "variable %d is above the header's count" notes.largest;
  if notes.trailer_line > 0 then warning "line %d: %s" notes.trailer_line text_in_trailer

let finish notes reader =
  let last = last_stage reader in
  look notes reader.stage_now Source.eof last;
  match (last, conclusion notes.role last) with
  | (Preamble (InComment, _) | Body (InComment, _) | Trailer (_, (InComment, _))), Inr _ ->
      fail notes notes.line "%s" Text.endless_comment
  | _, Inr problem -> refuse notes Source.eof problem
  | Trailer (_, (InComment, _)), Inl _ -> note_trailer notes Stuck; warn notes
  | _, Inl _ -> warn notes

(* The proved reader would take a comment among the literals, which nobody means. *)
let assumptions text bytes =
  match units_read bytes with
  | Some units when not (String.contains text 'c') ->
      let spelled = List.concat_map (List.map Text.literal) units in
      if units <> [] then
        Output.comment "the verdict is under the assumptions %s" (String.concat " " spelled)
  | _ ->
      Arguments.misuse "--assume takes literals, from 1 to 2147483647 or their negations, not %S"
        text
