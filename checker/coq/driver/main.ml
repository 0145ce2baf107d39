(* Trusted: the command line, and the one place that prints a success. *)

let usage =
  "usage: drat2lrat-certified CNF LRAT [--target CNF]\n\n\
   Checks a text or binary LRAT proof with a checker that is proved in Coq.\n\
   Any one input may be -, for standard input.\n\n\
  \  --target CNF  prove a reduction to this formula, not a refutation\n\n\
   Exit codes: 0 verified, 1 not verified, 2 usage, I/O or syntax, 3 out of memory.\n"

let error text = prerr_endline ("drat2lrat-certified: " ^ text); exit 2

let conclude code lines = List.iter print_endline lines; exit code

let refuse reason = conclude 1 [ "c " ^ reason; "s NOT VERIFIED" ]

let check cnf lrat target =
  let formula = Dimacs.read ~is_target:false cnf in
  let target = Option.map (Dimacs.read ~is_target:true) target in
  let reader = Lrat.open_file lrat in
  let verdict, success =
    match target with
    | None -> (Proved.refute formula (Lrat.stream reader), "s VERIFIED")
    | Some target ->
        (Proved.entails formula target (Lrat.stream reader), "s VERIFIED TRANSFORMATION")
  in
  Lrat.warn_if_cut_off reader;
  match verdict with
  | Accepted -> conclude 0 [ success ]
  | InvalidStep fault -> refuse (Lrat.describe reader fault)
  | NoEmptyClause -> refuse "the proof ends without the empty clause"
  | TargetClauseMissing position ->
      refuse ("clause " ^ Uint63.to_string position ^ " of the target is not live at the end")
  | TooManySteps -> refuse "the proof has more than 2^62 steps"

let rec parse files target = function
  | ("-h" | "--help") :: _ -> print_string usage
  | "--target" :: path :: rest when target = None -> parse files (Some path) rest
  | path :: rest when path = "-" || not (String.starts_with ~prefix:"-" path) ->
      parse (path :: files) target rest
  | option :: _ -> error (Printf.sprintf "unexpected %S\n%s" option usage)
  | [] -> (
      match files with
      | _ when List.length (List.filter (( = ) "-") (Option.to_list target @ files)) > 1 ->
          error "only one input can be standard input"
      | [ lrat; cnf ] -> check cnf lrat target
      | _ -> error ("expected a formula and a proof\n" ^ usage))

let () =
  try parse [] None (List.tl (Array.to_list Sys.argv)) with
  | Source.Bad_input text -> error text
  | Sys_error text -> error (String.escaped text)
  | Out_of_memory -> conclude 3 [ "s MEMOUT" ]
