(* Trusted: standard output. *)

(* If the reader has left, the exit code still tells the verdict. *)
let () = Sys.set_signal Sys.sigpipe Signal_ignore

let line text =
  try print_endline text with
  | Sys_error cause when cause = "Broken pipe" -> ()
  | Sys_error cause -> raise (Sys_error ("cannot write to standard output: " ^ cause))

(* All that the untrusted code prints. It can never be taken for a verdict. *)
let comment format =
  let print text = List.iter (fun part -> line ("c " ^ part)) (String.split_on_char '\n' text) in
  Printf.ksprintf print format

let warning format = Printf.ksprintf (comment "WARNING: %s") format
