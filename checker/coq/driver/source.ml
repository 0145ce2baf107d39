(* Trusted: the bytes of an input file. *)

exception Bad_input of string

type t = {
  name : string;
  channel : in_channel;
  buffer : bytes;
  mutable next : int;
  mutable filled : int;
  mutable consumed : int; (* bytes before the buffer *)
}

let eof = -1

let open_file path =
  let name, channel =
    if path = "-" then ("standard input", stdin) else (String.escaped path, open_in_bin path)
  in
  { name; channel; buffer = Bytes.create 65536; next = 0; filled = 0; consumed = 0 }

let fail name place text = raise (Bad_input (Printf.sprintf "%s: %s: %s" name place text))

let refill source =
  source.consumed <- source.consumed + source.filled;
  source.next <- 0;
  (try source.filled <- input source.channel source.buffer 0 (Bytes.length source.buffer)
   with Sys_error cause -> fail source.name "cannot read" (String.escaped cause));
  if source.filled = 0 then eof else Bytes.get_uint8 source.buffer 0

let[@inline] peek source =
  if source.next < source.filled then Bytes.get_uint8 source.buffer source.next else refill source

(* Only after [peek] has shown a byte. *)
let[@inline] advance source = source.next <- source.next + 1

let offset source = source.consumed + source.next
