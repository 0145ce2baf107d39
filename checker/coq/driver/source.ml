(* Trusted: the bytes of an input file, and the tokens of a text file. *)

exception Bad_input of string

type t = {
  name : string;
  channel : in_channel;
  buffer : bytes;
  mutable next : int;
  mutable filled : int;
  mutable consumed : int; (* bytes before the buffer *)
  mutable line : int;
}

let eof = -1

let fail_at source place text =
  raise (Bad_input (Printf.sprintf "%s: %s: %s" source.name place text))

let fail source text = fail_at source (Printf.sprintf "line %d" source.line) text

let refill source =
  source.consumed <- source.consumed + source.filled;
  source.next <- 0;
  (try source.filled <- input source.channel source.buffer 0 (Bytes.length source.buffer)
   with Sys_error cause -> fail_at source "cannot read" (String.escaped cause));
  if source.filled = 0 then eof else Bytes.get_uint8 source.buffer 0

let[@inline] peek source =
  if source.next < source.filled then Bytes.get_uint8 source.buffer source.next else refill source

(* Only after [peek] has shown a byte. *)
let[@inline] advance source = source.next <- source.next + 1

let[@inline] accept source char = peek source = Char.code char && (advance source; true)

let unexpected source wanted =
  let byte = peek source in
  let found = if byte = eof then "the end of the file" else Printf.sprintf "%C" (Char.chr byte) in
  fail source (Printf.sprintf "expected %s, found %s" wanted found)

let expect source word wanted =
  String.iter (fun char -> if not (accept source char) then unexpected source wanted) word

let open_file path =
  let name, channel =
    if path = "-" then ("standard input", stdin) else (String.escaped path, open_in_bin path)
  in
  let buffer = Bytes.create 65536 in
  let source = { name; channel; buffer; next = 0; filled = 0; consumed = 0; line = 1 } in
  if accept source '\xef' then expect source "\xbb\xbf" "a byte-order mark";
  source

let[@inline] is_space byte = byte = 32 || byte = 10 || byte = 13 || byte = 9
let[@inline] is_digit byte = 48 <= byte && byte <= 57

let rec skip_spaces source =
  let byte = peek source in
  if is_space byte then begin
    if byte = 10 then source.line <- source.line + 1;
    advance source;
    skip_spaces source
  end

(* In a file without any LF, a comment would swallow the lines after it. *)
let rec skip_comment source ~after_cr =
  match peek source with
  | 10 -> ()
  | -1 when after_cr && source.line = 1 ->
      fail source "lines end in CR alone, so a comment never ends"
  | -1 -> ()
  | byte -> advance source; skip_comment source ~after_cr:(after_cr || byte = 13)

let rec skip_blanks source =
  skip_spaces source;
  if accept source 'c' then (skip_comment source ~after_cr:false; skip_blanks source)

(* A word ends at a space, a comment or the end of the file. *)
let[@inline] end_word source byte =
  if not (is_space byte || byte = Char.code 'c' || byte = eof) then unexpected source "a space"
