(* Not trusted: the comment lines before a verdict. *)

open Output

let describe_fault : Proved.fault -> string =
  let about format id = Printf.sprintf format (Uint63.to_string id) in
  function
  | IdInUse -> "its id is that of a live clause"
  | WitnessWithTwoValues l -> Printf.sprintf "the witness gives %s two values" (Text.literal l)
  | HintNotLive hint -> about "hint %s is not live" hint
  | HintNotUnit hint -> about "hint %s is not unit" hint
  | EmptyClauseWithoutConflict -> "the hints give no conflict, and the empty clause has no pivot"
  | CandidateNamedTwice id -> about "candidate %s is named twice" id
  | CandidateNotLive id -> about "candidate %s is not live" id
  | CandidateWithoutPivot id -> about "candidate %s does not hold the negated pivot" id
  | CandidateWithoutConflict id -> about "the hints of candidate %s give no conflict" id
  | CandidateLeftOut id -> about "the hints give no conflict, and candidate %s has no group" id
  | PivotClauseLeftOut ->
      "the hints give no conflict, and a live clause that holds the negated pivot is no candidate"

(* Nothing can undo a refutation, but the user should hear if the file goes on with rubbish. *)
let parse_the_rest (proof : Proof.t) =
  try while proof.ending = Not_yet do ignore (Proof.next_step proof) done with
  | Source.Bad_input text -> warning "ignored after the empty clause: %s" text
  | Out_of_memory -> warning "ignored after the empty clause: a step too long for the memory"

let advise (proof : Proof.t) =
  if proof.steps = 0 then comment "the proof is empty: it has no step"
  else if proof.repeats_pivot then
    comment "a step repeats its first literal; if that starts %s"
      (if proof.format = Lrat then "a witness, try --from lpr or --from lsr"
       else "the pairs of a witness, try --from lsr")

let print (proof : Proof.t) (verdict : Proved.verdict) =
  if verdict = Accepted then parse_the_rest proof;
  if proof.ending = Inside_a_step then
    warning "the proof ends inside a step, at %s" (Proof.place proof);
  (match verdict with
  | Accepted -> ()
  | Malformed -> comment "the formula, the target or the assumptions cannot be read"
  | InvalidStep fault ->
      comment "step %d (%s): %s" proof.steps (Proof.place proof) (describe_fault fault)
  | NoEmptyClause -> comment "the proof ends without the empty clause"
  | TargetClauseMissing position ->
      comment "clause %s of the target is not live at the end" (Uint63.to_string position)
  | TooManySteps -> comment "the proof has more than 2^62 steps");
  if verdict <> Accepted then advise proof
