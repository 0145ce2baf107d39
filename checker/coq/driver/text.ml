(* Not trusted: the blanks and comments of a text proof, and words for messages. *)

open Source

type t = { source : Source.t; mutable line : int; mutable has_cr : bool }

let[@inline] is_space byte = byte = 32 || byte = 10 || byte = 13 || byte = 9
let[@inline] is_digit byte = 48 <= byte && byte <= 57
let[@inline] to_int n = snd (Uint63.to_int2 n)

let literal l =
  let l = to_int l in
  string_of_int (if l land 1 = 0 then l lsr 1 else -(l lsr 1))

let expected wanted byte =
  let found = if byte = eof then "the end of the file" else Printf.sprintf "%C" (Char.chr byte) in
  Printf.sprintf "expected %s, found %s" wanted found

let endless_comment = "lines end in CR alone, so a comment never ends"

let fail_at text line message = Source.fail text.source.name (Printf.sprintf "line %d" line) message
let fail text message = fail_at text text.line message
let unexpected text wanted = fail text (expected wanted (peek text.source))

let[@inline] accept source char = peek source = Char.code char && (advance source; true)

let open_file path =
  let text = { source = Source.open_file path; line = 1; has_cr = false } in
  if accept text.source '\xef' && not (accept text.source '\xbb' && accept text.source '\xbf') then
    unexpected text "a byte-order mark";
  text

let rec skip_spaces text =
  let byte = peek text.source in
  if is_space byte then begin
    if byte = 10 then text.line <- text.line + 1 else if byte = 13 then text.has_cr <- true;
    advance text.source;
    skip_spaces text
  end

let rec skip_to_line_feed text =
  let byte = peek text.source in
  if byte <> 10 && byte <> eof then begin
    if byte = 13 then text.has_cr <- true;
    advance text.source;
    skip_to_line_feed text
  end

(* In a file without any LF, a comment would swallow the lines after it. *)
let skip_comment text =
  skip_to_line_feed text;
  if text.has_cr && text.line = 1 && peek text.source = eof then fail text endless_comment

let rec skip_blanks text =
  skip_spaces text;
  if accept text.source 'c' then (skip_comment text; skip_blanks text)

(* A word ends at a space, a comment or the end of the file. *)
let[@inline] ends_word byte = is_space byte || byte = Char.code 'c' || byte = eof
let[@inline] end_word text byte = if not (ends_word byte) then unexpected text "a space"
