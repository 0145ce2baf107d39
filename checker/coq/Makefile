# Checks the proofs, audits their axioms, extracts the checker and compiles it.
#
#   make            build _build/drat2lrat-certified
#   make install    build it, and put it where `cargo install` puts drat2lrat
#
# Needs Coq 8.16 and OCaml. On Debian 12:
#   apt-get install coq libcoq-core-ocaml-dev ocaml-findlib make gcc

PREFIX ?= $(or $(CARGO_INSTALL_ROOT),$(CARGO_HOME),$(HOME)/.cargo)
COQC ?= coqc
export COQC

# Each file depends only on those before it.
THEORIES := Semantics Dimacs Literal Trie Table LitMap \
    Scanner ScannerCorrect Parser ParserCorrect Reader ReaderCorrect \
    Step Propagation Witness Groups Counts Rat Index State Rule Target Checker Theorems
DRIVER := memout.c collector.ml source.ml output.ml arguments.ml text.ml \
    diagnosis.ml proof.ml explanation.ml main.ml

# Coq's own primitive integers and arrays, compiled from the sources that it
# installs: the kernel library hides them from the inliner, which costs a third
# of the time.
PRIMITIVES := uint63.mli uint63.ml parray.mli parray.ml

COQ := $(COQC) -q -noglob -Q theories Lrat
PROGRAM := _build/drat2lrat-certified

.PHONY: all install uninstall clean
.DELETE_ON_ERROR:

all: $(PROGRAM)

# The program that is extracted comes from the very files that passed the audit.
_build/proved.ml: $(THEORIES:%=theories/%.v) Extract.v audit-axioms Makefile
	rm -rf _build
	mkdir _build
	cp -R theories Extract.v _build
	cd _build && for name in $(THEORIES); do $(COQ) theories/$$name.v || exit; done
	cd _build && sh ../audit-axioms
	cd _build && $(COQ) Extract.v

$(PROGRAM): _build/proved.ml $(DRIVER:%=driver/%)
	cp $(DRIVER:%=driver/%) _build
	kernel=$$(ocamlfind query coq-core.kernel) && cp $(PRIMITIVES:%="$$kernel/%") _build
	cd _build && ocamlfind ocamlopt -package coq-core.vm -linkpkg -inline 200 \
	    $(PRIMITIVES) proved.mli proved.ml $(DRIVER) -o drat2lrat-certified

install: $(PROGRAM)
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/drat2lrat-certified"

clean:
	rm -rf _build
