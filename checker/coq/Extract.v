(** * Extraction to OCaml

    Only the standard library's own mappings are used: booleans, options,
    lists and pairs become OCaml's, and primitive integers and arrays become
    the modules that implement them in Coq's kernel. *)

From Coq Require Import ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray.
From Lrat Require Import Reader Checker.

(* Coq 8.16 prints the inlined array type with its parameter twice. *)
Extraction NoInline PArray.array.

(* Inlining is a matter of speed: ocamlopt does not inline across a branch. *)
Extraction Inline LitMap.lookup Propagation.is_false Propagation.is_true Table.bucket.

Extraction "proved.ml" start feed refute entails.
