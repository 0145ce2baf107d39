(* Not trusted: reads text or binary LRAT, LPR and LSR. The theorems hold for
   every stream of steps, so a mistake here can only lose a proof.

   Ids use all 63 bits of an [int], read as unsigned, so the sign of a number
   travels beside it. *)

open Source

exception Cut_off

type ending = Not_yet | Whole | Inside_a_step

type t = {
  format : Arguments.format;
  text : Text.t;
  source : Source.t;
  mutable binary : bool; (* known at the first step *)
  mutable start : int; (* the line or byte where the current step starts *)
  mutable steps : int; (* begun so far *)
  mutable ending : ending;
  mutable repeats_pivot : bool; (* a step had what a richer format takes for a witness or pairs *)
  mutable negative : bool; (* the sign of the last number *)
  mutable numbers : int array; (* the current list, with a 0 before each negative hint *)
  mutable count : int;
}

let open_file format path =
  let text = Text.open_file path in
  { format; text; source = text.source; binary = false; start = 0; steps = 0; ending = Not_yet;
    repeats_pivot = false; negative = false; numbers = Array.make 1024 0; count = 0 }

let place reader = Printf.sprintf "%s %d" (if reader.binary then "byte" else "line") reader.start

let malformed { source; text; binary; _ } message =
  if binary then fail source.name (Printf.sprintf "byte %d" (offset source)) message
  else Text.fail text message

(* Numbers *)

let too_large reader = malformed reader "a number is above the limit of 2^63 - 1"

(* (2^63 - 1) / 10, which leaves a remainder of 7. *)
let tenth_of_limit = 922337203685477580

let rec decimal reader value =
  let byte = peek reader.source in
  if Text.is_digit byte then begin
    let digit = byte - 48 in
    if value < 0 || value > tenth_of_limit || (value = tenth_of_limit && digit > 7) then
      too_large reader;
    advance reader.source;
    decimal reader ((10 * value) + digit)
  end
  else (Text.end_word reader.text byte; value)

(* The digits that need no care, with the position in a register. *)
let rec short_decimal reader buffer i value =
  let digit = if i < reader.source.filled then Bytes.get_uint8 buffer i - 48 else -1 in
  if 0 <= digit && digit <= 9 && value < tenth_of_limit / 10 then
    short_decimal reader buffer (i + 1) ((10 * value) + digit)
  else (reader.source.next <- i; decimal reader value)

(* The file may be cut before a number, or right after its sign. *)
let no_number { text; source; _ } byte =
  let line = text.line in
  if Text.ends_word byte && (Text.skip_blanks text; peek source = eof) then raise Cut_off;
  Text.fail_at text line
    (if byte = Char.code 'd' then
       "a 'd' without a step id before it: this looks like DRAT, not LRAT"
     else Text.expected "a number" byte)

let text_number reader =
  let source = reader.source in
  if not (Text.accept source ' ' && Text.is_digit (peek source)) then Text.skip_blanks reader.text;
  reader.negative <- Text.accept source '-';
  let byte = peek source in
  if Text.is_digit byte then short_decimal reader source.buffer source.next 0
  else no_number reader byte

let[@inline] take_byte source =
  let byte = peek source in
  if byte = eof then raise Cut_off;
  advance source;
  byte

let rec septets reader value shift =
  let byte = take_byte reader.source in
  if shift = 62 && byte > 1 then too_large reader;
  let value = value lor ((byte land 127) lsl shift) in
  if byte < 128 then value else septets reader value (shift + 7)

let any_binary_number reader =
  let byte = take_byte reader.source in
  reader.negative <- byte land 1 = 1;
  if byte < 128 then byte lsr 1 else septets reader ((byte land 127) lsr 1) 6

(* A number of up to four bytes is taken with no branch on its length. *)
let[@inline] binary_number ({ source; _ } as reader) =
  let at = source.next in
  let is_at_hand = at + 4 <= source.filled in
  let word = if is_at_hand then Int32.to_int (Bytes.get_int32_le source.buffer at) else -1 in
  let last_bytes = lnot word land 0x8080_8080 in
  if last_bytes = 0 then any_binary_number reader
  else begin
    (* The mask covers the number's bytes. The product counts them. *)
    let mask = last_bytes lxor (last_bytes - 1) in
    let word = word land mask in
    source.next <- at + ((((mask land 0x0101_0101) * 0x0101_0101) lsr 24) land 7);
    reader.negative <- word land 1 = 1;
    ((word lsr 1) land 0x3f) lor ((word lsr 2) land 0x1fc0) lor ((word lsr 3) land 0xfe000)
    lor ((word lsr 4) land 0x7f0_0000)
  end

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

let gathered reader =
  let count = reader.count in
  reader.count <- 0;
  count

let rec to_list (numbers : int array) i list =
  if i < 0 then list else to_list numbers (i - 1) (Uint63.of_int numbers.(i) :: list)

let rec to_hints (numbers : int array) i hints groups =
  if i < 0 then (hints, groups)
  else if i > 0 && numbers.(i - 1) = 0 then
    to_hints numbers (i - 2) [] ((Uint63.of_int numbers.(i), hints) :: groups)
  else to_hints numbers (i - 1) (Uint63.of_int numbers.(i) :: hints) groups

let rec literals reader =
  match number reader with
  | 0 -> gathered reader
  | variable when variable < 0 || variable > 0x7fff_ffff ->
      malformed reader "a variable is above the limit of 2^31 - 1"
  | variable -> push reader ((2 * variable) + Bool.to_int reader.negative); literals reader

let rec hints reader =
  match number reader with
  | 0 -> to_hints reader.numbers (gathered reader - 1) [] []
  | hint -> if reader.negative then push reader 0; push reader hint; hints reader

let rec deletion reader =
  match id reader with
  | 0 -> Proved.Delete (to_list reader.numbers (gathered reader - 1) [])
  | deleted -> push reader deleted; deletion reader

let rec is_sorted = function
  | (first, _) :: ((second, _) :: _ as rest) -> Uint63.le first second && is_sorted rest
  | _ -> true

let sorted groups =
  if is_sorted groups then groups else List.sort (fun (a, _) (b, _) -> Uint63.compare a b) groups

(* Witnesses: the [count] literals of a step are [p lemma [p trues [p pairs]]] *)

let rec next_pivot (literals : int array) count i =
  if i >= count then count
  else if literals.(i) = literals.(0) then i
  else next_pivot literals count (i + 1)

(* A pair on the pivot's variable overrules "p is true". *)
let images (literals : int array) ~trues ~pairs count =
  let literal i = Uint63.of_int literals.(i) in
  let images = ref [] and overruled = ref false in
  for pair = 1 to (count - pairs) / 2 do
    let i = count - (2 * pair) in
    overruled := !overruled || literals.(i) lsr 1 = literals.(0) lsr 1;
    images := (literal i, Proved.Literal (literal (i + 1))) :: !images
  done;
  for i = pairs - 1 downto trues do
    if not (!overruled && literals.(i) = literals.(0)) then
      images := (literal i, Proved.Top) :: !images
  done;
  !images

(* The lemma and its witness, or [None] if that ends in half a pair. *)
let split reader count =
  let literals = reader.numbers in
  let second = next_pivot literals count 1 in
  let third = next_pivot literals count (second + 1) in
  let lemma length witness = Some (to_list literals (length - 1) [], witness) in
  let given pairs = lemma second (Proved.Given (images literals ~trues:second ~pairs count)) in
  match reader.format with
  | Lrat ->
      if second < count then reader.repeats_pivot <- true;
      lemma count Proved.LratPivot
  | (Lpr | Lsr) when second = count -> lemma count Proved.LsrPivot
  | Lpr ->
      if third < count then reader.repeats_pivot <- true;
      given count
  | Lsr when third = count -> given count
  | Lsr -> if (count - third - 1) mod 2 = 0 then given (third + 1) else None

(* Steps *)

let addition reader id =
  if id = 0 then malformed reader "0 is not an id: this looks like DRAT, not LRAT";
  let literals = split reader (literals reader) in
  let prefix, groups = hints reader in
  match literals with
  | Some (lemma, witness) -> Proved.Add (Uint63.of_int id, lemma, witness, prefix, sorted groups)
  | None -> fail reader.source.name (place reader) "the witness ends in half a pair"

let text_step ({ text; source; _ } as reader) =
  let id = id reader in
  Text.skip_blanks text;
  if peek source = eof then raise Cut_off
  else if Text.accept source 'd' then (Text.end_word text (peek source); deletion reader)
  else addition reader id

let starts_binary_step reader byte =
  byte = Char.code 'a' || byte = Char.code 'd' || (reader.format = Lsr && (byte = 3 || byte = 4))

let no_step reader byte =
  let markers = if reader.format = Lsr then "'a', 'd' or the byte 3 or 4" else "'a' or 'd'" in
  fail reader.source.name (place reader)
    (Text.expected (if reader.binary then markers else "a number") byte)

let binary_step reader marker =
  if not (starts_binary_step reader marker) then no_step reader marker;
  advance reader.source;
  match Char.chr marker with
  | 'd' -> deletion reader
  | '\004' -> ignore (id reader); deletion reader
  | _ -> addition reader (id reader)

(* Passes over blanks, comments and a solver's lines, and returns the byte after them. *)
let rec find_step ({ text; source; _ } as reader) =
  if reader.binary then Text.skip_spaces text else Text.skip_blanks text;
  let byte = peek source in
  if reader.steps = 0 then reader.binary <- starts_binary_step reader byte;
  reader.start <- (if reader.binary then offset source else text.line);
  if byte = Char.code 'c' || byte = Char.code 's' || byte = Char.code 'o' then begin
    advance source;
    if not (Text.is_space (peek source) || peek source = eof) then no_step reader byte;
    if reader.binary then Text.skip_to_line_feed text else Text.skip_comment text;
    find_step reader
  end
  else byte

let next_step reader =
  let byte = find_step reader in
  if byte = eof then (reader.ending <- Whole; None)
  else begin
    reader.steps <- reader.steps + 1;
    try Some (if reader.binary then binary_step reader byte else text_step reader)
    with Cut_off -> reader.ending <- Inside_a_step; None
  end

(* The checker asks for the positions in order, so the next step is the answer. *)
let stream reader : Proved.stream = fun _position -> next_step reader
