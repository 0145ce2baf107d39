(* Trusted: which file is the formula, which the target, and what is assumed. *)

exception Misuse of string

let usage =
  "usage: drat2lrat-certified CNF [PROOF] [--target CNF] [--from FORMAT] [--assume LITERALS]\n\n\
   Checks a text or binary proof with a checker that is proved in Coq.\n\
   Any one input may be -, for standard input. So is a missing PROOF.\n\n\
  \  --target CNF       prove a reduction to this formula, not a refutation\n\
  \  --from FORMAT      lrat, lpr or lsr; the default is the proof's suffix, or else lrat\n\
  \  --assume \"3 4 -5\"  add unit clauses, with the ids after the formula's last clause\n\n\
   Exit codes: 0 verified, 1 not verified, 2 usage, I/O or syntax, 3 out of memory."

type format = Lrat | Lpr | Lsr
type goal = Refutation of { assumed : string } | Transformation of { target : string }
type request = Help | Check of { formula : string; proof : string; format : format; goal : goal }

let misuse format = Printf.ksprintf (fun text -> raise (Misuse text)) format

let format_named name =
  List.assoc_opt (String.lowercase_ascii name) [ ("lrat", Lrat); ("lpr", Lpr); ("lsr", Lsr) ]

let format_of proof = function
  | Some name -> (
      match format_named name with
      | Some format -> format
      | None -> misuse "--from takes lrat, lpr or lsr, not %S" name)
  | None ->
      let suffix = List.rev (String.split_on_char '.' (Filename.extension proof)) in
      Option.value (format_named (List.hd suffix)) ~default:Lrat

let check files options =
  let option name = List.assoc_opt name options in
  let formula, proof =
    match files with
    | [ formula ] -> (formula, "-")
    | [ formula; proof ] -> (formula, proof)
    | _ -> misuse "expected a formula and a proof"
  in
  let inputs = formula :: proof :: Option.to_list (option "--target") in
  if List.length (List.filter (( = ) "-") inputs) > 1 then
    misuse "only one input can be standard input";
  let goal =
    match (option "--target", option "--assume") with
    | None, assumed -> Refutation { assumed = Option.value assumed ~default:"" }
    | Some target, None -> Transformation { target }
    | Some _, Some _ -> misuse "--assume cannot be used with --target"
  in
  Check { formula; proof; format = format_of proof (option "--from"); goal }

let rec gather files options = function
  | [] -> check (List.rev files) options
  | ("-h" | "--help") :: _ -> Help
  | path :: rest when path = "-" || not (String.starts_with ~prefix:"-" path) ->
      gather (path :: files) options rest
  | word :: rest -> (
      let name, attached =
        match String.split_on_char '=' word with
        | name :: (_ :: _ as value) -> (name, [ String.concat "=" value ])
        | _ -> (word, [])
      in
      let is_new = not (List.mem_assoc name options) in
      match (name, attached @ rest) with
      | ("--target" | "--from" | "--assume"), value :: rest when is_new ->
          gather files ((name, value) :: options) rest
      | _ -> misuse "unexpected %S" word)

let parse words = gather [] [] words
