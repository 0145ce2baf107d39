(* Not trusted: reads text or binary LRAT. The theorems hold for every stream
   of steps, so a mistake here can only lose a proof.

   Ids use all 63 bits of an [int], read as unsigned, so the sign of a number
   travels beside it. *)

open Source

exception Cut_off

type t = {
  source : Source.t;
  binary : bool;
  mutable start : int; (* the line or byte where the current step starts *)
  mutable steps : int; (* begun so far *)
  mutable cut_off : bool; (* the file ends inside the current step *)
  mutable negative : bool; (* the sign of the last number *)
  mutable numbers : int array; (* the current list, with a 0 before each negative hint *)
  mutable count : int;
}

let open_file path =
  let source = Source.open_file path in
  let binary = peek source = Char.code 'a' || peek source = Char.code 'd' in
  let numbers = Array.make 1024 0 in
  { source; binary; start = 0; steps = 0; cut_off = false; negative = false; numbers; count = 0 }

let offset source = source.consumed + source.next
let place reader = Printf.sprintf "%s %d" (if reader.binary then "byte" else "line") reader.start

let malformed { source; binary; _ } text =
  if binary then fail_at source (Printf.sprintf "byte %d" (offset source)) text
  else fail source text

let too_large reader = malformed reader "a number is above the limit of 2^63 - 1"

(* (2^63 - 1) / 10, which leaves a remainder of 7. *)
let tenth_of_limit = 922337203685477580

let rec decimal reader value =
  let byte = peek reader.source in
  if is_digit byte then begin
    let digit = byte - 48 in
    if value < 0 || value > tenth_of_limit || (value = tenth_of_limit && digit > 7) then
      too_large reader;
    advance reader.source;
    decimal reader ((10 * value) + digit)
  end
  else (end_word reader.source byte; value)

let text_number reader =
  let source = reader.source in
  if not (accept source ' ' && is_digit (peek source)) then skip_blanks source;
  reader.negative <- accept source '-';
  let byte = peek source in
  if is_digit byte then decimal reader 0
  else if byte = eof then raise Cut_off
  else if byte = Char.code 'd' then
    fail source "a 'd' without a step id before it: this looks like DRAT, not LRAT"
  else unexpected source "a number"

let[@inline] take_byte source =
  let byte = peek source in
  if byte = eof then raise Cut_off;
  advance source;
  byte

let rec groups reader value shift =
  let byte = take_byte reader.source in
  if shift = 62 && byte > 1 then too_large reader;
  let value = value lor ((byte land 127) lsl shift) in
  if byte < 128 then value else groups reader value (shift + 7)

let[@inline] binary_number reader =
  let byte = take_byte reader.source in
  reader.negative <- byte land 1 = 1;
  if byte < 128 then byte lsr 1 else groups reader ((byte land 127) lsr 1) 6

let[@inline] number reader =
  let value = if reader.binary then binary_number reader else text_number reader in
  if value = 0 && reader.negative then malformed reader "-0 is neither a literal nor an id";
  value

let id reader =
  let value = number reader in
  if reader.negative then malformed reader "a negative id: this looks like DRAT, not LRAT";
  value

(* Lists are gathered in an array and built from the back, which allocates
   each of them once. *)
let[@inline] push reader value =
  if reader.count = Array.length reader.numbers then
    reader.numbers <- Array.append reader.numbers reader.numbers;
  reader.numbers.(reader.count) <- value;
  reader.count <- reader.count + 1

let rec to_list (numbers : int array) i list =
  if i < 0 then list else to_list numbers (i - 1) (Uint63.of_int numbers.(i) :: list)

let rec to_hints (numbers : int array) i hints candidates =
  if i < 0 then (hints, candidates)
  else if i > 0 && numbers.(i - 1) = 0 then
    to_hints numbers (i - 2) [] ((Uint63.of_int numbers.(i), hints) :: candidates)
  else to_hints numbers (i - 1) (Uint63.of_int numbers.(i) :: hints) candidates

let last_gathered reader =
  let last = reader.count - 1 in
  reader.count <- 0;
  last

let rec literals reader =
  match number reader with
  | 0 -> to_list reader.numbers (last_gathered reader) []
  | variable when variable < 0 || variable > Dimacs.max_variable ->
      malformed reader "a variable is above the limit of 2^31 - 1"
  | variable -> push reader ((2 * variable) + Bool.to_int reader.negative); literals reader

let rec hints reader =
  match number reader with
  | 0 -> to_hints reader.numbers (last_gathered reader) [] []
  | hint -> if reader.negative then push reader 0; push reader hint; hints reader

let rec deletion reader =
  match id reader with
  | 0 -> Proved.Delete (to_list reader.numbers (last_gathered reader) [])
  | deleted -> push reader deleted; deletion reader

let addition reader id =
  if id = 0 then malformed reader "0 is not an id: this looks like DRAT, not LRAT";
  let lemma = literals reader in
  let hints, candidates = hints reader in
  Proved.Add (Uint63.of_int id, lemma, hints, candidates)

let text_step reader =
  let source = reader.source in
  reader.start <- source.line;
  let id = id reader in
  skip_blanks source;
  if accept source 'd' then (end_word source (peek source); deletion reader)
  else addition reader id

let binary_step reader =
  let source = reader.source in
  reader.start <- offset source;
  if accept source 'a' then addition reader (id reader)
  else if accept source 'd' then deletion reader
  else malformed reader (Printf.sprintf "expected 'a' or 'd', found %C" (Char.chr (peek source)))

(* The checker asks for the positions in order, so the next step is the answer. *)
let stream reader : Proved.stream =
 fun _position ->
  if not reader.binary then skip_blanks reader.source;
  if peek reader.source = eof then None
  else begin
    reader.steps <- reader.steps + 1;
    try Some (if reader.binary then binary_step reader else text_step reader)
    with Cut_off -> reader.cut_off <- true; None
  end

let describe_fault : Proved.fault -> string =
  let about format id = Printf.sprintf format (Uint63.to_string id) in
  function
  | IdInUse -> "its id is that of a live clause"
  | HintNotLive hint -> about "hint %s is not live" hint
  | HintNotUnit hint -> about "hint %s is not unit" hint
  | EmptyClauseWithoutConflict -> "the hints give no conflict, and the empty clause has no pivot"
  | CandidateOutOfOrder id -> about "candidate %s is not in ascending order" id
  | CandidateNotLive id -> about "candidate %s is not live" id
  | CandidateWithoutPivot id -> about "candidate %s does not hold the negated pivot" id
  | CandidateWithoutConflict id -> about "the hints of candidate %s give no conflict" id
  | CandidateLeftOut ->
      "the hints give no conflict, and a live clause that holds the negated pivot is no candidate"

(* Why the checker stopped at the current step. *)
let describe reader fault =
  Printf.sprintf "step %d (%s): %s" reader.steps (place reader) (describe_fault fault)

let warn_if_cut_off reader =
  if reader.cut_off then
    Printf.printf "c WARNING: the proof ends inside a step, at %s\n" (place reader)
