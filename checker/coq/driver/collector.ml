(* Settings of the garbage collector. They affect speed and memory alone. *)

(* The runtime would let garbage grow to 120% of what is live. *)
let usual = { (Gc.get ()) with space_overhead = 90 }

(* While a formula is read, next to nothing that reaches the major heap dies,
   so marking it would be in vain. *)
let while_keeping_all read start =
  Gc.set { usual with space_overhead = 1_000_000 };
  Fun.protect (fun () -> read start) ~finally:(fun () -> Gc.set usual)
