(* Trusted: hands the bytes to the proved checker, and prints its verdict. *)

(* [Proved.read] of the file. The diagnosis looks on, and may stop the run with a message. *)
let read role path =
  let source = Source.open_file path in
  let diagnosis = Diagnosis.start role source.name in
  let rec feed reader =
    let byte = Source.peek source in
    if byte = Source.eof then reader
    else begin
      Source.advance source;
      let after = Proved.feed reader (Uint63.of_int byte) in
      Diagnosis.watch diagnosis reader byte after;
      feed after
    end
  in
  let reader = Collector.while_keeping_all feed Proved.start in
  Diagnosis.finish diagnosis reader;
  reader

let bytes text = List.init (String.length text) (fun i -> Uint63.of_int (Char.code text.[i]))

let conclude code line = Output.line line; exit code

let check formula proof format (goal : Arguments.goal) =
  let proof, verdict, success =
    match goal with
    | Refutation { assumed } ->
        Diagnosis.assumptions assumed (bytes assumed);
        let formula = read Formula formula in
        let proof = Proof.open_file format proof in
        (proof, Proved.refute formula (bytes assumed) (Proof.stream proof), "s VERIFIED")
    | Transformation { target } ->
        let formula = read Formula formula in
        let target = read Target target in
        let proof = Proof.open_file format proof in
        (proof, Proved.entails formula target (Proof.stream proof), "s VERIFIED TRANSFORMATION")
  in
  Explanation.print proof verdict;
  match verdict with Accepted -> conclude 0 success | _ -> conclude 1 "s NOT VERIFIED"

let error text = (try prerr_endline ("drat2lrat-certified: " ^ text) with Sys_error _ -> ()); exit 2

let () =
  try
    match Arguments.parse (List.tl (Array.to_list Sys.argv)) with
    | Help -> conclude 0 Arguments.usage
    | Check { formula; proof; format; goal } -> check formula proof format goal
  with
  | Arguments.Misuse text -> error (text ^ "\n" ^ Arguments.usage)
  | Source.Bad_input text -> error text
  | Sys_error text -> error (String.escaped text)
  | Out_of_memory | Stack_overflow -> conclude 3 "s MEMOUT"
